using Akka.Actor;
using Exchange.Actors.Durability;
using Exchange.Actors.Journal;

namespace Exchange.Actors.MarketData;

/// <summary>The sharded actor that owns the <see cref="FeedMachine"/>. Its child sends the packets.</summary>
internal sealed class FeedActor(ActorId id, NodeServices node, FeedServices services)
    : DurableActor(id, node, batch => new FeedMachine(batch, services.Mic, services.AodMic, Child(Props.Create<Transmitter>(services))));
