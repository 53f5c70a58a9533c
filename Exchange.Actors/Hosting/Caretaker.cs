using Akka.Actor;
using Akka.Cluster;
using Exchange.Actors.Journal;
using Exchange.Actors.Sessions;

namespace Exchange.Actors.Hosting;

/// <summary>
/// Runs on every node. It keeps the node's directory current and the supervisors awake, and when a node leaves
/// it has the supervisors wake their books and sessions, which sharding would otherwise start only at their next message.
/// </summary>
internal sealed class Caretaker : ReceiveActor, IWithTimers
{
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(500);

    // A wake can be lost while shards are finding new homes, so it is repeated for a while.
    private const int RoundsAfterLoss = 10;

    private int _roundsLeft;

    public Caretaker(IRouter router, VenueDirectory directory)
    {
        Receive<Listings>(directory.Update);
        Receive<Logins>(directory.Update);
        Receive<ClusterEvent.MemberRemoved>(_ => _roundsLeft = RoundsAfterLoss);
        Receive<Wake>(_ =>
        {
            router.Tell(ActorId.InstrumentSupervisor, new GetListings(directory.ListingsVersion), Self);
            router.Tell(ActorId.SessionSupervisor, new GetLogins(directory.LoginsVersion), Self);
            object wake = _roundsLeft > 0 ? new WakeAll() : Wake.Instance;
            _roundsLeft = Math.Max(0, _roundsLeft - 1);
            foreach (var supervisor in ActorId.Supervisors)
                router.Tell(supervisor, wake, null);
        });
    }

    public ITimerScheduler Timers { get; set; } = null!;

    protected override void PreStart()
    {
        Cluster.Get(Context.System).Subscribe(Self, ClusterEvent.InitialStateAsEvents, typeof(ClusterEvent.MemberRemoved));
        Timers.StartPeriodicTimer(nameof(Wake), Wake.Instance, Interval);
    }
}
