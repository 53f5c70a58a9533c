using System.Runtime.InteropServices;
using Exchange.Actors.Time;

namespace Exchange.Actors.Supervisors;

/// <summary>The arithmetic of presence in one instrument. It is told each change once it has been advanced to that change's time.</summary>
internal sealed class PresenceMeter
{
    private readonly Dictionary<MemberId, Display> _displays = [];
    private readonly Dictionary<MemberId, MemberPresence> _members = [];
    private readonly List<DayPresence> _ended = [];
    private DateOnly _day;
    private Timestamp _open, _close, _end;
    private long _obliged;

    // Rises whenever what counts as quoting may have changed for every member.
    private long _version = 1;

    /// <param name="soFar">What had been measured of that time's day.</param>
    public PresenceMeter(Timestamp at, DayPresence? soFar = null)
    {
        At = at;
        Begin();
        _obliged = soFar?.Obliged ?? 0;
        foreach (var own in soFar?.Members ?? [])
            _members[own.Member] = own;
    }

    public Timestamp At { get; private set; }

    public Conditions Conditions { get; private set; } = Conditions.None;

    public Quote Reference { get; private set; }

    public DayPresence Today => new(
        _day, At >= _close, _obliged,
        Enumerable.Range(1, DateTime.DaysInMonth(_day.Year, _day.Month)).Count(day => Conditions.Calendar.On(_day.AddDays(day - _day.Day)).Hours is not null),
        Conditions.Scheme.Time, [.. _members.Values.OrderBy(own => own.Member.Value)]);

    public void Set(Conditions conditions)
    {
        Conditions = conditions;
        _version++;
        ReadHours();
    }

    public void Set(Quote reference)
    {
        Reference = reference;
        _version++;
    }

    /// <param name="shares">How many more the member displays at the price; below zero for fewer.</param>
    public void Show(MemberId member, Side side, Price price, long shares)
    {
        if (!_displays.TryGetValue(member, out var display))
            _displays[member] = display = new Display();
        var levels = side == Side.Buy ? display.Bids : display.Offers;
        if ((levels[price] = levels.GetValueOrDefault(price) + shares) == 0)
            levels.Remove(price);
        display.Version = 0;
    }

    /// <summary>A time that has passed changes nothing.</summary>
    public void AdvanceTo(Timestamp time)
    {
        while (At < time)
        {
            var next = Sooner(Sooner(Timestamp.Min(time, _end), _open), _close);
            foreach (var exemption in Conditions.Exemptions)
                next = Sooner(next, exemption.Until);
            if (Conditions.IsTrading && At >= _open && At < _close && Reference is ({ } bid, { } ask) && !IsExempt(null))
                Count(next.Raw - At.Raw, bid, ask);
            At = next;
            if (At == _end)
            {
                _ended.Add(Today);
                Begin();
            }
        }
    }

    /// <summary>The days that have ended since this was last called.</summary>
    public DayPresence[] TakeEnded()
    {
        DayPresence[] ended = [.. _ended];
        _ended.Clear();
        return ended;
    }

    private Timestamp Sooner(Timestamp next, Timestamp boundary) => boundary > At ? Timestamp.Min(next, boundary) : next;

    private void Begin()
    {
        _day = TradingDay.Of(At);
        (_end, _obliged) = (TradingDay.End(_day), 0);
        _members.Clear();
        ReadHours();
    }

    private void ReadHours() => (_open, _close, _, _) = Conditions.Calendar.HoursOn(_day).GetValueOrDefault();

    private bool IsExempt(MemberId? member)
    {
        foreach (var exemption in Conditions.Exemptions)
        {
            if (exemption.Member == member && exemption.Until > At)
                return true;
        }
        return false;
    }

    private void Count(long span, Price bid, Price ask)
    {
        _obliged += span;
        foreach (var exemption in Conditions.Exemptions)
        {
            if (exemption.Member is { } member && exemption.Until > At)
                Own(member).Exempt += span;
        }

        foreach (var provider in Conditions.Providers)
            Own(provider).ProviderObliged += IsExempt(provider) ? 0 : span;

        foreach (var (member, display) in _displays)
        {
            if (display.Version != _version)
                Judge(display, bid, ask);
            if (!(display.HasSize || display.IsTwoWay) || IsExempt(member))
                continue;
            ref var own = ref Own(member);
            own.TwoWay += display.IsTwoWay ? span : 0;
            own.Quoted += display.HasSize ? span : 0;
            own.ProviderQuoted += display.HasSize && Array.IndexOf(Conditions.Providers, member) >= 0 ? span : 0;
        }
    }

    private ref MemberPresence Own(MemberId member)
    {
        ref var own = ref CollectionsMarshal.GetValueRefOrAddDefault(_members, member, out _);
        own.Member = member;
        return ref own;
    }

    private void Judge(Display display, Price bid, Price ask)
    {
        long hundred = Percent.Hundred.Raw, spread = Conditions.Scheme.Spread.Raw;
        var bids = Total(display.Bids, (Int128)bid.Raw * (hundred - spread), Int128.MaxValue);
        var offers = Total(display.Offers, 0, (Int128)ask.Raw * (hundred + spread));
        var (fewer, more) = (Math.Min(bids.Shares, offers.Shares), Math.Max(bids.Shares, offers.Shares));

        // Both sides of the comparison are in 10^-8 of the currency.
        display.HasSize = fewer > 0 && Int128.Min(bids.Value, offers.Value) * 1000 >= (Int128)Conditions.Scheme.Size.Raw * Conditions.PerEuro.Raw;
        display.IsTwoWay = fewer > 0 && 2 * fewer >= more;
        display.Version = _version;
    }

    // The bounds are prices times a hundred per cent, so that nothing is rounded.
    private static (long Shares, Int128 Value) Total(Dictionary<Price, long> levels, Int128 lowest, Int128 highest)
    {
        (long Shares, Int128 Value) total = default;
        foreach (var (price, shares) in levels)
        {
            var scaled = (Int128)price.Raw * Percent.Hundred.Raw;
            if (scaled >= lowest && scaled <= highest)
                total = (total.Shares + shares, total.Value + (Int128)price.Raw * shares);
        }
        return total;
    }

    private sealed class Display
    {
        public Dictionary<Price, long> Bids { get; } = [];
        public Dictionary<Price, long> Offers { get; } = [];
        public long Version { get; set; }
        public bool HasSize { get; set; }
        public bool IsTwoWay { get; set; }
    }
}
