using Akka.Actor;
using Akka.Cluster;
using Exchange.Actors.Durability;
using Exchange.Actors.Journal;
using Exchange.Actors.Sessions;

namespace Exchange.Actors.Hosting;

/// <summary>
/// Runs on every node. It keeps the node's directory current and the supervisors awake, and when a node comes or goes
/// it has the supervisors wake their books and sessions, which sharding would otherwise start only at their next message.
/// </summary>
internal sealed class DirectoryRefresher : ReceiveActor, IWithTimers
{
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(500);

    // A wake can be lost while shards are finding new homes, so it is repeated for a while.
    private const int RoundsAfterLoss = 10;

    // A repeated wake can be lost too, so the cluster's leader has every actor woken now and then. That writes nothing.
    private const int RoundsBetweenSweeps = 20;

    private int _roundsLeft;
    private long _rounds;
    private long _listingsVersion = VenueDirectory.NotLoaded;

    public DirectoryRefresher(IRouter router, VenueDirectory directory)
    {
        Receive<Listings>(directory.Update);
        Receive<Logins>(directory.Update);
        var cluster = Cluster.Get(Context.System);
        Receive<ClusterEvent.IMemberEvent>(changed => _roundsLeft = changed.Member.UniqueAddress == cluster.SelfUniqueAddress ? _roundsLeft : RoundsAfterLoss);
        Receive<Wake>(_ =>
        {
            router.Tell(ActorId.InstrumentSupervisor, new GetListings(directory.ListingsVersion), Self);
            router.Tell(ActorId.SessionSupervisor, new GetLogins(directory.LoginsVersion), Self);
            bool sweeps = ++_rounds % RoundsBetweenSweeps == 0 && cluster.State.Leader == cluster.SelfAddress;
            object wake = _roundsLeft > 0 || sweeps ? new WakeAll() : Wake.Instance;
            _roundsLeft = Math.Max(0, _roundsLeft - 1);
            foreach (var supervisor in ActorId.Supervisors)
                router.Tell(supervisor, wake, null);

            // A session has to look at its orders again if an instrument may have moved to another market.
            if (_listingsVersion != directory.ListingsVersion)
                router.Tell(ActorId.SessionSupervisor, new WakeAll(), null);
            _listingsVersion = directory.ListingsVersion;
        });
    }

    public ITimerScheduler Timers { get; set; } = null!;

    protected override void PreStart()
    {
        Cluster.Get(Context.System).Subscribe(Self, ClusterEvent.InitialStateAsEvents, typeof(ClusterEvent.MemberRemoved), typeof(ClusterEvent.MemberUp));
        Timers.StartPeriodicTimer(nameof(Wake), Wake.Instance, Interval);
    }
}
