using System.Net;
using Exchange.Actors.Hosting;
using Exchange.Actors.Time;
using Exchange.Node.Client;
using Exchange.Node.Files;
using Exchange.Node.Hosting;

namespace Exchange.Node.Demo;

/// <summary>The starter venue on a node of its own, in a temporary folder, with simulated members trading on it.</summary>
internal sealed class DemoMarket : IAsyncDisposable
{
    public const string Password = "demo";
    public const string GuestSession = "YOU";

    private readonly DirectoryInfo _folder;
    private readonly CancellationTokenSource _stop = new();
    private readonly Task[] _simulation;

    private DemoMarket(DirectoryInfo folder, TradingNode node, VenueDefinition venue)
    {
        (_folder, Node) = (folder, node);
        Stocks = [.. venue.Instruments.Select(instrument => new SimulatedStock(instrument, CurrencyRate.Find(venue.Rates, instrument.Currency).GetValueOrDefault()))];
        (string Session, SimulatedMember Member)[] members =
            [("MAKER1", new MarketMaker(Stocks, 1)), ("MAKER2", new MarketMaker(Stocks, 2)), ("BROKER1", new Broker(Stocks, 3)), ("BROKER2", new Broker(Stocks, 4))];
        _simulation = [DriftAsync(), .. members.Select(each => each.Member.RunAsync(LoginOf(each.Session), _stop.Token))];
    }

    public TradingNode Node { get; }

    public IReadOnlyList<SimulatedStock> Stocks { get; }

    /// <summary>Its passwords are public, so it listens on loopback only.</summary>
    public static async Task<DemoMarket> StartAsync(int fixPort, int httpPort, CancellationToken stop)
    {
        var folder = Directory.CreateTempSubdirectory("exchange-demo-");
        try
        {
            string files = Path.Combine(folder.FullName, "venue");
            StarterVenue.Write(files, _ => Password);
            var venue = VenueFolder.Load(files);
            var options = new NodeOptions(
                Path.Combine(folder.FullName, "data"), new IPEndPoint(IPAddress.Loopback, fixPort), new IPEndPoint(IPAddress.Loopback, httpPort), new HostOptions(StartAt: LatestOpen()));
            return new DemoMarket(folder, await TradingNode.StartAsync(venue, options, stop), venue);
        }
        catch
        {
            folder.Delete(recursive: true);
            throw;
        }
    }

    /// <summary>Throws what has stopped a simulated member, if anything has.</summary>
    public void CheckSimulation() => _simulation.FirstOrDefault(task => task.IsFaulted)?.GetAwaiter().GetResult();

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        await Task.WhenAll(_simulation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await Node.DisposeAsync();
        _folder.Delete(recursive: true);
    }

    // Whatever the real hour, the demo's clock starts at the open of a trading day.
    private static Timestamp LatestOpen()
    {
        var day = DateOnly.FromDateTime(DateTime.UtcNow);
        while (day.DayOfWeek is DayOfWeek.Saturday or DayOfWeek.Sunday)
            day = day.AddDays(-1);
        return VenueTime.At(day, MarketCalendar.StandardHours.Open);
    }

    private FixLogin LoginOf(string session) => new(Node.Fix.Address.ToString(), Node.Fix.Port, Node.Host.Identity.CompId, session, Password);

    private async Task DriftAsync()
    {
        var random = new Random(0);
        while (true)
        {
            await Task.Delay(250, _stop.Token);
            foreach (var stock in Stocks)
                stock.Drift(random);
        }
    }
}
