using Exchange.Actors.Matching;

namespace Exchange.Tests.Actors.Matching.Auctions;

/// <summary>Market at Close against brute force, over several days. A failure's seed replays it.</summary>
[Trait(Tier.Name, Tier.Fast)]
public class MacPropertyTests
{
    private static readonly TimeSpan LockDelay = TimeSpan.FromSeconds(160);

    private readonly Recovering<MacBook> _rig = new((checks, ids, tell) => new MacBook(checks, ids, () => LockDelay, tell));
    private readonly List<Ticket> _open = [];
    private readonly Dictionary<OrderId, PublicId> _publicIds = [];
    private readonly HashSet<long> _usedIds = [];
    private int _number;

    public static TheoryData<int> Seeds { get; } = [.. Enumerable.Range(0, 8)];

    [Theory, MemberData(nameof(Seeds))]
    public void Closings_match_as_brute_force_lose_no_share_and_recover_at_every_step(int seed)
    {
        var random = new Random(seed);
        for (int day = 0; day < 8; day++)
        {
            _rig.Book.Checks = Desk.Checks(day);
            var hours = _rig.Book.Checks.Hours;
            var (members, sizes) = (random.Pick(1, 3, 6), random.Pick(3, 500));
            for (int step = random.Next(1, 40); step > 0; step--)
            {
                Request(random, members, new Quantity((uint)random.Next(1, sizes + 1)), hours.Close + LockDelay - TimeSpan.FromSeconds(10 * step));
                foreach (var side in new[] { Side.Buy, Side.Sell })
                {
                    var expected = _open.Where(order => order.Order.Terms.Side == side).Select(order => (_publicIds[order.Id], Quantity.FromRaw(order.Open)));
                    Assert.Equal(expected, _rig.Book.Orders(side));
                }
            }
            Close(Lock(hours.Close + LockDelay), hours, ending: (seed + day) % 4);
            Assert.Empty(_open);
            Assert.Equal((0, Timestamp.Never), (_rig.Book.Count, _rig.Book.NextDeadline));
        }
    }

    private void Request(Random random, int members, Quantity size, Timestamp now)
    {
        int roll = _open.Count == 0 ? 0 : random.Next(10), at = random.Next(_open.Count);
        if (roll < 7)
        {
            int member = random.Next(members);
            var stamp = Desk.Stamp(member, member % 2 == 0 ? MemberRules.SuppressSelfClearing : MemberRules.PreventSelfTrades);
            var order = new NewOrder(new OrderId(++_number), stamp, new OrderTerms(random.Pick(Side.Buy, Side.Sell), size, null));
            _open.Add(new Ticket(order, size.Raw));
            Follow(book => book.Enter(order, now));
        }
        else if (roll < 9)
        {
            var old = _open[at];
            bool losesPriority = size.Raw > old.Open;
            _open.RemoveAt(at);
            _open.Insert(losesPriority ? _open.Count : at, old with { Open = size.Raw });
            object[] told = Follow(book => book.Amend(new AmendOrder(old.Id, new RequestId(1), old.Order.Stamp, size), now));
            Assert.Equal(losesPriority, told.OfType<MacOrderQueued>().Any());
        }
        else
        {
            var id = _open[at].Id;
            Follow(book => book.Cancel(new CancelOrder(id, new RequestId(1)), now));
            Assert.DoesNotContain(_open, order => order.Id == id);
        }
    }

    private List<Fill> Lock(Timestamp time)
    {
        var fills = NaiveAuctions.Lock(_open);
        List<object> expected = [new MacLocked(time), .. fills.Select(fill => new Paired(time, fill.Buy, fill.Sell, Quantity.FromRaw(fill.Shares)))];
        foreach (var order in _open)
        {
            long matched = fills.Where(fill => fill.Buy == order.Id || fill.Sell == order.Id).Sum(fill => fill.Shares);
            if (matched > 0)
                expected.Add(new Locked(time, order.Id, Quantity.FromRaw(matched)));
            if (matched < order.Open)
                expected.Add(new Cancelled(time, order.Id, Quantity.FromRaw(order.Open - matched), CancelReason.Imbalance));
        }
        Assert.Equal(expected, Follow(book => book.Advance(time + TimeSpan.FromSeconds(1))));
        Assert.Empty(Follow(book => book.CancelAll((_, _) => true, CancelReason.Kill, time)));
        return fills;
    }

    private void Close(List<Fill> fills, TradingHours hours, int ending)
    {
        var price = Price.Parse("10.12345");
        if (ending == 1)
            Follow(book => book.CancelAll((_, side) => side == Side.Buy, CancelReason.Halt, hours.AuctionEnd));
        else if (ending == 2)
            Follow(book => book.Advance(hours.CaptureClose));
        var trades = Follow(book => book.OnPrimary(ClosingStatus.AsScheduled, price, hours.AuctionEnd)).OfType<Traded>().ToList();
        Assert.Equal(ending is 1 or 2 ? [] : fills, trades.Select(NaiveAuctions.ToFill));
        Assert.All(trades, trade => Assert.Equal((price, TradeKind.Closing, null), (trade.Price, trade.Kind, trade.Aggressor)));
    }

    private object[] Follow(Action<MacBook> step)
    {
        object[] told = _rig.Do(step);
        foreach (object e in told)
        {
            switch (e)
            {
                case MacOrderQueued queued:
                    Assert.True(_usedIds.Add((_publicIds[queued.Order.Id] = queued.Order.PublicId).Raw));
                    break;
                case Traded trade:
                    Assert.True(_usedIds.Add(trade.Id.Raw));
                    _open.Take(trade.Buy, trade.Quantity);
                    _open.Take(trade.Sell, trade.Quantity);
                    break;
                case Cancelled cancelled:
                    _open.Take(cancelled.Id, cancelled.Quantity);
                    break;
            }
        }
        return told;
    }
}
