using System.Net;
using System.Security.Cryptography;
using Exchange.Actors.Hosting;
using Exchange.Actors.Journal;
using Exchange.Actors.MarketData;
using Exchange.Actors.Sessions;
using Exchange.Node.Server.Access;
using Exchange.Node.Server.Hosting;
using Exchange.Node.TestVenue.Client;
using Exchange.Node.VenueFiles;

namespace Exchange.Node.TestVenue.Demo;

/// <param name="Symbol">The instrument on the screen; without one, the first.</param>
internal sealed record DemoOptions(int FixPort, int HttpPort, string? Symbol, TimeOnly From, Pace Pace)
{
    public FeedAddresses Feeds { get; init; } = new();

    public PortChoice ReplayPort { get; init; }

    public PortChoice AtpPort { get; init; }
}

/// <summary>The starter venue on a node of its own, in a temporary folder, with simulated members, primary markets and operator.</summary>
internal sealed class DemoMarket : IAsyncDisposable
{
    public const string Password = PasswordCheck.DemoPassword;
    public const string GuestSession = "YOU";

    private readonly DirectoryInfo _folder;
    private readonly Ticket _ticket;
    private readonly CancellationTokenSource _stop = new();
    private readonly List<Task> _simulation = [];

    private DemoMarket(DirectoryInfo folder, TradingNode node, Ticket ticket, DemoDay day, string shown)
    {
        (_folder, _ticket, Node, Day, Watch) = (folder, ticket, node, day, new MarketWatch(node.Get<VenueClient>(), node.Get<Database>().Reader, day.Stocks));
        Shown = Watch.Instruments.First(watch => watch.Instrument.Umtf == shown);
    }

    public TradingNode Node { get; }

    public required FeedAddresses Feeds { get; init; }

    public DemoDay Day { get; }

    public MarketWatch Watch { get; }

    public InstrumentWatch Shown { get; }

    /// <summary>It signs in by its fragment, which a browser sends to nobody.</summary>
    public string ConsoleAddress => $"{Node.Http}#token={Node.OperatorToken}";

    /// <summary>Its passwords are public, so it listens on loopback only.</summary>
    public static async Task<DemoMarket> StartAsync(DemoOptions demo, CancellationToken stop)
    {
        var folder = Directory.CreateTempSubdirectory("exchange-demo-");
        try
        {
            string files = Path.Combine(folder.FullName, "venue");
            StarterVenue.Write(files, _ => Password);
            var venue = VenueFolder.Load(files);
            string[] symbols = [.. venue.Instruments.Select(instrument => instrument.Umtf)];
            string shown = demo.Symbol ?? symbols[0];
            if (!symbols.Contains(shown))
                throw CommandException.BadInput($"--symbol must be one of {string.Join(", ", symbols)}, not '{shown}'.");

            var ticket = new Ticket();
            venue = venue with
            {
                // The market makers are liquidity providers in everything, so that the console has obligations to show.
                Members = [.. venue.Members.Select(member => member.Flow == Flow.Proprietary ? member with { ProviderIn = string.Join(' ', symbols) } : member)],
                Sessions = [.. venue.Sessions, ticket.SessionLike(venue.Sessions.Single(session => session.Name == GuestSession))],
            };
            var day = new DemoDay(venue, DateOnly.FromDateTime(DateTime.UtcNow), demo.From, demo.Pace);
            var options = new NodeOptions(
                Path.Combine(folder.FullName, "data"), new IPEndPoint(IPAddress.Loopback, demo.FixPort), new IPEndPoint(IPAddress.Loopback, demo.HttpPort),
                new HostOptions(StartAt: day.Clock.Now, Speed: demo.Pace.Day, Clock: day.Clock) { Feeds = demo.Feeds })
            {
                ReplayPort = demo.ReplayPort,
                AtpPort = demo.AtpPort,
                Demo = new TicketRoutes(ticket, shown),

                // The demo makes its own token, since it prints it and a token in the environment may be a real venue's.
                OperatorToken = RandomNumberGenerator.GetHexString(32, lowercase: true),
            };
            ticket.Node = await TradingNode.StartAsync(venue, options, stop);
            return new DemoMarket(folder, ticket.Node, ticket, day, shown) { Feeds = demo.Feeds };
        }
        catch
        {
            folder.Delete(recursive: true);
            throw;
        }
    }

    /// <summary>Starts the simulation, and returns when the members' first orders are in. The clock has not moved yet.</summary>
    public async Task OpenAsync(CancellationToken stop)
    {
        var open = new TaskCompletionSource();
        var control = new SimulatedOperator(Node.Get<VenueClient>(), Day, Watch);
        _simulation.Add(new SimulatedPrimary(Day, Node.Get<VenueClient>().Directory).RunAsync(Node.Http, Node.OperatorToken, open.Task, _stop.Token));
        SimulatedMember[] members =
            [new Broker(Day, "BROKER1", 1, Side.Buy), new Broker(Day, "BROKER2", 2, Side.Sell), new MarketMaker(Day, "MAKER1", 3), new MarketMaker(Day, "MAKER2", 4)];
        foreach (var member in members)
        {
            var login = new FixLogin(Node.Fix.Address.ToString(), Node.Fix.Port, Node.Get<VenueIdentity>().CompId, member.Name, Password);
            _simulation.Add(member.RunAsync(login, open.Task, () => control.ReadmittedAsync(member.Name, _stop.Token), _stop.Token));
            await await Task.WhenAny([member.Ready, .. _simulation]).WaitAsync(stop);
        }
        open.SetResult();
        _simulation.Add(control.RunAsync([.. members.Select(member => member.Name)], Shown.Instrument.Umtf, _stop.Token));
    }

    /// <summary>Throws what has stopped a part of the simulation, if anything has.</summary>
    public void CheckSimulation() => _simulation.FirstOrDefault(task => task.IsFaulted)?.GetAwaiter().GetResult();

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        await Task.WhenAll(_simulation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await _ticket.DisposeAsync();
        await Node.DisposeAsync();
        _folder.Delete(recursive: true);
    }
}
