using Akka.Actor;
using Exchange.Actors.Durability;
using Exchange.Actors.Journal;
using Exchange.Actors.Time;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Exchange.Actors.Hosting;

/// <summary>Starts and stops one node's share of the cluster. Only the code that puts a node together holds it.</summary>
internal sealed class VenueHost : IAsyncDisposable
{
    private readonly IHost _host;
    private readonly ActorSystem _system;

    // The actor system is made here and not by the hosted service, which would print a failure to standard output.
    private VenueHost(IHost host) => (_host, _system) = (host, host.Services.Get<ActorSystem>());

    /// <summary>All of <see cref="VenueServices"/>, and whatever was added to them.</summary>
    public IServiceProvider Services => _host.Services;

    /// <param name="addServices">Adds what is built on the venue's own services.</param>
    /// <exception cref="VenueException">The node may not run on this journal, or with these settings.</exception>
    public static async Task<VenueHost> StartAsync(
        Database database, HostOptions options, Action<IServiceCollection>? addServices = null, CancellationToken stop = default)
    {
        var settings = new VenueSettings(SystemSetup.Shipped(options.Config));
        var witness = database is PostgresDatabase shared ? new ClusterWitness(shared, WireVersion.Of(settings), SteadyClock.Shared) : null;
        KeepThreadsSpare(witness is null ? 1 : 6);
        IAsyncDisposable? started = witness;
        try
        {
            await CheckJournalAsync(database, witness, settings, stop);
            var builder = Host.CreateEmptyApplicationBuilder(new HostApplicationBuilderSettings { ContentRootPath = AppContext.BaseDirectory });
            builder.Services.AddVenue(database, options, settings);
            if (witness is not null)
                builder.Services.AddSingleton(witness);
            addServices?.Invoke(builder.Services);

            var host = new VenueHost(builder.Build());
            started = host;
            await host._host.StartAsync(CancellationToken.None);
            var (services, startup) = (host.Services, host.Services.Get<NodeStartup>());
            await startup.JoinAsync(stop);
            await startup.StartActorsAsync(
                services.Get<ShardRouter>(), services.Get<NodeServices>(), services.Get<SessionPlacement>(), services.Get<SafetyActions>());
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
        var lifetime = Services.Get<NodeLifetime>();
        await lifetime.BeginStoppingAsync();
        Services.Get<ShardRouter>().Close();
        await Task.WhenAny(_system.Terminate(), Task.Delay(TimeSpan.FromSeconds(lifetime.Failure.IsCompleted ? 2 : 20)));
        (Services.Get<Database>() as PostgresDatabase)?.Gate.Dispose();
        if (Services.GetService<ClusterWitness>() is { } witness)
            await witness.DisposeAsync();
    }

    private static async Task CheckJournalAsync(Database database, ClusterWitness? witness, VenueSettings settings, CancellationToken stop)
    {
        await (witness?.ArriveAsync(stop) ?? Task.CompletedTask);

        // Nothing shows which of two clocks is the wrong one, and a time that has been journaled cannot be taken back.
        if (witness?.State.ClockAhead is { } ahead && ahead.Duration() > settings.MaxClockDifference)
        {
            throw new VenueException(
                $"This machine's clock is {ClockDifference.InWords(ahead)} the database server's. Nothing was changed. "
                + "Set the wrong one right, and start the node again. The limit is the setting exchange.max-clock-difference.");
        }

        // A node that joins a live cluster leaves the check to those that are running on the journal already.
        if (!database.NeedsSchema && (witness is null || await witness.IsClusterAliveAsync() == false) && JournalCheck.Fault(database) is { } damage)
            throw new VenueException(damage);
    }

    // Heartbeats share the thread pool with work that holds a thread: starting regions and hashing passwords.
    // With one thread for each core, the pool would grow too slowly to answer them in time.
    // A single node has no heartbeats, but SQLite holds a thread for every write.
    private static void KeepThreadsSpare(int spare)
    {
        ThreadPool.GetMinThreads(out int workers, out int completions);
        ThreadPool.SetMinThreads(Math.Max(workers, Environment.ProcessorCount + spare), completions);
    }
}
