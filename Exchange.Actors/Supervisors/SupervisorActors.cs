using Exchange.Actors.Durability;
using Exchange.Actors.Journal;

namespace Exchange.Actors.Supervisors;

// The sharded actors of the supervisors that need nothing else from Akka. Each owns one state machine.

internal sealed class DaySupervisor(ActorId id, NodeServices node)
    : DurableActor(id, node, batch => new DayMachine(batch));

internal sealed class KillSwitch(ActorId id, NodeServices node)
    : DurableActor(id, node, batch => new KillSwitchMachine(batch));

internal sealed class RecordKeeper(ActorId id, NodeServices node)
    : DurableActor(id, node, batch => new RecordKeeperMachine(batch));

internal sealed class SelfTradeSupervisor(ActorId id, NodeServices node)
    : DurableActor(id, node, batch => new SelfTradeMachine(batch));
