using System.Net;
using System.Net.WebSockets;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using Exchange.Actors.Hosting;
using Exchange.Actors.Journal;
using Exchange.Node.Server.Access;
using Exchange.Node.Server.Admin;
using Exchange.Node.Server.Telemetry;
using Exchange.Node.Server.WebConsole;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Diagnostics.HealthChecks;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Hosting;
using Microsoft.OpenApi;
using Serilog;

namespace Exchange.Node.Server.Http;

/// <summary>A node's HTTP port. It listens from the start, and says that it is not ready until it has a venue to serve.</summary>
internal sealed class HttpServer : IAsyncDisposable
{
    public const int MaxConnections = 512;

    private const string Text = "text/plain";

    private static readonly TimeSpan PingEvery = TimeSpan.FromSeconds(15);

    private readonly WebApplication _web;
    private readonly ConnectionLimiter _limiter = new(MaxConnections);

    public HttpServer(IPEndPoint endPoint, TokenCheck tokens, IDemoRoutes? demo = null)
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
            kestrel.Listen(endPoint, port => port.Use(serve => connection => LimitAsync(connection, serve))));
        builder.Services.AddRoutingCore().AddSingleton<IHostLifetime, NodeLifetime>();
        builder.Services.AddHealthChecks().AddCheck("venue", Venue);

        // These JSON options shape only the document's schemas. Answers are written with JsonText.Options.
        builder.Services.AddOpenApi(ApiDescription.Configure).ConfigureHttpJsonOptions(json =>
        {
            json.SerializerOptions.PropertyNamingPolicy = JsonText.Options.PropertyNamingPolicy;
            json.SerializerOptions.NumberHandling = JsonNumberHandling.Strict;
        });
        _web = builder.Build();
        _web.Use(HandleErrorsAsync);
        if (demo is not null)
            _web.Use(LoopbackOnly.CheckAsync);
        _web.Use(new TokenAuthorization(tokens).InvokeAsync);
        _web.UseWebSockets(new WebSocketOptions { KeepAliveInterval = PingEvery, KeepAliveTimeout = 2 * PingEvery });
        MapNodeRoutes();
        new PrimaryRoutes(Venue).Map(_web.MapGroup("").WithMetadata(RequiredRole.PriceFeed));
        new MarketRoutes(Venue).Map(_web.MapGroup("").WithMetadata(RequiredRole.None));
        new AdminRoutes(Venue).Map(_web);
        ConsoleRoutes.Map(_web.MapGroup("").WithMetadata(RequiredRole.None), hasTicket: demo is not null);
        demo?.Map(_web, Venue);
    }

    public ServedVenue Venue { get; } = new();

    /// <summary>Null until the node has joined its cluster.</summary>
    public NodeMetrics? Metrics { get; set; }

    public IEnumerable<RouteEndpoint> Routes => ((IEndpointRouteBuilder)_web).DataSources.SelectMany(source => source.Endpoints).OfType<RouteEndpoint>();

    public async Task<Uri> StartAsync(CancellationToken stop)
    {
        await _web.StartAsync(stop);
        return new Uri(_web.Urls.Single());
    }

    public ValueTask DisposeAsync() => _web.DisposeAsync();

    private void MapNodeRoutes()
    {
        var health = new HealthCheckOptions { ResponseWriter = WriteHealthAsync, AllowCachingResponses = true };
        _web.MapHealthChecks("/health/ready", health).WithMetadata(RequiredRole.None, new HttpMethodMetadata([HttpMethods.Get]))
            .Describe("node", "Say whether the node can do its work.")
            .Answers(200, "Ready.", typeof(string), Text).Answers(503, "Not ready.", typeof(string), Text);
        _web.MapGet("/metrics", ScrapeAsync).WithMetadata(RequiredRole.Viewer)
            .Describe("node", "Give this node's metrics.")
            .Answers(200, "In Prometheus's text format.", typeof(string), Text).Refuses(503);

        // MapOpenApi would generate the document again for every request, and anybody may ask for it.
        var document = new Lazy<Task<JsonBody>>(GenerateDocumentAsync);
        _web.MapGet("/openapi.json", async context => await (await document.Value).SendAsync(context))
            .WithMetadata(RequiredRole.None)
            .Describe("node", "Describe the API.").Answers(200, "This document.", typeof(JsonObject));
    }

    private async Task<JsonBody> GenerateDocumentAsync()
    {
        var document = await _web.Services.GetRequiredKeyedService<IOpenApiDocumentProvider>("v1").GetOpenApiDocumentAsync();
        return new JsonBody(JsonElement.Parse(await document.SerializeAsJsonAsync(OpenApiSpecVersion.OpenApi3_1)));
    }

    private static Task WriteHealthAsync(HttpContext context, HealthReport report)
    {
        context.Response.ContentType = Text;
        return context.Response.WriteAsync(report.Status == HealthStatus.Healthy ? "ready\n" : "not ready\n");
    }

    private async Task LimitAsync(ConnectionContext connection, ConnectionDelegate serve)
    {
        using var slot = _limiter.TryEnter(((IPEndPoint)connection.RemoteEndPoint!).Address, out _);
        if (slot is null)
            return;
        await using var eviction = slot.Evicted.Register(connection.Abort);
        connection.Features.Set(slot);
        await serve(connection);
    }

    // A node that cannot do its work still answers, since that is when its figures are wanted most.
    private Task ScrapeAsync(HttpContext context)
    {
        var metrics = Metrics ?? throw ApiException.Unavailable("The node has not joined its cluster yet.");
        (context.Response.ContentType, context.Response.Headers.CacheControl) = (NodeMetrics.ContentType, "no-store");
        return metrics.WriteAsync(context.Response.Body, context.RequestAborted);
    }

    /// <summary>Middleware that turns every failure into a status and a JSON body with its cause.</summary>
    private static async Task HandleErrorsAsync(HttpContext context, RequestDelegate next)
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
            await context.AnswerAsync(new ErrorJson(cause), status);
        }
    }
}
