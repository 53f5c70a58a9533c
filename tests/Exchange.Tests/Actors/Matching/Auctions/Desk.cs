using Exchange.Actors.Matching;

namespace Exchange.Tests.Actors.Matching.Auctions;

/// <summary>A day's hours, an instrument with a reference price of 10, and requests for it.</summary>
internal static class Desk
{
    public static readonly BookRules Rules =
        new(TickTables.Find("LQB0"), Percent.Whole(10), Percent.Whole(50), FxRate.Euro, LargeInScale: Euros.Whole(300_000));

    public static readonly TradingHours Today = HoursOn(0);

    public static readonly Timestamp Noon = Today.Open + TimeSpan.FromHours(3);

    public static readonly TimeSpan Instant = TimeSpan.FromMicroseconds(1);

    public static TradingHours HoursOn(int day)
    {
        var open = Timestamp.FromUtc(new DateTime(2026, 2, 2 + day, 8, 0, 0, DateTimeKind.Utc));
        var close = open + TimeSpan.FromHours(8.5);
        return new TradingHours(open, close, close + TimeSpan.FromMinutes(5), close + TimeSpan.FromMinutes(15));
    }

    public static EntryChecks Checks(int day = 0, string reference = "10", bool halted = false, BookRules rules = null) =>
        new(rules ?? Rules, reference is null ? null : Price.Parse(reference)) { Hours = HoursOn(day), Halted = halted };

    public static MemberStamp Stamp(int member, MemberRules rules = MemberRules.None) => new(new MemberId((ushort)member), rules, Euros.Whole(20_000_000));

    public static OrderTerms Terms(Side side, uint shares, string price = null) => new(side, new Quantity(shares), price is null ? null : Price.Parse(price));

    /// <summary>Of a member that has no other order.</summary>
    public static NewOrder Order(int id, OrderTerms terms) => new(new OrderId(id), Stamp(id), terms);

    public static Quote Quote(string bid, string ask) => new(Price.Parse(bid), Price.Parse(ask));

    public static T Pick<T>(this Random random, params T[] choices) => choices[random.Next(choices.Length)];

    /// <summary>Why the request behind these events was turned down, if it was.</summary>
    public static RejectReason Refusal(this object[] events) =>
        events.Select(e => e switch { Rejected no => no.Reason, Refused no => no.Reason, _ => RejectReason.None }).LastOrDefault();
}
