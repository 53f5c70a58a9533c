using Exchange.Actors.Journal;
using Exchange.Contracts.Atp;

namespace Exchange.Actors.Sessions.Atp;

/// <summary>ATP's order fields as our own types. Capacities, marks and qualifiers have the same numbers in both.</summary>
internal static class AtpOrderFields
{
    private const AtpMarks KnownMarks = AtpMarks.LiquidityProvision | AtpMarks.Algorithmic | AtpMarks.DirectAccess;

    private static readonly string[] Accounts = [.. Enumerable.Range(0, 256).Select(number => number == 1 ? "H" : $"C:{number}")];

    public static (ActorKind Book, OrderType Type)? Read(AtpOrderType type) => type switch
    {
        AtpOrderType.Limit => (ActorKind.Continuous, OrderType.Limit),
        AtpOrderType.PostOnly => (ActorKind.Continuous, OrderType.PostOnly),
        AtpOrderType.PostOnlyCancelReplace => (ActorKind.Continuous, OrderType.Pocr),
        AtpOrderType.AuctionLimit => (ActorKind.Aod, OrderType.Limit),
        AtpOrderType.AuctionMidpoint => (ActorKind.Aod, OrderType.Peg),
        AtpOrderType.MarketAtClose => (ActorKind.Mac, OrderType.Limit),
        _ => null,
    };

    public static TimeInForce? Read(AtpTimeInForce duration) => duration switch
    {
        AtpTimeInForce.Day => TimeInForce.Day,
        AtpTimeInForce.FillOrKill => TimeInForce.Fok,
        AtpTimeInForce.ImmediateOrCancel => TimeInForce.Ioc,
        AtpTimeInForce.GoodForAuction => TimeInForce.Gfa,
        _ => null,
    };

    public static (TradeKind Kind, bool Clear)? Read(AtpCaptureType type) => type switch
    {
        AtpCaptureType.LargeInScale or AtpCaptureType.LargeInScaleUncleared => (TradeKind.LargeInScale, type == AtpCaptureType.LargeInScale),
        AtpCaptureType.Vwap or AtpCaptureType.VwapUncleared => (TradeKind.Vwap, type == AtpCaptureType.Vwap),
        AtpCaptureType.Twap or AtpCaptureType.TwapUncleared => (TradeKind.Twap, type == AtpCaptureType.Twap),
        _ => null,
    };

    public static Quantity? OrNone(this Quantity quantity) => quantity.IsZero ? null : quantity;

    public static Price? OrNone(this Price price) => price.Raw == 0 ? null : price;

    public static bool Fits(this Price price, ActorKind book) => book == ActorKind.Mac ? price.Raw == 0 : price.IsValid;

    public static bool AreWellFormed(this in AtpParties parties)
    {
        var (first, second, third) = parties;
        return IsKnown(first) && IsKnown(second) && IsKnown(third) && !Clash(first, second) && !Clash(first, third) && !Clash(second, third);

        static bool IsKnown(AtpParty party) => party is { Role: <= AtpRole.InvestmentDecision, Qualifier: <= AtpQualifier.Person };
        static bool Clash(AtpParty one, AtpParty other) => one.Role == other.Role && one.Role != AtpRole.None;
    }

    public static OrderDetails DetailsOf(AtpCapacity capacity, byte account, AtpMarks marks, in AtpParties parties) => new(
        (Capacity)capacity, Accounts[account], (OrderMarks)(marks & KnownMarks),
        parties.Find(AtpRole.Client), parties.Find(AtpRole.InvestmentDecision), parties.Find(AtpRole.ExecutionDecision));

    /// <summary>A zero keeps what the order has.</summary>
    public static DetailsChange? ChangeOf(AtpCapacity capacity, AtpMarks marks, in AtpParties parties) =>
        (capacity, marks & KnownMarks, parties) == default ? null : new DetailsChange(
            capacity == AtpCapacity.Unchanged ? null : (Capacity)capacity, (marks & KnownMarks) == 0 ? null : (OrderMarks)(marks & KnownMarks),
            parties.Find(AtpRole.Client), parties.Find(AtpRole.InvestmentDecision), parties.Find(AtpRole.ExecutionDecision));

    private static Party? Find(this in AtpParties parties, AtpRole role)
    {
        var party = parties.First.Role == role ? parties.First : parties.Second.Role == role ? parties.Second : parties.Third;
        return party.Role == role ? new Party(party.ShortCode, (PartyQualifier)party.Qualifier) : null;
    }
}
