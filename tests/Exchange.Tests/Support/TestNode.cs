using System.Net;
using System.Net.Security;
using Akka.Configuration;
using Exchange.Actors.Books;
using Exchange.Actors.Hosting;
using Exchange.Actors.Journal;
using Exchange.Actors.MarketData;
using Exchange.Actors.Time;
using Exchange.Node.Server.Hosting;
using Exchange.Node.VenueFiles;

namespace Exchange.Tests.Support;

/// <summary>
/// A whole node in this process, on a copy of tests/venue, with its own data folder, free loopback ports and clocks that only the test moves.
/// Edit the files, then start it. It opens on Monday 2 March 2026 at 10:00, which is 09:00 UTC.
/// </summary>
internal sealed class TestNode : IAsyncDisposable
{
    private readonly List<IDisposable> _clients = [];
    private Dictionary<string, string> _passwords;
    private int _crashes;

    public TempFolder Files { get; } = TempFolder.WithTestVenue();

    /// <summary>Settings that override akka.hocon.</summary>
    public string Config { get; set; } = "";

    public ManualClock Clock { get; } = new(VenueTime.At(new DateTime(2026, 3, 2, 10, 0, 0)));

    /// <summary>The clock of heartbeats, rate limits and the logon timeout.</summary>
    public ManualClock Elapsed { get; } = new(default);

    /// <summary>A clock for the node to go by in place of <see cref="Clock"/>.</summary>
    public IClock OtherClock { get; set; }

    public FeedAddresses Feeds { get; set; } = new();

    public SslStreamCertificateContext MemberTls { get; set; }

    /// <summary>A PostgreSQL connection string, in place of the SQLite journal.</summary>
    public string Shared { get; set; }

    public TradingNode Node { get; private set; }

    private string DataFolder => Files[$"data-{_crashes}"];

    public TestNode Edit(string file, string text, string replacement)
    {
        string before = File.ReadAllText(Files[file]);
        Assert.Contains(text, before);
        Files.Write(file, before.Replace(text, replacement));
        return this;
    }

    public TestNode Append(string file, params string[] rows)
    {
        File.AppendAllLines(Files[file], rows);
        return this;
    }

    public async Task<TestNode> StartAsync()
    {
        var venue = VenueFolder.Load(Files.Path);
        _passwords = venue.Sessions.ToDictionary(session => session.Name, session => session.Password);
        var anyPort = new IPEndPoint(IPAddress.Loopback, 0);
        var host = new HostOptions(ConfigurationFactory.ParseString(Config), Clock: OtherClock ?? Clock, Elapsed: Elapsed) { Feeds = Feeds };
        var options = new NodeOptions(DataFolder, anyPort, anyPort, host) { MemberTls = MemberTls, Database = Shared };
        Node = await TradingNode.StartAsync(venue.WithQuickPasswords(), options);
        return this;
    }

    /// <summary>Stops in good order, and starts on the same data with the files as they are now.</summary>
    public async Task RestartAsync(Timestamp? backAt = null)
    {
        await Node.DisposeAsync();
        Clock.MoveTo(backAt ?? Clock.Now);
        await StartAsync();
    }

    /// <summary>Starts again on the journal as it is at this instant, without anything that stopping would write.</summary>
    public async Task CrashAsync(Timestamp? backAt = null)
    {
        _crashes++;
        Node.Host.Database.CopyTo(DataFolder);
        _clients.ForEach(client => client.Dispose());
        await RestartAsync(backAt);
    }

    /// <summary>A client that has connected and sent nothing. It follows the node to its new port when it connects again.</summary>
    public RawFix Connect(string session)
    {
        var client = new RawFix(() => Node.Fix, session, _passwords.GetValueOrDefault(session, "none")) { HeartbeatSeconds = 30 };
        _clients.Add(client);
        return client.Connect();
    }

    /// <summary>An ATP client that has not connected yet.</summary>
    public RawAtp Atp(string session)
    {
        var client = new RawAtp(() => Node.Atp, session, _passwords.GetValueOrDefault(session, "none"));
        _clients.Add(client);
        return client;
    }

    public async Task<RawFix> LogOnAsync(string session, string fields = "")
    {
        var client = Connect(session);
        client.Send(client.Logon(fields));
        await client.ExpectAsync("35=A");
        return client;
    }

    public Task SettleAsync() => Node.Host.SettleAsync();

    /// <summary>Moves both clocks between two states of rest.</summary>
    public async Task PassAsync(double seconds)
    {
        await SettleAsync();
        Clock.MoveTo(Clock.Now + TimeSpan.FromSeconds(seconds));
        Elapsed.MoveTo(Elapsed.Now + TimeSpan.FromSeconds(seconds));
        await SettleAsync();
    }

    /// <summary>These clients are logged on, and have been sent nothing that they have not read.</summary>
    public async Task ExpectQuietAsync(params RawFix[] clients)
    {
        await SettleAsync();
        foreach (var client in clients)
            await client.AskAsync("35=1|112=quiet", "35=0|112=quiet");
    }

    /// <summary>Bids and then offers in queue order, such as "Buy 200+1700 @ 10" for 200 shown and 1,700 hidden.</summary>
    public async Task<string[]> BookAsync(ushort instrument = 1)
    {
        await SettleAsync();
        var book = await Node.Host.AskAsync<BookView>(ActorId.Continuous(new InstrumentId(instrument)), new GetBook(int.MaxValue));
        return [.. book.Bids.Concat(book.Offers).Select(o => $"{o.Side} {o.Shown}{(o.Leaves == o.Shown ? "" : $"+{o.Leaves - o.Shown}")} @ {o.Price}")];
    }

    public ActorId ActorOf(string session) => ActorId.Of(Node.Host.Directory.FindLogin(session).Id);

    public T[] Journal<T>(ActorId actor) => [.. Node.Host.Database.Rows(actor, 1).SelectMany(row => RowFormat.Open(row.Row)).OfType<T>()];

    public async ValueTask DisposeAsync()
    {
        _clients.ForEach(client => client.Dispose());
        if (Node is not null)
            await Node.DisposeAsync();
        Files.Dispose();
    }
}
