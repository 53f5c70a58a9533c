using Akka.Actor;
using Exchange.Actors.Durability;
using Exchange.Actors.Journal;

namespace Exchange.Actors.Supervisors;

/// <summary>The sharded actor that owns the <see cref="InstrumentsMachine"/>. Its child starts books a few at a time.</summary>
internal sealed class InstrumentSupervisor(ActorId id, NodeServices node)
    : DurableActor(id, node, batch => new InstrumentsMachine(batch, Child(Props.Create<EntityStarter>(node.Router, node.LocalActors))));
