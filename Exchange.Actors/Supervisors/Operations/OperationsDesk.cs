using Exchange.Actors.Durability;
using Exchange.Actors.Journal;

namespace Exchange.Actors.Supervisors;

/// <summary>The sharded actor that owns the <see cref="OperationsMachine"/>.</summary>
internal sealed class OperationsDesk(ActorId id, NodeServices node)
    : DurableActor(id, node, batch => new OperationsMachine(batch));
