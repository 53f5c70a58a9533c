using Exchange.Actors.Hosting;
using Exchange.Node.Server.Admin;
using Exchange.Node.Server.Telemetry;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace Exchange.Node.Server.Http;

/// <summary>The node's services as the HTTP port sees them. The port opens before they exist, and closes after them.</summary>
internal sealed class ServedVenue : IHealthCheck
{
    private volatile Started? _node;

    public bool IsServing => _node is { Lifetime.Failure.IsCompleted: false };

    /// <exception cref="ApiException">The node is starting or stopping, or has failed.</exception>
    public IServiceProvider Services => _node is { Lifetime.Failure.IsCompleted: false } node
        ? node.Services
        : throw ApiException.Unavailable("The node is not ready. Try again, or try another node.");

    /// <param name="services">Null once the node begins to stop.</param>
    public void Serve(IServiceProvider? services) =>
        _node = services is null ? null : new(services, services.Get<NodeLifetime>(), services.Get<Readiness>());

    public Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken) =>
        Task.FromResult(_node is { Readiness.IsReady: true } ? HealthCheckResult.Healthy() : HealthCheckResult.Unhealthy());

    private sealed record Started(IServiceProvider Services, NodeLifetime Lifetime, Readiness Readiness);
}
