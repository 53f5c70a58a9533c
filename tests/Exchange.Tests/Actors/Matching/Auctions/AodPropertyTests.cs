using Exchange.Actors.Matching;

namespace Exchange.Tests.Actors.Matching.Auctions;

/// <summary>The Auction on Demand against brute force. A failure's seed replays it.</summary>
[Trait(Tier.Name, Tier.Fast)]
public class AodPropertyTests
{
    public static TheoryData<int> Seeds { get; } = [.. Enumerable.Range(0, 8)];

    [Theory, MemberData(nameof(Seeds))]
    public void Uncrossing_gives_the_price_and_trades_of_brute_force(int seed)
    {
        var random = new Random(seed);
        int changedByMinimums = 0;
        for (int round = 0; round < 400; round++)
        {
            var shape = new Shape(random);
            var orders = Enumerable.Range(1, random.Next(2, 28)).Select(id => shape.Order(id)).Select(order => new Ticket(order, order.Terms.Quantity.Raw)).ToList();
            var midpoint = new Price(1_000_000 + 500 * random.Next(-3, 4));
            AodOrder[] book = [.. orders.Select(order => order.Order).Select(order => new AodOrder(
                order.Id, order.Stamp.Member, order.Terms.Side, order.Terms.Price.Value, order.Terms.Quantity,
                order.Terms.MinQuantity ?? default, order.Terms.Type))];

            var (price, fills) = NaiveAuctions.Uncross(orders, midpoint.Raw);
            var uncrossing = Uncrossing.Of(book, midpoint);
            Assert.Equal((price, fills.Sum(fill => fill.Shares)), (uncrossing?.Price.Raw ?? 0, uncrossing?.Shares ?? 0));
            Assert.Equal(fills.Select(fill => (fill.Buy, fill.Sell, fill.Shares)), (uncrossing?.Trades() ?? []).Select(t => (t.Buy.Id, t.Sell.Id, t.Quantity.Raw)));
            if (Uncrossing.Of([.. book.Select(order => order with { Minimum = default })], midpoint)?.Shares != uncrossing?.Shares)
                changedByMinimums++;
        }
        Assert.InRange(changedByMinimums, 20, 400);
    }

    [Theory, MemberData(nameof(Seeds))]
    public void A_day_trades_as_brute_force_loses_no_share_and_recovers_at_every_step(int seed) => new Day(seed).Run();

    // Few prices and sizes make ties; few members make own matches.
    private sealed class Shape(Random random)
    {
        private readonly int _members = random.Pick(1, 2, 3, 6), _prices = random.Pick(1, 3, 8), _sizes = random.Pick(3, 12, 500);
        private readonly int _minimums = random.Pick(15, 50, 90);

        public Price AnyPrice() => new(1_000_000 + 1_000 * random.Next(-_prices, _prices + 1));

        public NewOrder Order(int id)
        {
            int member = random.Next(_members), size = random.Next(1, _sizes + 1);
            Quantity? minimum = random.Next(100) < _minimums ? new Quantity((uint)random.Pick(size, random.Next(1, size + 1))) : null;
            var terms = new OrderTerms(
                random.Pick(Side.Buy, Side.Sell), new Quantity((uint)size), AnyPrice(), random.Next(5) == 0 ? OrderType.Peg : OrderType.Limit,
                random.Pick(TimeInForce.Day, TimeInForce.Gfa), MinQuantity: minimum);
            return new NewOrder(new OrderId(id), Desk.Stamp(member, member % 2 == 0 ? MemberRules.SuppressSelfClearing : MemberRules.PreventSelfTrades), terms);
        }
    }

    private sealed class Day
    {
        private readonly Random _random;
        private readonly Shape _shape;
        private readonly Recovering<AodBook> _rig;
        private readonly List<Ticket> _open = [];
        private (Quote Primary, Quote Own) _quotes;
        private (long Price, long Shares) _indicated;
        private Timestamp _now = Desk.Noon;
        private Timestamp? _end;
        private int _trades;

        public Day(int seed)
        {
            _random = new Random(seed);
            _shape = new Shape(_random);
            _rig = new((checks, ids, tell) => new AodBook(checks, ids, () => TimeSpan.FromMilliseconds(10 + _now.Raw / 1000 % 90), tell))
            {
                Restore = book => book.SetQuotes(_quotes.Primary, _quotes.Own, now: default),
            };
        }

