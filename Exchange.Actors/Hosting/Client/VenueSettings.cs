using System.Security.Cryptography;
using Akka.Configuration;
using Exchange.Actors.Books;
using Exchange.Actors.Journal;
using Exchange.Actors.MarketData;
using Exchange.Actors.Sessions;
using Exchange.Actors.Sessions.Atp;
using Exchange.Actors.Sessions.Fix;
using Exchange.Actors.Supervisors;
using Exchange.Actors.Time;

namespace Exchange.Actors.Hosting;

/// <summary>What the actors take from the <c>exchange</c> section of akka.hocon, which gives the reason for each.</summary>
internal sealed class VenueSettings
{
    /// <param name="config">All settings, with akka.hocon behind any overrides.</param>
    /// <exception cref="VenueException">A setting breaks the rulebook.</exception>
    public VenueSettings(Config config)
    {
        var section = config.GetConfig("exchange");
        TimeSpan Span(string name) => section.GetTimeSpan(name);
        TimeSpan? SpanOrOff(string name) => section.GetString(name) == "off" ? null : Span(name);
        long Bytes(string name) => section.GetByteSize(name).GetValueOrDefault();

        Identity = new VenueIdentity(section.GetString("comp-id"), section.GetString("mic"), section.GetString("aod-mic"));
        SnapshotAfterBytes = Bytes("snapshot-after");

        // Members must not be able to foresee an auction's end, so the draw is a cryptographic one.
        Auctions = new AuctionTimes(
            Span("auctions.aod-shortest"), Span("auctions.aod-longest"), Span("auctions.lock-earliest"), Span("auctions.lock-latest"),
            RandomNumberGenerator.GetInt32);
        Primary = new PrimarySettings(SpanOrOff("primary-feed-timeout"));
        Liquidity = new LiquiditySettings(Span("presence-interval"));
        FeedRates = new FeedRates(
            Math.Max(FeedLine.BurstBytes, Bytes("market-data.feed-rate")), Math.Max(FeedLine.BurstBytes, Bytes("market-data.snapshot-rate")));
        (AtpCcps, MaxOpenOrders) = (section.GetStringList("atp-ccps"), section.GetInt("gateway.max-open-orders"));
        MaxClockDifference = SpanOrOff("max-clock-difference");
        (LongestPause, HoldAfterPause) = (Span("cluster.longest-pause"), Span("cluster.hold-after-pause"));
        WireRevision = section.GetString("cluster.wire-revision");
        var roles = config.GetStringList("akka.cluster.roles");
        Roles = new NodeRoles(roles.Contains(NodeRoles.Gateway), roles.Contains(NodeRoles.Books));
        if (Auctions.Fault is { } fault)
            throw new VenueException(fault);
    }

    public VenueIdentity Identity { get; }

    public NodeRoles Roles { get; }

    public long SnapshotAfterBytes { get; }

    public AuctionTimes Auctions { get; }

    public PrimarySettings Primary { get; }

    public LiquiditySettings Liquidity { get; }

    public FeedRates FeedRates { get; }

    public IList<string> AtpCcps { get; }

    public int MaxOpenOrders { get; }

    public TimeSpan? MaxClockDifference { get; }

    public TimeSpan LongestPause { get; }

    public TimeSpan HoldAfterPause { get; }

    public string WireRevision { get; }

    public SessionServices ForSessions(VenueDirectory directory, IClock elapsed, IClock utc, Func<ActorId, bool> isStopped) =>
        new(Identity, directory, elapsed, ProtocolOf) { MaxOpenOrders = MaxOpenOrders, Utc = utc, IsStopped = isStopped };

    private ISessionProtocol? ProtocolOf(SessionContext session) => session.Settings.Protocol switch
    {
        SessionProtocol.Fix or SessionProtocol.DropCopy => new FixProtocol(session),
        SessionProtocol.Atp => new AtpProtocol(session, AtpCcps),
        _ => null,
    };
}
