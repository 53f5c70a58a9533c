using System.Net;
using Akka.Configuration;
using Exchange.Actors.Durability;
using Exchange.Actors.Hosting;
using Exchange.Actors.Journal;
using Exchange.Actors.MarketData;
using Exchange.Actors.Time;
using Exchange.Node.BackOffice.Audit;
using Exchange.Node.Server.Hosting;
using Exchange.Node.VenueFiles;
using Npgsql;

namespace Exchange.Tests.Actors.Hosting.Clustering;

/// <summary>Whole nodes in this process, with the settings as shipped, on a PostgreSQL server of their own and one clock that only the test moves. The journal is audited at the end.</summary>
internal sealed class TestCluster(PostgresServer server) : IAsyncDisposable
{
    public const string Token = "test-operator";

    private readonly int[] _ports = [.. Enumerable.Range(0, 4).Select(_ => NodeProcess.FreePort())];
    private readonly Dictionary<int, TradingNode> _nodes = [];
    private readonly List<RawFix> _clients = [];

    public PostgresServer Server => server;

    /// <summary>What the nodes are given as their database.</summary>
    public string Connection { get; init; } = server.Connection;

    public TempFolder Files { get; } = TempFolder.WithTestVenue();

    public ManualClock Clock { get; } = new(VenueTime.At(new DateTime(2026, 3, 2, 10, 0, 0)));

    public FeedAddresses Feeds { get; set; } = new();

    /// <summary>How many of the first nodes are seeds.</summary>
    public int Seeds { get; set; } = 3;

    public TradingNode this[int node] => _nodes[node];

    public static async Task<TestCluster> CreateAsync() => new(await PostgresServer.StartAsync());

    public string AddressOf(int node) => $"127.0.0.1:{_ports[node]}";

    public async Task<TradingNode> StartAsync(int node, string roles, string config = "", ClusterTls tls = null, bool hasSeeds = true, CancellationToken stop = default)
    {
        var anyPort = new IPEndPoint(IPAddress.Loopback, 0);
        var settings = ConfigurationFactory.ParseString($"akka.remote.dot-netty.tcp.port = {_ports[node]}\nakka.cluster.roles = [{roles}]\n{config}");
        var host = new HostOptions(settings, Clock: Clock) { Seeds = hasSeeds ? [.. Enumerable.Range(0, Seeds).Select(AddressOf)] : [], Tls = tls, Feeds = Feeds };
        var options = new NodeOptions(Files[$"data-{node}"], anyPort, anyPort, host) { Database = Connection, OperatorToken = Token };
        var venue = VenueFolder.Load(Files.Path).WithQuickPasswords();
        var started = await Task.Run(() => TradingNode.StartAsync(venue, options, stop), stop).WaitAsync(TimeSpan.FromMinutes(2), CancellationToken.None);
        lock (_nodes)
            return _nodes[node] = started;
    }

    /// <summary>Starts a node for each of these roles, all at once.</summary>
    public Task StartAllAsync(params string[] roles) => Task.WhenAll(roles.Select((each, node) => StartAsync(node, each)));

    public async Task StopAsync(int node)
    {
        TradingNode leaving;
        lock (_nodes)
            _nodes.Remove(node, out leaving);
        await leaving.DisposeAsync();
    }

    /// <param name="gateway">Asked at each connection.</param>
    public async Task<RawFix> LogOnAsync(string session, Func<int> gateway)
    {
        _clients.Add(new RawFix(() => _nodes[gateway()].Fix, session, $"test-{char.ToLowerInvariant(session[0])}"));
        await _clients[^1].LogOnAgainAsync();
        return _clients[^1];
    }

    public Task<(int Exit, string Output, string Error)> AdminAsync(int node, params string[] arguments) => ExchangeCli.AdminAsync(_nodes[node].Http, Token, arguments);

    public async Task<HttpStatusCode> ReadinessAsync(int node)
    {
        using var http = Loopback.Http();
        using var response = await http.GetAsync(new Uri(_nodes[node].Http, "health/ready"));
        return response.StatusCode;
    }

    public int[] HomesOf(ActorId actor) => [.. _nodes.Where(node => node.Value.Host.LocalActors.Has(actor)).Select(node => node.Key)];

    public async ValueTask DisposeAsync()
    {
        _clients.ForEach(client => client.Dispose());
        foreach (int node in _nodes.Keys.OrderDescending().ToArray())
            await StopAsync(node);
        try
        {
            await using var connection = new NpgsqlConnection(server.Connection + ";Pooling=false");
            await connection.OpenAsync();
            Assert.Empty(JournalAudit.Run(connection, atRest: false).Findings);
        }
        finally
        {
            await server.DisposeAsync();
            Files.Dispose();
        }
    }
}
