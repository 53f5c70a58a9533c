using System.Diagnostics;
using Akka.Actor;
using Akka.Cluster;
using Akka.Event;
using Exchange.Actors.Durability;
using Exchange.Actors.Journal;

namespace Exchange.Actors.Hosting;

/// <summary>To every gateway node, since any of them may be the one that places sessions.</summary>
internal sealed record SessionWanted(SessionId Session, string Node);

/// <summary>All the damaged actors that a node has. It repeats the list while there are any.</summary>
internal sealed record DamagedOnNode(string Node, ActorId[] Actors);

/// <summary>Has a node hand everything over and exit.</summary>
internal sealed record Drain;

/// <summary>Answered by <see cref="NodeLoad"/>.</summary>
internal sealed record GetLoad;

internal readonly record struct ActorLoad(ActorId Actor, long MessagesPerSecond);

internal sealed record NodeLoad(ActorLoad[] Actors);

/// <summary>Speaks for one node to the others, and tells its host when the node is to stop.</summary>
internal sealed class NodeAgent : ReceiveActor, IWithTimers
{
    public const string Name = "agent";

    private Dictionary<Workload, long> _counts = [];
    private Dictionary<Workload, long> _rates = [];
    private bool _hadDamage;
    private long _sampled = Stopwatch.GetTimestamp();

    public NodeAgent(
        Action drain, Action downed, LocalActors localActors, DamagedActors damaged, SessionPlacement placement, ClusterWitness? witness = null)
    {
        var cluster = Cluster.Get(Context.System);
        var self = cluster.SelfUniqueAddress;
        var log = Context.GetLogger();
        Receive<SessionWanted>(wanted => placement.Wish(wanted.Session.ToString(), wanted.Node));
        Receive<GetLoad>(_ => Sender.Tell(new NodeLoad([.. localActors.All.Select(actor => new ActorLoad(actor.Key, _rates.GetValueOrDefault(actor.Value)))])));
        Receive<Wake>(_ =>
        {
            Sample(localActors);
            TellOfDamage(damaged, cluster);
        });
        Receive<Damage>(_ => TellOfDamage(damaged, cluster));
        Receive<DamagedOnNode>(list => damaged.SetElsewhere(list.Node, list.Actors));
        Receive<Drain>(_ => drain());
        Receive<ClusterEvent.MemberDowned>(lost => lost.Member.UniqueAddress == self, _ => downed());
        Receive<ClusterEvent.MemberUp>(up => up.Member.UniqueAddress != self, up => log.Info("Node {0} is up", up.Member.Address.NodeName()));
        Receive<ClusterEvent.UnreachableMember>(
            silent => silent.Member.Status is not (MemberStatus.Exiting or MemberStatus.Down),
            silent => log.Warning("Node {0} does not answer", silent.Member.Address.NodeName()));
        Receive<ClusterEvent.ReachableMember>(back => log.Info("Node {0} answers again", back.Member.Address.NodeName()));

        // A leaving node sees all the others as removed, so it ignores removals.
        Receive<ClusterEvent.MemberRemoved>(gone => gone.Member.UniqueAddress != self && !cluster.IsTerminated, gone =>
        {
            if (gone.PreviousStatus == MemberStatus.Down)
                witness?.ReportLost(gone.Member.UniqueAddress);
            log.Info("Node {0} has {1}", gone.Member.Address.NodeName(), gone.PreviousStatus == MemberStatus.Down ? "been removed as lost" : "left");
        });
        Receive<ClusterEvent.IClusterDomainEvent>(_ => { });
    }

    public ITimerScheduler Timers { get; set; } = null!;

    public static ActorSelection On(ActorSystem system, Address node) => system.ActorSelection(new RootActorPath(node) / "user" / Name);

    protected override void PreStart()
    {
        Cluster.Get(Context.System).Subscribe(Self, ClusterEvent.InitialStateAsEvents, typeof(ClusterEvent.IMemberEvent), typeof(ClusterEvent.IReachabilityEvent));
        Timers.StartPeriodicTimer(nameof(Wake), Wake.Instance, TimeSpan.FromSeconds(1));
    }

    private void TellOfDamage(DamagedActors damaged, Cluster cluster)
    {
        var list = new DamagedOnNode(cluster.SelfAddress.NodeName(), [.. damaged.Here.Select(damage => damage.Actor)]);
        if (list.Actors.Length > 0 || _hadDamage)
        {
            foreach (var other in cluster.State.Members.Where(member => member.Address != cluster.SelfAddress))
                On(Context.System, other.Address).Tell(list);
        }
        _hadDamage = list.Actors.Length > 0;
    }

    private void Sample(LocalActors localActors)
    {
        long elapsed = Math.Max(1, (long)Stopwatch.GetElapsedTime(_sampled).TotalMilliseconds);
        var counts = localActors.All.Where(actor => actor.Value.Messages > 0).ToDictionary(actor => actor.Value, actor => actor.Value.Messages);
        _rates = counts.ToDictionary(count => count.Key, count => ((count.Value - _counts.GetValueOrDefault(count.Key)) * 1000 + elapsed / 2) / elapsed);
        (_counts, _sampled) = (counts, Stopwatch.GetTimestamp());
    }
}