        public void Run()
        {
            for (int id = 1; id <= 400; id++)
            {
                var next = _now + TimeSpan.FromMilliseconds(_random.Next(30));
                while (_end <= next)
                    EndAuction();
                _now = next;
                Request(id);

                Follow(_rig.Do(book => book.Indicate(_now)));
                var (price, fills) = Expected();
                Assert.Equal((price, fills.Sum(fill => fill.Shares)), _indicated);
                Assert.True(_end is not null || fills.Count == 0);
                Assert.Equal(_open.Count, _rig.Book.Count);
            }
            Follow(_rig.Do(book => book.Advance(Desk.Today.Close)));
            Assert.Empty(_open);
            Assert.Equal(Timestamp.Never, _rig.Book.NextDeadline);
            Assert.InRange(_trades, 10, 400);
        }

        private void Request(int id)
        {
            int roll = _random.Next(100);
            if (roll < 65)
            {
                var order = _shape.Order(id);
                _open.Add(new Ticket(order, order.Terms.Quantity.Raw));
                Follow(_rig.Do(book => book.Enter(order, _now)), isNewOrder: true);
                Assert.NotNull(_end);
            }
            else if (roll < 82)
            {
                var (primary, own) = (AnyQuote(), AnyQuote());
                object[] told = _rig.Do(book => book.SetQuotes(primary, own, _now));
                _quotes = (primary, own);
                Follow(told);
            }
            else if (roll < 87)
            {
                // Some of these put an end of the collar among the orders' prices.
                _rig.Book.Checks = Desk.Checks(reference: _random.Pick("10", "10", "10", "9.1", "11.1"));
                Follow(_rig.Do(book => book.Reconsider(_now)));
            }
            else if (roll < 98)
            {
                var target = _open.Count > 0 ? _random.Pick([.. _open]).Id : default;
                Follow(_rig.Do(book => book.Cancel(new CancelOrder(target, new RequestId(id)), _now)));
                Assert.DoesNotContain(_open, order => order.Id == target);
            }
            else
            {
                Follow(_rig.Do(book => book.CancelAll((_, side) => side == Side.Buy, CancelReason.Kill, _now)));
                Assert.DoesNotContain(_open, order => order.IsBuy);
            }
        }

        private Quote AnyQuote() => new(AnySide(-3_000), AnySide(3_001));

        private Price? AnySide(int offset) => _random.Next(8) == 0 ? null : new Price(_shape.AnyPrice().Raw + _random.Pick(0, offset, 3 * offset, 3 * offset));

        private void EndAuction()
        {
            _now = _end.Value;
            var (price, fills) = Expected();
            object[] told = _rig.Do(book => book.Advance(_now));
            Assert.Equal(fills, told.OfType<Traded>().Select(NaiveAuctions.ToFill));
            Assert.All(told.OfType<Traded>(), t => Assert.Equal((_now, price, TradeKind.Auction, null), (t.Time, t.Price.Raw, t.Kind, t.Aggressor)));
            var goodForAuction = _open.Where(order => order.Order.Terms.TimeInForce == TimeInForce.Gfa).Select(order => order.Id).ToHashSet();
            Assert.All(told.OfType<Cancelled>(), cancelled => Assert.Contains(cancelled.Id, goodForAuction));
            Follow(told);
            Assert.DoesNotContain(_open, order => goodForAuction.Contains(order.Id));
            Assert.Equal(default, _indicated);
            _trades += fills.Count;
        }

        private (long Price, List<Fill> Fills) Expected()
        {
            if (NaiveAuctions.Band(_quotes.Primary, _quotes.Own) is not var (low, high))
                return (0, []);
            var (price, fills) = NaiveAuctions.Uncross(_open, (low + high) / 2);
            long reference = _rig.Book.Checks.Reference.Value.Raw;
            return price >= low && price <= high && Math.Abs(price - reference) * 10 <= reference ? (price, fills) : (0, []);
        }

        private void Follow(object[] told, bool isNewOrder = false)
        {
            foreach (object e in told)
            {
                switch (e)
                {
                    case Traded trade:
                        _open.Take(trade.Buy, trade.Quantity);
                        _open.Take(trade.Sell, trade.Quantity);
                        break;
                    case Cancelled cancelled:
                        _open.Take(cancelled.Id, cancelled.Quantity);
                        break;
                    case AuctionStarted started:
                        Assert.True(_end is null && (isNewOrder || Expected().Fills.Count > 0));
                        _end = started.EndsAt;
                        break;
                    case AuctionEnded:
                        _end = null;
                        break;
                    case AuctionIndicated indicated:
                        Assert.NotEqual(_indicated, _indicated = (indicated.Price?.Raw ?? 0, indicated.Shares));
                        break;
                }
            }
        }
    }
}
