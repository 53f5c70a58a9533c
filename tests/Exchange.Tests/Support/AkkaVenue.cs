using Akka.Configuration;
using Exchange.Actors.Durability;
using Exchange.Actors.Hosting;
using Exchange.Actors.Journal;
using Exchange.Actors.Time;
using Exchange.Node.TestVenue.Scenarios;

namespace Exchange.Tests.Support;

/// <summary>A scenario's venue on the sharded Akka actors and a SQLite journal, as in a node.</summary>
internal sealed class AkkaVenue(TempFolder folder, VenueHost host, ManualClock clock) : ISteppedVenue
{
    private Dictionary<ActorId, Progress> _atRest = [];

    public ManualClock Clock => clock;

    public VenueClient Client => host.Client;

    public VenueIntake Intake => host.Intake;

    public JournalReader Journal => host.Database.Reader;

    public Timestamp NextDeadline => _atRest.Values.Min(actor => actor.NextDeadline);

    /// <param name="more">Further settings that override akka.hocon.</param>
    public static async Task<AkkaVenue> StartAsync(Config more = null)
    {
        var (folder, clock) = (new TempFolder(), new ManualClock(VenueTime.At(ScenarioRunner.Start)));
        var options = new HostOptions(more?.WithFallback(ScenarioRunner.Settings) ?? ScenarioRunner.Settings, Clock: clock);
        return new AkkaVenue(folder, await VenueHost.StartAsync(Database.OpenSqlite(folder.Path), options), clock);
    }

    public async Task SettleAsync(CancellationToken stop) => _atRest = await host.SettleAsync(stop);

    public IEnumerable<ActorId> TakeChangedBooks() => _atRest.Keys.Where(actor => actor.IsBook);

    public async Task RestartAsync(CancellationToken stop) =>
        await Task.WhenAll((await host.SettleAsync(stop)).Keys.Select(actor => host.CrashAsync(actor, stop)));

    public async ValueTask DisposeAsync()
    {
        await host.DisposeAsync();
        host.Database.Dispose();
        folder.Dispose();
    }
}
