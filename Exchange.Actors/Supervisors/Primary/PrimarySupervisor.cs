using Exchange.Actors.Durability;
using Exchange.Actors.Journal;

namespace Exchange.Actors.Supervisors;

/// <summary>The sharded actor that owns the <see cref="PrimaryMachine"/>.</summary>
internal sealed class PrimarySupervisor(ActorId id, NodeServices node, PrimarySettings settings)
    : DurableActor(id, node, batch => new PrimaryMachine(batch, settings));
