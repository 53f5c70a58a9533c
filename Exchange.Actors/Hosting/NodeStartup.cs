using System.Security.Cryptography;
using Akka.Actor;
using Akka.Cluster;
using Akka.DependencyInjection;
using Exchange.Actors.Books;
using Exchange.Actors.Durability;
using Exchange.Actors.Journal;
using Exchange.Actors.MarketData;
using Exchange.Actors.Sessions;
using Exchange.Actors.Supervisors;
using Exchange.Actors.Time;
using Serilog;

namespace Exchange.Actors.Hosting;

/// <summary>Takes a node's actor system from its start to running: reads the founding, joins the cluster and starts the shard regions.</summary>
internal sealed class NodeStartup(
    ActorSystem system, Database database, HostOptions options, VenueSettings settings, NodeLifetime lifetime, ClusterWitness? witness = null)
{
    private Founding? _founding;

    public Founding Founding => _founding ?? throw new InvalidOperationException("The venue's founding has not been read yet.");

    public async Task JoinAsync(CancellationToken stop)
    {
        var cluster = Cluster.Get(system);
        var alone = witness is null ? cluster.JoinAsync(cluster.SelfAddress, stop) : Task.CompletedTask;
        _founding = await VenueInitializer.ReadOrWriteAsync(system, Propose);
        if (options.Clock is null && !_founding.Clock.IsAsAsked(options.StartAt, options.Speed))
        {
            Log.Warning(
                "This journal keeps the clock of its first start, which is {Clock}, whatever --clock and --speed say now. Another clock needs a new journal",
                _founding.Clock == ClockSetting.RealTime ? "real time" : "a test venue's");
        }

        await alone;
        if (database.NeedsSchema)
            database.DropUnusedIndexes();
        if (witness is not null && database is PostgresDatabase shared)
        {
            if (shared.NeedsSchema)
                await witness.SchemaIsReadyAsync();
            await Joining.JoinAsync(cluster, witness, options.Seeds, shared.NeedsSchema, stop);
            shared.Gate.Watch(settings.LongestPause, settings.HoldAfterPause);
        }
    }

    public async Task StartActorsAsync(ShardRouter router, NodeServices node, SessionPlacement placement, SafetyActions safety)
    {
        var resolver = DependencyResolver.For(system);
        node.Damaged.Found += damage =>
        {
            NodeAgent.On(system, Cluster.Get(system).SelfAddress).Tell(damage);
            _ = Task.Run(() => safety.ContainAsync(damage));
        };
        await router.StartAsync(
            system,
            actor => node.Damaged.Waiting(actor) is { } damage ? resolver.Props<StoppedActor>(damage) : resolver.Props(TypeOf(actor.Kind), actor),
            placement);
        system.ActorOf(resolver.Props<NodeAgent>((Action)lifetime.AskToDrain, (Action)OnDowned), NodeAgent.Name);
        system.ActorOf(resolver.Props<DirectoryRefresher>(), "directory");
        _ = Task.WhenAny(system.WhenTerminated, witness?.Removed ?? system.WhenTerminated).ContinueWith(_ => OnDowned(), TaskScheduler.Default);
    }

    private static Type TypeOf(ActorKind kind) => kind switch
    {
        ActorKind.Continuous => typeof(ContinuousBookActor),
        ActorKind.Aod => typeof(AodBookActor),
        ActorKind.Mac => typeof(MacBookActor),
        ActorKind.Capture => typeof(CaptureBookActor),
        ActorKind.Liquidity => typeof(LiquiditySupervisor),
        ActorKind.Session => typeof(SessionActor),
        ActorKind.Instruments => typeof(InstrumentSupervisor),
        ActorKind.Members => typeof(SessionSupervisor),
        ActorKind.SelfTrades => typeof(SelfTradeSupervisor),
        ActorKind.Records => typeof(RecordKeeper),
        ActorKind.Kills => typeof(KillSwitch),
        ActorKind.Day => typeof(DaySupervisor),
        ActorKind.Primary => typeof(PrimarySupervisor),
        ActorKind.Operations => typeof(OperationsDesk),
        ActorKind.Feed => typeof(FeedActor),
        _ => throw new ArgumentOutOfRangeException(nameof(kind), kind, null),
    };

    private Founding Propose() => new(
        options is { StartAt: null, Speed: 1 } ? ClockSetting.RealTime : ClockSetting.StartingAt(options.StartAt ?? SteadyClock.Shared.Now, options.Speed),
        RandomNumberGenerator.GetBytes(Founding.SaltBytes));

    private void OnDowned()
    {
        (database as PostgresDatabase)?.Gate.Dispose();
        lifetime.Fail(witness?.Removed is { IsCompleted: true, Result: { } loss }
            ? $"{loss.Cause} Every node stops, and the venue is halted when they start again. Reconcile as after a restore."
            : "This node was cut off from the majority of the cluster, which carries on without it. Start it again to rejoin.");
    }
}
