using System.Net;
using System.Net.WebSockets;
using Exchange.Actors.Hosting;
using Exchange.Actors.Journal;
using Exchange.Node.Server.Access;
using Exchange.Node.Server.Admin;
using Exchange.Node.Server.Telemetry;
using Exchange.Node.Server.WebConsole;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Serilog;

namespace Exchange.Node.Server.Http;

/// <summary>A node's HTTP port. It listens from the start, and says that it is not ready until it has a venue to serve.</summary>
internal sealed class HttpServer : IAsyncDisposable
{
    public const int MaxConnections = 512;

    private static readonly TimeSpan PingEvery = TimeSpan.FromSeconds(15);

    private readonly WebApplication _web;
    private readonly Door _door;
    private readonly ConnectionLimiter _limiter = new(MaxConnections);

    public HttpServer(IPEndPoint endPoint, TokenCheck tokens, IDemoRoutes? demo = null)
    {
        _door = new Door(tokens);
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(endPoint, port => port.Use(serve => connection => HoldAsync(connection, serve))));
        builder.Services.AddRoutingCore().AddSingleton<IHostLifetime, NodeLifetime>();
        _web = builder.Build();
        _web.Use(ExplainAsync);
        if (demo is not null)
            _web.Use(ThisMachineOnly.CheckAsync);
        _web.Use(_door.AdmitAsync);
        _web.UseWebSockets(new WebSocketOptions { KeepAliveInterval = PingEvery, KeepAliveTimeout = 2 * PingEvery });
        _web.MapGet("/health/ready", context =>
        {
            bool isReady = _door.IsReady;
            context.Response.StatusCode = isReady ? StatusCodes.Status200OK : StatusCodes.Status503ServiceUnavailable;
            context.Response.ContentType = "text/plain";
            return context.Response.WriteAsync(isReady ? "ready\n" : "not ready\n");
        }).WithMetadata(Audience.Anybody);
        _web.MapGet("/metrics", ScrapeAsync).WithMetadata(Audience.Viewers);
        var description = new Lazy<JsonBody>(() => new JsonBody(ApiDescription.With(demo?.Operations ?? [])));
        _web.MapGet(ApiDescription.Path, context => description.Value.SendAsync(context)).WithMetadata(Audience.Anybody);
        new PrimaryRoutes(_door).Map(_web.MapGroup("").WithMetadata(Audience.PriceFeeds));
        new MarketRoutes(_door).Map(_web.MapGroup("").WithMetadata(Audience.Anybody));
        new AdminRoutes(_door).Map(_web);
        ConsoleRoutes.Map(_web.MapGroup("").WithMetadata(Audience.Anybody), hasTicket: demo is not null);
        demo?.Map(_web, _door);
    }

    /// <summary>Null until the node has joined its cluster.</summary>
    public NodeMetrics? Metrics { get; set; }

    public IEnumerable<RouteEndpoint> Routes => ((IEndpointRouteBuilder)_web).DataSources.SelectMany(source => source.Endpoints).OfType<RouteEndpoint>();

    public async Task<Uri> StartAsync(CancellationToken stop)
    {
        await _web.StartAsync(stop);
        return new Uri(_web.Urls.Single());
    }

    /// <param name="host">Null while the node cannot do its work.</param>
    public void Serve(VenueApi? host) => _door.Serve(host);

    public ValueTask DisposeAsync() => _web.DisposeAsync();

    private async Task HoldAsync(ConnectionContext connection, ConnectionDelegate serve)
    {
        using var place = _limiter.TryEnter(((IPEndPoint)connection.RemoteEndPoint!).Address, out _);
        if (place is null)
            return;
        await using var eviction = place.Evicted.Register(connection.Abort);
        connection.Features.Set(place);
        await serve(connection);
    }

    // A node that cannot do its work still answers, since that is when its figures are wanted most.
    private Task ScrapeAsync(HttpContext context)
    {
        var metrics = Metrics ?? throw ApiException.Unavailable("The node has not joined its cluster yet.");
        (context.Response.ContentType, context.Response.Headers.CacheControl) = (NodeMetrics.ContentType, "no-store");
        return metrics.WriteAsync(context.Response.Body, context.RequestAborted);
    }

    /// <summary>Gives every refusal a cause.</summary>
    private static async Task ExplainAsync(HttpContext context, RequestDelegate next)
    {
        try
        {
            await next(context);
            if (context.Response is { HasStarted: false, StatusCode: StatusCodes.Status404NotFound or StatusCodes.Status405MethodNotAllowed })
                throw new ApiException((HttpStatusCode)context.Response.StatusCode, $"There is no route {context.Request.Method} {context.Request.Path}.");
        }
        catch (Exception failure)
            when (failure is WebSocketException or ConnectionResetException or ConnectionAbortedException || context.RequestAborted.IsCancellationRequested)
        {
            context.Abort();
        }
        catch (Exception failure) when (!context.Response.HasStarted)
        {
            var (status, cause) = failure switch
            {
                ApiException refusal => (refusal.Status, refusal.Message),
                BadHttpRequestException bad => ((HttpStatusCode)bad.StatusCode, bad.Message),
                VenueException or ReadersBusyException => (HttpStatusCode.ServiceUnavailable, failure.Message),
                _ => (HttpStatusCode.InternalServerError, "The node could not answer; its log says why."),
            };
            if (status == HttpStatusCode.InternalServerError)
                Log.Error(failure, "{Method} {Path} failed", context.Request.Method, context.Request.Path.ToString());
            await context.AnswerAsync(new { Error = cause }, status);
        }
    }
}
