using Exchange.Actors.Matching;
using static Exchange.Tests.Actors.Matching.Auctions.Desk;

namespace Exchange.Tests.Actors.Matching.Auctions;

[Trait(Tier.Name, Tier.Fast)]
public class MacBoundaryTests
{
    private static readonly OrderTerms Buy = Terms(Side.Buy, 300), Sell = Terms(Side.Sell, 100);
    private static readonly Timestamp LockAt = Today.Close + TimeSpan.FromSeconds(160), GiveUpAt = Today.AuctionEnd + TimeSpan.FromSeconds(60);
    private static readonly Price Closing = Price.Parse("10.123");

    private readonly Recovering<MacBook> _rig;
    private TimeSpan _delay = LockAt - Today.Close;

    public MacBoundaryTests() => _rig = new((checks, ids, tell) => new MacBook(checks, ids, () => _delay, tell));

    [Fact]
    public void An_order_has_no_price_and_is_valued_at_the_reference()
    {
        Assert.Equal([new Rejected(Noon, new OrderId(1), RejectReason.UnwantedPrice)], Enter(1, Terms(Side.Buy, 1, "10"), Noon));
        Assert.Equal(RejectReason.InvalidDuration, Enter(1, Buy with { TimeInForce = TimeInForce.Gfa }, Noon).Refusal());
        Assert.Equal(RejectReason.Consideration, Enter(1, Terms(Side.Buy, 2_000_001), Noon).Refusal());
        Assert.Equal(RejectReason.None, Enter(1, Terms(Side.Buy, 2_000_000), Noon).Refusal());
        Assert.Equal(RejectReason.Consideration, Amend(new Quantity(2_000_001), null, Noon).Refusal());
        _rig.Book.Checks = Checks(rules: Rules with { IsEligible = false });
        Assert.Equal(RejectReason.NotEligible, Enter(2, Buy, Noon).Refusal());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_answer_to_an_order_depends_on_its_time_and_not_on_earlier_orders(bool isFirst)
    {
        (Timestamp Time, RejectReason Reason)[] cases =
        [
            (Today.Open - Instant, RejectReason.Closed), (Today.Open, RejectReason.None), (LockAt - Instant, RejectReason.None),
            (LockAt, RejectReason.Locked), (GiveUpAt - Instant, RejectReason.Locked), (GiveUpAt, RejectReason.Closed),
        ];
        foreach (var (id, (time, reason)) in cases.Index())
            Assert.Equal(reason, (isFirst ? new MacBoundaryTests() : this).Enter(id, Buy, time).Refusal());
    }

    [Fact]
    public void The_lock_comes_before_the_end_of_the_primarys_auction_and_follows_a_change_of_hours()
    {
        _delay = TimeSpan.FromHours(1);
        Enter(1, Buy, Today.Open);
        Assert.Equal(Today.AuctionEnd - Instant, _rig.Book.NextDeadline);
        _rig.Book.Checks = new EntryChecks(Rules, Closing) { Hours = Today with { Close = Noon, AuctionEnd = Noon + TimeSpan.FromMinutes(5) } };
        _rig.Do(book => book.Advance(Today.Open));
        Assert.Equal(_rig.Book.Checks.Hours.AuctionEnd - Instant, _rig.Book.NextDeadline);
    }

    [Fact]
    public void After_the_lock_only_a_capacity_with_all_three_codes_is_taken()
    {
        Cross();
        _rig.Do(book => book.Advance(LockAt));
        var full = new DetailsChange(Capacity.Agency, null, new Party(0), new Party(1001), new Party(1002));
        DetailsChange[] partial = [null, full with { Capacity = null }, full with { Client = null }, full with { Decider = null }, full with { Executor = null }];
        Assert.All(partial, details => Assert.Equal(RejectReason.Locked, Amend(null, details, LockAt).Refusal()));
        Assert.Equal(RejectReason.Locked, Amend(new Quantity(299), full, LockAt).Refusal());
        Assert.Equal(RejectReason.Locked, _rig.Do(book => book.Cancel(new CancelOrder(new OrderId(1), default), LockAt)).Refusal());
        foreach (var quantity in new[] { Sell.Quantity, Buy.Quantity })
            Assert.Equal([new Amended(LockAt, new OrderId(1), default, null, Buy.Quantity, Sell.Quantity, default, default, true)], Amend(quantity, full, LockAt));
        Assert.Equal(Sell.Quantity, Assert.Single(Primary(ClosingStatus.AsScheduled, GiveUpAt - Instant).OfType<Traded>()).Quantity);
    }

    [Fact]
    public void A_closing_price_counts_from_the_close_and_locks_the_book_at_once()
    {
        Cross();
        Assert.Empty(Primary(ClosingStatus.AsScheduled, Today.Close - Instant));
        Type[] expected = [typeof(MacLocked), typeof(Paired), typeof(Locked), typeof(Cancelled), typeof(Locked), typeof(Traded), typeof(MacFinished)];
        Assert.Equal(expected, Primary(ClosingStatus.AsScheduled, Today.Close).Select(e => e.GetType()));
        Assert.Empty(Primary(ClosingStatus.AsScheduled, Today.Close));
        Assert.Equal(RejectReason.Closed, Enter(3, Buy, Today.Close).Refusal());
    }

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    public void Bad_news_closes_the_book_for_that_day_alone(int orders)
    {
        if (orders > 0)
            Cross();
        Assert.Equal(Enumerable.Repeat(CancelReason.ClosingAuction, orders), Primary(ClosingStatus.Delayed, Noon).OfType<Cancelled>().Select(e => e.Reason));
        Assert.Equal(RejectReason.Closed, Enter(3, Buy, Noon).Refusal());
        _rig.Book.Checks = Checks(day: 1);
        Assert.Equal(RejectReason.None, Enter(4, Buy, HoursOn(1).Open).Refusal());
    }

    [Fact]
    public void A_day_that_was_missed_ends_by_its_own_times()
    {
        Cross();
        _rig.Book.Checks = Checks(day: 3);
        Assert.Equal(
            [(LockAt, CancelReason.Imbalance), (GiveUpAt, CancelReason.ClosingAuction), (GiveUpAt, CancelReason.ClosingAuction)],
            _rig.Do(book => book.Advance(HoursOn(3).Open)).OfType<Cancelled>().Select(e => (e.Time, e.Reason)));
        Assert.Equal(RejectReason.None, Enter(3, Buy, HoursOn(3).Open).Refusal());
    }

    private object[] Enter(int id, OrderTerms terms, Timestamp now)
    {
        _rig.Do(book => book.Advance(now));
        return _rig.Do(book => book.Enter(Order(id, terms), now));
    }

    private object[] Amend(Quantity? quantity, DetailsChange details, Timestamp now) =>
        _rig.Do(book => book.Amend(new AmendOrder(new OrderId(1), default, Stamp(1), quantity, Details: details), now));

    private object[] Primary(ClosingStatus status, Timestamp now) => _rig.Do(book => book.OnPrimary(status, Closing, now));

    private void Cross()
    {
        Enter(1, Buy, Noon);
        Enter(2, Sell, Noon);
    }
}
