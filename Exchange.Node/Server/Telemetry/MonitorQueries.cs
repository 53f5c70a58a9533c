using Exchange.Actors.Hosting;

namespace Exchange.Node.Server.Telemetry;

internal static class MonitorQueries
{
    public const string ActorName = "monitor";

    /// <summary>Asks every node's <see cref="AlertMonitor"/>, which needs neither the database nor a shard. One that does not answer gives null.</summary>
    public static Task<T?[]> AskMonitorsAsync<T>(this ClusterNodes nodes, object query, CancellationToken stop)
        where T : class => nodes.AskEachAsync<T>(ActorName, query, stop);
}
