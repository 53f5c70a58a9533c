using Exchange.Actors.Hosting;
using Exchange.Node.Server.Access;
using Exchange.Node.Server.Gateway;
using Exchange.Node.Server.Telemetry;
using Microsoft.Extensions.DependencyInjection;

namespace Exchange.Node.Server.Hosting;

/// <summary>The wiring of what a node runs around its actors, on top of <see cref="VenueServices"/>.</summary>
internal static class ServerServices
{
    /// <param name="feeds">The price feeds that are expected to send prices on every trading day.</param>
    public static void AddMonitoring(this IServiceCollection services, AlertSettings alerts, string[] feeds) => services
        .AddSingleton(alerts)
        .AddSingleton(from => new AlertBoard(from.Get<NodeClocks>().Venue, from.Get<NodeClocks>().Elapsed, alerts.Window))
        .AddSingleton(from => new RefusedLogons(from.Get<NodeClocks>().Venue, from.Get<ClusterNodes>().Self))
        .AddSingleton(from => ActivatorUtilities.CreateInstance<FeedMonitor>(from, [feeds]))
        .AddSingleton<SessionMonitor>().AddSingleton<HealthMonitor>().AddSingleton<RatioMonitor>().AddSingleton<AlertMonitor>()
        .AddSingleton<Readiness>().AddSingleton<NodeMetrics>();

    public static void AddGateway(this IServiceCollection services, NodeOptions options, GatewayLimits limits, LogonBackoff backoff)
    {
        services.AddSingleton(limits).AddSingleton(new PasswordCheck(backoff))
            .AddSingleton<SessionConnector>().AddSingleton<MemberGateway>();
        if (options.MemberTls is { } certificate)
            services.AddSingleton(certificate);
    }
}
