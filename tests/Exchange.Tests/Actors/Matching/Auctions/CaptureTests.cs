using Exchange.Actors.Matching;
using static Exchange.Tests.Actors.Matching.Auctions.Desk;

namespace Exchange.Tests.Actors.Matching.Auctions;

[Trait(Tier.Name, Tier.Fast)]
public class CaptureTests
{
    private static readonly NewOrder Small = Order(1, Terms(Side.Buy, 10, "10.00317"));

    private readonly Recovering<CaptureBook> _rig = new((checks, ids, tell) => new CaptureBook(checks, ids, tell));

    [Theory]
    [InlineData(1_000_000, "10")]
    [InlineData(85_000_000, "850")]
    public void A_large_cross_must_reach_the_threshold_exactly(long perEuro, string price)
    {
        _rig.Book.Checks = Checks(rules: Rules with { PerEuro = new FxRate(perEuro) });
        var order = Order(1, Terms(Side.Buy, 30_000, price));
        var cheaper = order with { Terms = order.Terms with { Price = new Price(order.Terms.Price.Value.Raw - 1) } };
        Assert.Equal(RejectReason.BelowLargeInScale, Report(cheaper, Noon, TradeKind.LargeInScale).Refusal());
        Assert.Equal(RejectReason.None, Report(order, Noon, TradeKind.LargeInScale).Refusal());
    }

    [Fact]
    public void Reports_are_taken_from_the_open_until_capture_closes()
    {
        Timestamp[] times = [Today.Open - Instant, Today.Open, Today.CaptureClose - Instant, Today.CaptureClose];
        Assert.Equal([RejectReason.Closed, RejectReason.None, RejectReason.None, RejectReason.Closed], times.Select(time => Report(Small, time).Refusal()));
    }

    [Fact]
    public void A_cross_needs_no_tick_reference_or_room_in_the_consideration_limit()
    {
        _rig.Book.Checks = Checks(reference: null);
        var order = Order(1, Terms(Side.Buy, uint.MaxValue, "99999.00001")) with { Marks = OrderMarks.Algorithmic };
        var trade = new Traded(
            Noon, new TradeId(1), order.Id, order.Id, order.Terms.Price.Value, order.Terms.Quantity, TradeKind.Vwap, null, false, order.Marks, Noon);
        Assert.Equal([new Accepted(Noon, order.Id), trade], Report(order, Noon));
    }

    [Fact]
    public void The_first_three_checks_apply_in_order()
    {
        var empty = Small with { Terms = Small.Terms with { Quantity = default } };
        Assert.Equal(RejectReason.InvalidQuantity, Report(empty, Noon).Refusal());
        Assert.Equal(RejectReason.InvalidPrice, Report(Order(1, Terms(Side.Buy, 1)), Noon).Refusal());
        Assert.Equal(RejectReason.InvalidType, Report(Small, Noon, TradeKind.Lit).Refusal());
        _rig.Book.Checks = Checks(halted: true);
        Assert.Equal(RejectReason.Halted, Report(empty, Noon).Refusal());
        Assert.Equal(RejectReason.Closed, Report(empty, Today.CaptureClose).Refusal());
        Assert.Equal(RejectReason.Member, Report(empty with { Stamp = Stamp(1, MemberRules.Blocked) }, Today.CaptureClose).Refusal());
    }

    [Theory]
    [InlineData(-1, 0, false)]
    [InlineData(60_000_000, 60_000_000, false)]
    [InlineData(60_000_001, 60_000_001, true)]
    public void A_report_is_late_after_a_minute_and_never_early(long microsecondsAgo, long recorded, bool isLate)
    {
        var cross = new NewCross(Small, new CrossTerms(TradeKind.Twap, Clear: true, new Timestamp(Noon.Raw - microsecondsAgo)));
        var trade = Assert.Single(_rig.Do(book => book.Report(cross, Noon)).OfType<Traded>());
        Assert.Equal((recorded, isLate, true), (Noon.Raw - trade.AgreedAt.Raw, trade.Flags.HasFlag(TradeFlag.Late), trade.Cleared));
    }

    private object[] Report(NewOrder order, Timestamp now, TradeKind kind = TradeKind.Vwap) =>
        _rig.Do(book => book.Report(new NewCross(order, new CrossTerms(kind, Clear: false, now)), now));
}
