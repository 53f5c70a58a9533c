using System.Security.Cryptography;
using Akka.Actor;
using Akka.Cluster;
using Exchange.Actors.Books;
using Exchange.Actors.Journal;
using Exchange.Actors.Time;
using Serilog;

namespace Exchange.Actors.Hosting;

// How a node starts, joins and stops.
internal sealed partial class VenueHost
{
    public static async Task<VenueHost> StartAsync(Database database, HostOptions options, CancellationToken stop = default)
    {
        var settings = SystemSetup.Shipped(options.Config).GetConfig("exchange");
        var auctions = AuctionTimes.From(settings);
        if (auctions.Fault is { } fault)
            throw new VenueException(fault);

        var witness = database is PostgresDatabase shared ? new ClusterWitness(shared, WireVersion.Of(settings), SteadyClock.Shared) : null;
        KeepThreadsSpare(witness is null ? 1 : 6);
        IAsyncDisposable? started = witness;
        try
        {
            await (witness?.ArriveAsync(stop) ?? Task.CompletedTask);
            RequireSameTime(witness?.State.ClockAhead ?? TimeSpan.Zero, settings);

            // A node that joins a live cluster leaves the check to those that are running on the journal already.
            if (!database.NeedsSchema && (witness is null || await witness.IsClusterAliveAsync() == false) && JournalCheck.Fault(database) is { } damage)
                throw new VenueException(damage);
            var host = new VenueHost(ActorSystem.Create("exchange", SystemSetup.For(database, options.Config, options.Tls)), database, witness);
            started = host;
            await host.StartActorsAsync(await host.JoinAsync(options, stop), auctions, options.Feeds);
            return host;
        }
        catch when (started is not null)
        {
            await started.DisposeAsync();
            throw;
        }
    }

    /// <summary>Hands this node's actors over and leaves the cluster. One that has been cut off has nobody to hand over to.</summary>
    public async ValueTask DisposeAsync()
    {
        await _stopping.CancelAsync();
        _router.Close();
        await Task.WhenAny(System.Terminate(), Task.Delay(TimeSpan.FromSeconds(Failure.IsCompleted ? 2 : 20)));
        (Database as PostgresDatabase)?.Gate.Dispose();
        if (_witness is not null)
            await _witness.DisposeAsync();
    }

    /// <summary>Halts the venue if the database has lost confirmed rows since it last traded. It has to end before members are let in.</summary>
    public async Task HaltAfterLossAsync(CancellationToken stop)
    {
        if (_witness?.EarlierLoss is not { } loss)
            return;
        await new SafetyActions(this, stop).HaltVenueAsync(loss);
        _witness.ReportHalted(loss);
    }

    // Nothing shows which of two clocks is the wrong one, and a time that has been journaled cannot be taken back.
    private static void RequireSameTime(TimeSpan ahead, Akka.Configuration.Config settings)
    {
        const string Setting = "max-clock-difference";
        if (settings.GetString(Setting) != "off" && ahead.Duration() > settings.GetTimeSpan(Setting))
        {
            throw new VenueException(
                $"This machine's clock is {ClockDifference.InWords(ahead)} the database server's. Nothing was changed. "
                + $"Set the wrong one right, and start the node again. The limit is the setting exchange.{Setting}.");
        }
    }

    // Heartbeats share the thread pool with work that holds a thread: starting regions and hashing passwords.
    // With one thread for each core, the pool would grow too slowly to answer them in time.
    // A single node has no heartbeats, but SQLite holds a thread for every write.
    private static void KeepThreadsSpare(int spare)
    {
        ThreadPool.GetMinThreads(out int workers, out int completions);
        ThreadPool.SetMinThreads(Math.Max(workers, Environment.ProcessorCount + spare), completions);
    }

    private async Task<Founding> JoinAsync(HostOptions options, CancellationToken stop)
    {
        var cluster = Cluster.Get(System);
        var alone = _witness is null ? cluster.JoinAsync(cluster.SelfAddress, stop) : Task.CompletedTask;
        var founding = await FoundAsync(options);
        if (options.Clock is null && !founding.Clock.IsAsAsked(options.StartAt, options.Speed))
            Log.Warning(
                "This journal keeps the clock of its first start, which is {Clock}, whatever --clock and --speed say now. Another clock needs a new journal",
                founding.Clock == ClockSetting.RealTime ? "real time" : "a test venue's");
        (_salt, Clock, Elapsed) = (founding.Salt, options.Clock ?? new VenueClock(founding.Clock), options.Elapsed ?? Elapsed);
        await alone;
        if (Database.NeedsSchema)
            Database.DropUnusedIndexes();
        if (_witness is not null && Database is PostgresDatabase shared)
        {
            if (shared.NeedsSchema)
                await _witness.SchemaIsReadyAsync();
            await Joining.JoinAsync(cluster, _witness, options.Seeds, shared.NeedsSchema, stop);
            shared.Gate.Watch(Settings.GetTimeSpan("cluster.longest-pause"), Settings.GetTimeSpan("cluster.hold-after-pause"));
        }

        return founding;
    }

    private void OnDowned()
    {
        (Database as PostgresDatabase)?.Gate.Dispose();
        _failure.TrySetResult(_witness?.Removed is { IsCompleted: true, Result: { } loss }
            ? $"{loss.Cause} Every node stops, and the venue is halted when they start again. Reconcile as after a restore."
            : "This node was cut off from the majority of the cluster, which carries on without it. Start it again to rejoin.");
    }

    private async Task<Founding> FoundAsync(HostOptions options)
    {
        Founding Propose() => new(
            options is { StartAt: null, Speed: 1 } ? ClockSetting.RealTime : ClockSetting.StartingAt(options.StartAt ?? Clock.Now, options.Speed),
            RandomNumberGenerator.GetBytes(16));
        var result = new TaskCompletionSource<Founding>(TaskCreationOptions.RunContinuationsAsynchronously);
        System.ActorOf(Founder.Props(Propose, result));
        try
        {
            return await result.Task;
        }
        catch (Exception failure)
        {
            throw new VenueException($"The journal cannot be opened: {failure.GetBaseException().Message.TrimEnd('.')}. Nothing was changed.");
        }
    }
}
