using Exchange.Actors.Matching;
using static Exchange.Tests.Actors.Matching.Auctions.Desk;

namespace Exchange.Tests.Actors.Matching.Auctions;

[Trait(Tier.Name, Tier.Fast)]
public class AodBoundaryTests
{
    private static readonly OrderTerms Buy = Terms(Side.Buy, 100, "10"), Sell = Terms(Side.Sell, 100, "10");
    private static readonly Timestamp End = Noon + AodBook.LongestAuction;

    private readonly Recovering<AodBook> _rig = new(Create);

    [Fact]
    public void Orders_are_checked_in_the_rulebooks_order()
    {
        (OrderTerms Terms, RejectReason Reason)[] cases =
        [
            (Buy with { Quantity = default, Price = null }, RejectReason.InvalidQuantity),
            (Buy with { Price = null, Type = OrderType.Peg }, RejectReason.InvalidPrice),
            (Buy with { Type = OrderType.PostOnly }, RejectReason.InvalidType),
            (Buy with { TimeInForce = TimeInForce.Ioc }, RejectReason.InvalidDuration),
            (Buy with { Display = new Quantity(1) }, RejectReason.InvalidDisplay),
            (Buy with { MinQuantity = new Quantity(101) }, RejectReason.InvalidMinQuantity),
            (Buy with { MinQuantity = Quantity.Zero }, RejectReason.InvalidMinQuantity),
            (Buy with { ExpireAt = End }, RejectReason.InvalidExpiry),
            (Terms(Side.Buy, 1, "15.0001"), RejectReason.Tick),
            (Terms(Side.Buy, 2_000_001, "15.001"), RejectReason.Collar),
            (Terms(Side.Buy, 2_000_001, "10"), RejectReason.Consideration),
        ];
        Assert.All(cases, wrong => Assert.Equal([new Rejected(Noon, new OrderId(1), wrong.Reason)], Enter(1, wrong.Terms, Noon)));
        Assert.Equal(RejectReason.Closed, Enter(1, Buy, Today.Close).Refusal());
        _rig.Book.Checks = Checks(rules: Rules with { IsEligible = false });
        Assert.Equal(RejectReason.NotEligible, Enter(1, Buy, Noon).Refusal());
    }

    [Fact]
    public void An_order_cannot_be_amended()
    {
        Enter(1, Buy, Noon);
        Assert.Equal(RejectReason.NotAmendable, _rig.Do(book => book.Amend(new AmendOrder(new OrderId(1), default, Stamp(1)), Noon)).Refusal());
        Assert.Equal(RejectReason.UnknownOrder, _rig.Do(book => book.Amend(new AmendOrder(new OrderId(2), default, Stamp(1)), Noon)).Refusal());
    }

    [Fact]
    public void An_auction_lasts_at_most_100_ms_and_trades_at_its_end_however_late_it_is_noticed()
    {
        Cross(Noon);
        Assert.Empty(_rig.Do(book => book.Advance(End - Instant)));
        Assert.Equal(End, Assert.Single(_rig.Do(book => book.Advance(Today.Close)).OfType<Traded>()).Time);
    }

    [Fact]
    public void An_auction_that_ends_without_a_band_expires_its_own_orders_and_the_rest_get_another()
    {
        Cross(Noon);
        Enter(3, Buy with { TimeInForce = TimeInForce.Gfa }, Noon);
        var now = End + Instant;
        Assert.Equal(
            [new Cancelled(End, new OrderId(3), Buy.Quantity, CancelReason.Expired), new AuctionEnded(End), new AuctionStarted(now, now + AodBook.LongestAuction)],
            _rig.Do(book =>
            {
                book.SetQuotes(default, default, now: default);
                book.Advance(now);
                book.SetQuotes(Quote("9.95", "10.05"), default, now);
            }));
    }

