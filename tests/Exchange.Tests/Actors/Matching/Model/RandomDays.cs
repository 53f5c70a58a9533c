using Exchange.Actors.Matching;

namespace Exchange.Tests.Actors.Matching;

/// <summary>Several days in the life of a book, the same for the same seed. It does for the book what its owner must: expiry, ids, the turn of the day.</summary>
internal sealed class RandomDays
{
    private const int Days = 5;
    private const int RequestsPerDay = 400;

    private readonly Random _random;
    private readonly Listing _listing;
    private readonly RandomRequests _requests;
    private Market _market;
    private Timestamp _now;
    private uint _nextId;

    public RandomDays(int seed)
    {
        _random = new Random(seed);
        _listing = Listing.All[seed % Listing.All.Length];
        _requests = new RandomRequests(_random, _listing);
        _market = FirstMarket = new Market(_listing.RulesOn(0), Reference: null, HoursOn(0));
        Leader = new FastBook(FirstMarket);
    }

    public Market FirstMarket { get; }

    /// <summary>The book that the steps are made for. Each step must be run on it before the next is taken.</summary>
    public FastBook Leader { get; }

    public IEnumerable<Step> Steps() => Enumerable.Range(0, Days).SelectMany(Day).Select(command => new Step(_now, command));

    private static TradingHours HoursOn(int day)
    {
        var open = Timestamp.FromUtc(new DateTime(2026, 2, 2 + day, 8, 0, 0, DateTimeKind.Utc));
        return new TradingHours(open, open + TimeSpan.FromHours(8));
    }

    private IEnumerable<object> Day(int day)
    {
        _now = HoursOn(day).Open - TimeSpan.FromMinutes(3);
        yield return new ExpireDue();
        yield return _market = _market with { Rules = _listing.RulesOn(day), Hours = HoursOn(day) };
        yield return new ReturnIds();
        _nextId = 1;
        foreach (object block in Lease())
            yield return block;
        yield return new RoundOrders();
        yield return new RenumberOrders();

        // Whole minutes, so that requests arrive exactly at the open, at expiries and at the close.
        while (_now < _market.Hours.Close + TimeSpan.FromMinutes(3))
        {
            _now += TimeSpan.FromMinutes(_random.Next(RequestsPerDay) == 0 ? 90 : _random.Next(3));
            if (Leader.Book.NextDeadline <= _now || _random.Next(50) == 0)
                yield return new ExpireDue();
            foreach (object command in MarketNews().Concat(Lease()))
                yield return command;
            yield return _requests.Next(_market, _now, Leader.Orders);
        }
    }

    private IEnumerable<object> MarketNews()
    {
        int roll = _random.Next(RequestsPerDay);
        if (_market.Halted && roll < 100)
        {
            yield return _market = _market with { Halted = false };
        }
        else if (roll < (_market.Reference is null ? 40 : 6))
        {
            long start = Price.Parse(_listing.Reference).Raw;
            yield return _market = _market with { Reference = new Price(start + _random.Next(-3, 4) * start * _listing.Collar / 600) };
        }
        else if (roll == 100)
        {
            // Halts that spare the orders let amendments meet a halt too.
            yield return _market = _market with { Halted = true, Suspended = !_market.Suspended };
            if (_random.Next(3) == 0)
                yield return new WithdrawOrders(new SessionId(1), default, CancelReason.Halt);
        }
    }

    // Small blocks with gaps between them, and never many more ids than the book asks for.
    private IEnumerable<object> Lease()
    {
        while (Leader.Ids.Available < Leader.Book.IdsNeeded)
        {
            var block = new IdBlock(_nextId, (uint)_random.Next(1, 40));
            _nextId += block.Count + (uint)_random.Next(3);
            yield return block;
        }
    }
}
