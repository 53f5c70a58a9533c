using System.Net;
using System.Net.Sockets;
using Exchange.Actors.Hosting;
using Exchange.Actors.Time;
using Exchange.Node.Server.Access;
using Exchange.Node.Server.Admin;
using Exchange.Node.Server.Gateway;
using Exchange.Node.Server.Http;
using Exchange.Node.Server.Telemetry;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Serilog;

namespace Exchange.Node.Server.Hosting;

/// <summary>A running node: its share of the cluster, the members' ports and the HTTP port.</summary>
internal sealed class TradingNode : IAsyncDisposable
{
    // Parts stop in the reverse of their starting order: members are logged out while their sessions can still write.
    private readonly Stack<Func<ValueTask>> _stops = new();
    private HttpServer? _http;

    private TradingNode()
    {
    }

    public VenueHost Host { get; private set; } = null!;

    public IPEndPoint Fix { get; private set; } = null!;

    /// <summary>Null on a node that is not a gateway.</summary>
    public IPEndPoint? Replay { get; private set; }

    public IPEndPoint Atp { get; private set; } = null!;

    public Uri Http { get; private set; } = null!;

    public IEnumerable<RouteEndpoint> Routes => _http?.Routes ?? [];

    public string OperatorToken { get; private set; } = "";

    public static async Task<TradingNode> StartAsync(VenueDefinition venue, NodeOptions options, CancellationToken stop = default)
    {
        var node = new TradingNode();
        try
        {
            await node.StartPartsAsync(venue, options, stop);
            return node;
        }
        catch
        {
            await node.DisposeAsync();
            throw;
        }
    }

    /// <summary>One of the node's services, for the code that started it.</summary>
    public T Get<T>() where T : notnull => Host.Services.Get<T>();

    public async ValueTask DisposeAsync()
    {
        _http?.Venue.Serve(null);
        while (_stops.TryPop(out var stop))
            await stop();
    }

    private async Task StartPartsAsync(VenueDefinition venue, NodeOptions options, CancellationToken stop)
    {
        var data = Own(DataFolder.Open(options.DataFolder, options.Database));

        // The ports are tried first, so that one in use stops the start before the journal is touched.
        var settings = SystemSetup.Shipped(options.Host.Config);
        var alerts = AlertSettings.From(settings.GetConfig("exchange"));
        var listener = settings.GetStringList("akka.cluster.roles").Contains(NodeRoles.Gateway) ? Own(Ports.Bind(options.Fix, "--fix-port")) : null;
        Fix = (IPEndPoint?)listener?.LocalEndPoint ?? options.Fix;
        var replay = listener is null ? null : Own(Ports.Bind(options.Fix.Address, options.ReplayPort, "--replay-port"));
        Replay = (IPEndPoint?)replay?.LocalEndPoint;
        Atp = new IPEndPoint(options.Fix.Address, options.AtpPort.Port);
        var atpListener = listener is null ? null : Own(Ports.Bind(options.Fix.Address, options.AtpPort, "--atp-port"));
        Atp = (IPEndPoint?)atpListener?.LocalEndPoint ?? Atp;
        string? givenToken = options.OperatorToken ?? SharedToken.FromEnvironment();
        OperatorToken = givenToken ?? SharedToken.InFolder(options.DataFolder);
        SharedToken.RequireLongOffLoopback(OperatorToken, options.Http.Address);
        AccessToken[] tokens = [AccessToken.Of(AccessToken.SharedName, TokenRole.Operator, OperatorToken), .. venue.Tokens];
        var backoff = new LogonBackoff(options.Host.Elapsed ?? new ElapsedClock());
        _http = await StartHttpAsync(options, new TokenCheck(tokens, backoff), stop);
        await Ports.TryClusterPortAsync(settings.GetConfig("akka.remote.dot-netty.tcp"), stop);

        // A node on SQLite has no peers, and other users of its machine must not pass for one.
        var tls = options.Host.Tls ?? (options.Database is null ? ClusterTls.ForNobody() : null);
        void AddServices(IServiceCollection services)
        {
            services.AddMonitoring(alerts, [.. tokens.Where(token => token.Role == TokenRole.PriceFeed).Select(token => token.Name)]);
            services.AddGateway(options, GatewayLimits.From(settings.GetConfig("exchange")), backoff);
            services.AddSingleton<DrainTracker>();
        }

        Host = await VenueHost.StartAsync(data.Database, options.Host with { Tls = tls }, AddServices, stop);
        _stops.Push(Host.DisposeAsync);
        var monitor = Get<AlertMonitor>();
        monitor.Start();
        _stops.Push(monitor.DisposeAsync);
        backoff.Slowed += monitor.NoteFailedLogon;
        _http.Metrics = Get<NodeMetrics>();
        await Get<VenueIntake>().TakeInAsync(venue, stop: stop);
        monitor.WatchFiles();
        await Get<SafetyActions>().HaltAfterLossAsync(stop);

        var gateway = Get<MemberGateway>();
        Listen(listener, "fix", gateway, FixGateway.ServeAsync);
        Listen(replay, "replay", gateway, new ReplayGateway().ServeAsync);
        if (Replay is not null)
            Log.Information("Replay of market data is on {Address}", Replay);
        Listen(atpListener, "atp", gateway, AtpGateway.ServeAsync);
        _http.Venue.Serve(Host.Services);
        if (givenToken is null)
            Log.Information("The operator's token is in {Path}", Path.Combine(options.DataFolder, SharedToken.FileName));
    }

    private void Listen(Socket? bound, string protocol, MemberGateway gateway, Func<MemberConnection, Task> serve)
    {
        try
        {
            if (bound is not null)
                _stops.Push(new MemberListener(bound, protocol, gateway, serve).DisposeAsync);
        }
        catch (SocketException failure)
        {
            // On Linux, another socket can take a port that is bound but not yet listening.
            throw Ports.CannotListen((IPEndPoint)bound!.LocalEndPoint!, $"--{protocol}-port", failure);
        }
    }

    private async Task<HttpServer> StartHttpAsync(NodeOptions options, TokenCheck tokens, CancellationToken stop)
    {
        var server = new HttpServer(options.Http, tokens, options.Demo);
        _stops.Push(server.DisposeAsync);
        try
        {
            Http = await server.StartAsync(stop);
            return server;
        }
        catch (Exception failure) when (failure is IOException or SocketException)
        {
            throw Ports.CannotListen(options.Http, "--http-port", failure);
        }
    }

    private T Own<T>(T resource) where T : IDisposable
    {
        _stops.Push(() =>
        {
            resource.Dispose();
            return ValueTask.CompletedTask;
        });
        return resource;
    }
}
