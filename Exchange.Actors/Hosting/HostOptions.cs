using Akka.Configuration;
using Exchange.Actors.MarketData;
using Exchange.Actors.Time;

namespace Exchange.Actors.Hosting;

/// <param name="Config">Settings that override akka.hocon.</param>
/// <param name="StartAt">Venue time at the very first start; later starts keep the offset.</param>
/// <param name="Clock">Replaces the venue's own clock, for scenarios and tests.</param>
/// <param name="Elapsed">Replaces the clock of heartbeats and rate limits, for tests.</param>
internal sealed record HostOptions(Config? Config = null, Timestamp? StartAt = null, int Speed = 1, IClock? Clock = null, IClock? Elapsed = null)
{
    /// <summary>Nodes through which to join, each as host:port. They need a shared database.</summary>
    public IReadOnlyList<string> Seeds { get; init; } = [];

    public ClusterTls? Tls { get; init; }

    public FeedAddresses Feeds { get; init; } = new();
}
