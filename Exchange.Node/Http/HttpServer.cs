using System.Net;
using Exchange.Actors.Hosting;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Exchange.Node.Http;

/// <summary>A node's HTTP port. It listens from the start, and says that it is not ready until it has a venue to serve.</summary>
internal sealed class HttpServer : IAsyncDisposable
{
    private readonly WebApplication _web;
    private readonly AccessToken[] _tokens;
    private volatile VenueHost? _host;

    public HttpServer(IPEndPoint endPoint, IEnumerable<AccessToken> tokens)
    {
        _tokens = [.. tokens];
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(endPoint));
        builder.Services.AddRoutingCore().AddSingleton<IHostLifetime, NoSignals>();
        _web = builder.Build();
        _web.MapGet("/health/ready", context =>
        {
            bool isReady = Ready is not null;
            context.Response.StatusCode = isReady ? StatusCodes.Status200OK : StatusCodes.Status503ServiceUnavailable;
            return context.Response.WriteAsync(isReady ? "ready\n" : "not ready\n");
        });
    }

    private VenueHost? Ready => _host is { Failure.IsCompleted: false } host ? host : null;

    public async Task<Uri> StartAsync(CancellationToken stop)
    {
        await _web.StartAsync(stop);
        return new Uri(_web.Urls.Single());
    }

    /// <param name="host">Null while the node cannot do its work.</param>
    public void Serve(VenueHost? host) => _host = host;

    public ValueTask DisposeAsync() => _web.DisposeAsync();

    // The command line owns SIGTERM and Ctrl+C.
    private sealed class NoSignals : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
