using Akka.Configuration;

namespace Exchange.Node.Server.Gateway;

/// <summary>The <c>exchange.gateway</c> section of akka.hocon.</summary>
internal sealed record GatewayLimits(long MaxBacklogBytes, TimeSpan LogonTimeout, int MaxConnections, int MaxWaitingLogons)
{
    public static GatewayLimits From(Config settings) => new(
        settings.GetByteSize("gateway.max-backlog").GetValueOrDefault(),
        settings.GetTimeSpan("gateway.logon-timeout"),
        settings.GetInt("gateway.max-connections"),
        settings.GetInt("gateway.max-waiting-logons"));
}