    [Fact]
    public void An_auction_that_ends_at_the_close_does_not_trade()
    {
        Cross(Today.Close - AodBook.LongestAuction);
        Assert.Equal(
            [.. Enumerable.Range(1, 2).Select(id => new Cancelled(Today.Close, new OrderId(id), Buy.Quantity, CancelReason.Expired)), new AuctionEnded(Today.Close)],
            _rig.Do(book => book.Advance(Today.AuctionEnd)));
    }

    [Fact]
    public void A_halt_ends_the_auction_and_clears_its_indication()
    {
        Cross(Noon);
        Assert.Equal([new AuctionIndicated(Noon, Buy.Price, 100)], _rig.Do(book => book.Indicate(Noon)));
        object[] told = _rig.Do(book => book.CancelAll((_, _) => true, CancelReason.Halt, Noon));
        Assert.Equal([new AuctionEnded(Noon), new AuctionIndicated(Noon, null, 0)], told[2..]);
        Assert.Equal(Timestamp.Never, _rig.Book.NextDeadline);
    }

    [Fact]
    public void A_book_without_ids_waits_for_them()
    {
        var (ids, told) = (new IdLease(), new List<object>());
        var book = Create(Checks(), ids, told.Add);
        book.Enter(Order(1, Buy), Noon);
        book.Enter(Order(2, Sell), Noon);
        book.Advance(End);
        Assert.Equal(Today.Close, book.NextDeadline);
        ids.Add(new IdBlock(7, 1));
        book.Reconsider(End);
        book.Advance(Today.Close);
        Assert.Equal(new TradeId(7), Assert.Single(told.OfType<Traded>()).Id);
    }

    [Fact]
    public void A_full_book_takes_no_more()
    {
        List<object> told = [];
        var book = Create(Checks(), new IdLease(), told.Add);
        for (int id = 0; id <= AodBook.MaxOrders; id++)
            book.Enter(Order(id, Buy), Noon);
        Assert.Equal(new Rejected(Noon, new OrderId(AodBook.MaxOrders), RejectReason.BookFull), Assert.Single(told.OfType<Rejected>()));
    }

    // All-or-nothing buys of two shares meet sells whose best is for three: the sides never balance, so every such order fails in turn.
    [Theory]
    [InlineData(1, false)]
    [InlineData(2_000, true)]
    public void Minimums_that_fail_one_after_another_do_not_stop_other_orders_trading(int prices, bool reachesLimit)
    {
        AodOrder[] orders =
        [
            Resting(0, Side.Buy, 20_000, size: 2, minimum: 0), Resting(1, Side.Sell, 1, size: 2, minimum: 0), Resting(2, Side.Sell, 2, size: 3, minimum: 3),
            .. Enumerable.Range(3, 4_000).Select(id => Resting(id, Side.Buy, 10_000, size: 2, minimum: 2)),
            .. Enumerable.Range(4_003, 3_000).Select(id => Resting(id, Side.Sell, 3 + id % prices, size: 2, minimum: 2)),
        ];
        var uncrossing = Uncrossing.Of(orders, new Price(1));
        Assert.Equal(reachesLimit, uncrossing.LeftOutAllMinimums);
        Assert.Equal((orders[0], orders[1], new Quantity(2)), Assert.Single(uncrossing.Trades()));

        static AodOrder Resting(int id, Side side, long price, uint size, uint minimum) =>
            new(new OrderId(id), new MemberId((ushort)side), side, new Price(price), new Quantity(size), new Quantity(minimum));
    }

    private static AodBook Create(EntryChecks checks, IdLease ids, Action<object> tell)
    {
        var book = new AodBook(checks, ids, () => TimeSpan.FromSeconds(1), tell);
        book.SetQuotes(Quote("9.95", "10.05"), default, now: default);
        return book;
    }

    private object[] Enter(int id, OrderTerms terms, Timestamp now) => _rig.Do(book => book.Enter(Order(id, terms), now));

    private void Cross(Timestamp now)
    {
        Enter(1, Buy, now);
        Enter(2, Sell, now);
    }
}
