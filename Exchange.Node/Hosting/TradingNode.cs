using System.Net;
using System.Net.Sockets;
using Exchange.Actors.Hosting;
using Exchange.Node.Gateway;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using HostOptions = Exchange.Actors.Hosting.HostOptions;

namespace Exchange.Node.Hosting;

/// <param name="Fix">Port 0 takes any free one, as it does for <paramref name="Http"/>.</param>
internal sealed record NodeOptions(string DataFolder, IPEndPoint Fix, IPEndPoint Http, HostOptions Host);

/// <summary>A running node: its share of the cluster, the members' port and the HTTP port.</summary>
internal sealed class TradingNode : IAsyncDisposable
{
    // Undone in reverse: members are logged out while their sessions can still write.
    private readonly Stack<Func<ValueTask>> _stops = new();
    private volatile bool _isReady;

    private TradingNode()
    {
    }

    public VenueHost Host { get; private set; } = null!;

    public IPEndPoint Fix { get; private set; } = null!;

    public Uri Http { get; private set; } = null!;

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

    public async ValueTask DisposeAsync()
    {
        _isReady = false;
        while (_stops.TryPop(out var stop))
            await stop();
    }

    private async Task StartPartsAsync(VenueDefinition venue, NodeOptions options, CancellationToken stop)
    {
        var data = Own(DataFolder.Open(options.DataFolder));

        // The ports are tried first, so that one in use stops the start before the journal is touched.
        var listener = Own(Bind(options.Fix, "--fix-port"));
        Fix = (IPEndPoint)listener.LocalEndPoint!;
        await StartHttpAsync(options.Http, stop);
        if (options.Host.Config?.GetInt("akka.remote.dot-netty.tcp.port") is int clusterPort and > 0 and <= IPEndPoint.MaxPort)
            Bind(new IPEndPoint(IPAddress.Loopback, clusterPort), "--cluster-port").Dispose();

        Host = await VenueHost.StartAsync(data.Database, options.Host);
        _stops.Push(Host.DisposeAsync);
        await Host.TakeInAsync(venue, stop: stop);

        try
        {
            _stops.Push(new FixGateway(listener, Host).DisposeAsync);
        }
        catch (SocketException failure)
        {
            // On Linux, another socket can take a port that is bound but not yet listening.
            throw CannotListen(Fix, "--fix-port", failure);
        }
        _isReady = true;
    }

    private async Task StartHttpAsync(IPEndPoint endPoint, CancellationToken stop)
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(endPoint));
        builder.Services.AddRoutingCore().AddSingleton<IHostLifetime, NoSignals>();
        var web = builder.Build();
        _stops.Push(web.DisposeAsync);
        web.MapGet("/health/ready", context =>
        {
            bool isReady = _isReady && !Host.Failure.IsCompleted;
            context.Response.StatusCode = isReady ? StatusCodes.Status200OK : StatusCodes.Status503ServiceUnavailable;
            return context.Response.WriteAsync(isReady ? "ready\n" : "not ready\n");
        });
        try
        {
            await web.StartAsync(stop);
        }
        catch (Exception failure) when (failure is IOException or SocketException)
        {
            throw CannotListen(endPoint, "--http-port", failure);
        }
        Http = new Uri(web.Urls.Single());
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

    private static Socket Bind(IPEndPoint endPoint, string flag)
    {
        var socket = new Socket(endPoint.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
        try
        {
            socket.Bind(endPoint);
            return socket;
        }
        catch (SocketException failure)
        {
            socket.Dispose();
            throw CannotListen(endPoint, flag, failure);
        }
    }

    private static CommandException CannotListen(IPEndPoint endPoint, string flag, Exception failure) =>
        CommandException.Failed($"Cannot listen on {endPoint}: {failure.GetBaseException().Message.TrimEnd('.')}. Choose another port with {flag}.");

    // The command line owns SIGTERM and Ctrl+C.
    private sealed class NoSignals : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
