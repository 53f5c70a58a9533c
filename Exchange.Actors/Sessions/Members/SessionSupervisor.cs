using Exchange.Actors.Durability;
using Exchange.Actors.Journal;

namespace Exchange.Actors.Sessions;

/// <summary>The sharded actor that owns the <see cref="MembersMachine"/>.</summary>
internal sealed class SessionSupervisor(ActorId id, NodeServices node)
    : DurableActor(id, node, batch => new MembersMachine(batch));
