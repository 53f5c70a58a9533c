using Exchange.Actors.Durability;
using Exchange.Actors.Journal;

namespace Exchange.Actors.Books;

// The sharded actors of an instrument's books. Each owns one state machine.

internal sealed class ContinuousBookActor(ActorId id, NodeServices node)
    : DurableActor(id, node, batch => new ContinuousBookMachine(batch));

internal sealed class AodBookActor(ActorId id, NodeServices node, AuctionTimes times)
    : DurableActor(id, node, batch => new AodBookMachine(batch, times));

internal sealed class MacBookActor(ActorId id, NodeServices node, AuctionTimes times)
    : DurableActor(id, node, batch => new MacBookMachine(batch, times));

internal sealed class CaptureBookActor(ActorId id, NodeServices node)
    : DurableActor(id, node, batch => new CaptureBookMachine(batch));
