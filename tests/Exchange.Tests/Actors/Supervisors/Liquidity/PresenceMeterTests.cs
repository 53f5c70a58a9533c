using Exchange.Actors.Supervisors;
using Exchange.Actors.Time;
using static Exchange.Tests.Support.VenueSteps;

namespace Exchange.Tests.Actors.Supervisors.Liquidity;

[Trait(Tier.Name, Tier.Fast)]
public sealed class PresenceMeterTests
{
    private const long Second = 1_000_000;

    private static readonly MemberId[] Members = [new(1), new(2), new(3)];
    private static readonly MemberId?[] Scopes = [null, .. Members];
    private static readonly MarketCalendar ShortDays = new(new DayHours(new(9, 0), new(10, 0), new(10, 5)), []);

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Random_days_measure_as_a_count_of_every_second_does(int seed)
    {
        var random = new Random(seed);
        var meter = new PresenceMeter(At("03-05 04:00"));
        var world = new World();
        var totals = new List<MemberPresence>();
        foreach (string date in new[] { "03-05", "03-06", "03-07", "03-09" })
        {
            var (obliged, counted) = (0L, Members.Select(member => new MemberPresence(member)).ToArray());
            var (open, close) = date == "03-07" ? default : (At($"{date} 09:00"), At($"{date} 10:00"));
            for (var now = At($"{date} 08:50"); now < At($"{date} 10:10"); now += TimeSpan.FromSeconds(1))
            {
                while (random.Next(8) == 0)
                {
                    meter.AdvanceTo(now);
                    world.Change(random, now, meter);
                }
                if (now >= open && now < close && world.Count(now, counted))
                    obliged += Second;
            }

            meter.AdvanceTo(TradingDay.End(TradingDay.Of(At($"{date} 09:00"))));
            var day = meter.TakeEnded()[^1];
            Assert.Equal((obliged, 22, true), (day.Obliged, day.TradingDays, day.IsOver));
            Assert.Equal(counted, Members.Select(member => day.Members.FirstOrDefault(own => own.Member == member, new MemberPresence(member))));
            totals.AddRange(counted);
        }

        Assert.Contains(totals, own => own.ProviderQuoted > 0 && own.ProviderQuoted < own.Quoted && own.TwoWay > 0 && own.Exempt > 0);
    }

    // The rule as it reads, in decimals.
    private sealed class World
    {
        private readonly List<(MemberId Member, Side Side, decimal Price, long Shares)> _orders = [];
        private Conditions _conditions = Conditions.None;
        private Quote _quote;

        public void Change(Random random, Timestamp now, PresenceMeter meter)
        {
            decimal Near(int cents) => (cents + random.Next(-4, 5)) / 100m;
            int kind = random.Next(12);
            if (kind == 0)
            {
                meter.Set(_conditions = new Conditions(
                    random.Next(8) > 0, ShortDays, new FxRate(random.Next(8, 12) * 100_000),
                    new Scheme(Euros.Whole(5000), new Percent(random.Next(9, 12) * 10), Percent.Whole(50)),
                    [.. Members.Where(_ => random.Next(2) == 0)],
                    [.. Scopes.Where(_ => random.Next(4) == 0).Select(who => new Exemption(who, now + TimeSpan.FromSeconds(random.Next(90))))]));
            }
            else if (kind < 3)
            {
                meter.Set(_quote = new Quote(random.Next(10) == 0 ? null : PriceOf(Near(1000)), random.Next(10) == 0 ? null : PriceOf(Near(1000))));
            }
            else if (random.Next(40) < _orders.Count)
            {
                var gone = _orders[random.Next(_orders.Count)];
                _orders.Remove(gone);
                meter.Show(gone.Member, gone.Side, PriceOf(gone.Price), -gone.Shares);
            }
            else
            {
                var side = random.Next(2) == 0 ? Side.Buy : Side.Sell;
                _orders.Add((Members[random.Next(3)], side, Near(side == Side.Buy ? 993 : 1007), random.Next(1, 6) * 100));
                meter.Show(_orders[^1].Member, side, PriceOf(_orders[^1].Price), _orders[^1].Shares);
            }
        }

        public bool Count(Timestamp now, MemberPresence[] counted)
        {
            bool IsExempt(MemberId? who) => _conditions.Exemptions.Any(exemption => exemption.Member == who && now < exemption.Until);
            if (!_conditions.IsTrading || _quote is not ({ } bid, { } ask) || IsExempt(null))
                return false;
            decimal spread = _conditions.Scheme.Spread.ToDecimal() / 100, size = _conditions.Scheme.Size.ToDecimal() * _conditions.PerEuro.ToDecimal();
            foreach (ref var own in counted.AsSpan())
            {
                var member = own.Member;
                if (IsExempt(member))
                {
                    own.Exempt += Second;
                    continue;
                }
                var bids = _orders.FindAll(order => order.Member == member && order.Side == Side.Buy && order.Price >= bid.ToDecimal() * (1 - spread));
                var offers = _orders.FindAll(order => order.Member == member && order.Side == Side.Sell && order.Price <= ask.ToDecimal() * (1 + spread));
                bool hasSize = new[] { bids, offers }.All(side => side.Sum(order => order.Price * order.Shares) >= size), isProvider = _conditions.Providers.Contains(member);
                decimal[] shares = [bids.Sum(order => order.Shares), offers.Sum(order => order.Shares)];
                own.Quoted += hasSize ? Second : 0;
                own.TwoWay += shares.Min() > 0 && shares.Min() >= shares.Max() / 2 ? Second : 0;
                own.ProviderObliged += isProvider ? Second : 0;
                own.ProviderQuoted += isProvider && hasSize ? Second : 0;
            }
            return true;
        }

        private static Price PriceOf(decimal price) => new((long)(price * Price.Scale));
    }
}
