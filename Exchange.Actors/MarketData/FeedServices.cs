using System.Net;
using Exchange.Actors.Time;

namespace Exchange.Actors.MarketData;

/// <param name="Mic">The segment of all trades but those of Auction on Demand.</param>
/// <param name="Elapsed">The clock of heartbeats and snapshots.</param>
internal sealed record FeedServices(string Mic, string AodMic, FeedAddresses Addresses, FeedRates Rates, IClock Elapsed);

/// <summary>Where a node sends the feeds while the feed actor lives on it. Nothing is sent to an address that is left out.</summary>
/// <param name="Interface">The address of the network interface for multicast; without one, loopback.</param>
internal sealed record FeedAddresses(
    IPEndPoint? A = null, IPEndPoint? B = null, IPEndPoint? Snapshot = null, IPEndPoint? Mac = null, IPEndPoint? MacPublic = null, IPAddress? Interface = null, int Ttl = 1)
{
    public IPEndPoint[] Of(FeedKind feed) =>
        [.. (feed switch { FeedKind.RealTime => new[] { A, B }, FeedKind.Snapshot => [Snapshot], FeedKind.Mac => [Mac], _ => [MacPublic] }).OfType<IPEndPoint>()];
}

/// <summary>The <c>exchange.market-data</c> section of akka.hocon, in bytes a second.</summary>
internal sealed record FeedRates(long Feed, long Snapshot);
