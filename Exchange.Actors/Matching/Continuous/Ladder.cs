using System.Numerics;
using System.Runtime.CompilerServices;

namespace Exchange.Actors.Matching;

/// <summary>
/// One side's price levels, found by arithmetic: a price's key is its number of steps, and the key names a page and a place in it.
/// Only pages that have had orders exist.
/// </summary>
internal sealed class Ladder(Side side, Pool<LevelPage> pages, Pool<QueuedOrder> orders)
{
    private const int RecentPages = 16;
    private const long NoPage = long.MinValue;

    // Keys rise towards the best price on both sides, so buying and selling share one code path.
    private readonly long _sign = side == Side.Buy ? 1 : -1;

    // Sorted with the best last. A page that empties stays for reuse, unless it is the best.
    private readonly List<Rung> _rungs = [];
    private readonly Rung[] _recent = [.. Enumerable.Repeat(new Rung(NoPage, 0), RecentPages)];
    private int _sweepAt = 8;
    private int _bestPage;

    // No less than the best price times the sign. An order that does not reach this needs no look at the pages.
    private long _ceiling = long.MinValue;

    // The greatest common divisor of all prices so far. It soon settles on the tick, and holds through any change of band or table.
    private long _step;

    public int Best => _bestPage == 0 ? 0 : Highest(_bestPage, pages[_bestPage].Used);

    public Price PriceOf(int level) => new(Height(level) * _sign);

    /// <summary>Can an opposite order with this limit trade at the best price?</summary>
    public bool Reaches(Price limit) => _ceiling >= limit.Raw * _sign && (_ceiling = Best is not 0 and var best ? Height(best) : long.MinValue) >= limit.Raw * _sign;

    /// <summary>Is this a level, and can an opposite order with this limit trade there?</summary>
    public bool Reaches(int level, Price limit) => level != 0 && Height(level) >= limit.Raw * _sign;

    /// <summary>The next level with orders, away from the best.</summary>
    public int Behind(int level)
    {
        int page = level >> LevelPage.Bits;
        if ((pages[page].Used & (Bit(level) - 1)) is not 0 and var lower)
            return Highest(page, lower);
        for (int at = PlaceOf(pages[page].Number) - 1; at >= 0; at--)
        {
            if (pages[_rungs[at].Slot].Used is not 0 and var used)
                return Highest(_rungs[at].Slot, used);
        }
        return 0;
    }

    /// <summary>The level for an order that is about to be linked in.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Occupy(Price price)
    {
        long key = _step == 0 ? 0 : price.Raw / _step;
        if (key * _step != price.Raw)
            key = price.Raw / Refine(price);
        key *= _sign;
        _ceiling = Math.Max(_ceiling, price.Raw * _sign);

        long number = key >> LevelPage.Bits;
        ref var recent = ref _recent[number & (RecentPages - 1)];
        if (recent.Number != number)
            recent = FindOrAdd(number);
        int level = (recent.Slot << LevelPage.Bits) | (int)(key & (LevelPage.Size - 1));
        pages[recent.Slot].Used |= Bit(level);
        return level;
    }

    /// <summary>To be called when a level has lost an order. It is arithmetic, since nobody can foresee whether that was its last.</summary>
    public void Vacate(int level, int firstLeft = 0)
    {
        if ((pages[level >> LevelPage.Bits].Used &= ~((ulong)((uint)(firstLeft - 1) >> 31) << level)) == 0 && level >> LevelPage.Bits == _bestPage)
            DropEmptyBest();
    }

    // A shift takes only the last six bits of its count.
    private static ulong Bit(int level) => 1UL << level;

    private static int Highest(int page, ulong used) => (page << LevelPage.Bits) | BitOperations.Log2(used);

    private long Height(int level) => ((pages[level >> LevelPage.Bits].Number << LevelPage.Bits) + (level & (LevelPage.Size - 1))) * _step;

    private int PlaceOf(long number) => _rungs.BinarySearch(new Rung(number, 0));

    private Rung FindOrAdd(long number)
    {
        if (PlaceOf(number) is >= 0 and var at)
            return _rungs[at];
        if (_rungs.Count >= _sweepAt)
            DropAllEmpty();
        var rung = new Rung(number, pages.Rent());
        pages[rung.Slot].Number = number;
        _rungs.Insert(~PlaceOf(number), rung);
        _bestPage = _rungs[^1].Slot;
        return rung;
    }

    private void DropEmptyBest()
    {
        while (_rungs.Count > 0 && TryDrop(_rungs[^1]))
            _rungs.RemoveAt(_rungs.Count - 1);
        _bestPage = _rungs.Count == 0 ? 0 : _rungs[^1].Slot;
    }

    private void DropAllEmpty()
    {
        int kept = 0;
        for (int at = 0; at < _rungs.Count; at++)
        {
            if (!TryDrop(_rungs[at]))
                _rungs[kept++] = _rungs[at];
        }
        _rungs.RemoveRange(kept, _rungs.Count - kept);
        _sweepAt = Math.Max(_sweepAt, 2 * kept);
    }

    private bool TryDrop(Rung rung)
    {
        if (pages[rung.Slot].Used != 0)
            return false;
        _recent[rung.Number & (RecentPages - 1)] = new Rung(NoPage, 0);
        pages.Return(rung.Slot);
        return true;
    }

    // Each time at least halves the step, so it happens a few times in a book's life.
    private long Refine(Price price)
    {
        var levels = new List<(Price Price, Level Queues)>();
        for (; Best is not 0 and var level; Vacate(level))
        {
            levels.Add((PriceOf(level), pages.At(level)));
            pages.At(level) = default;
        }
        _step = (long)BigInteger.GreatestCommonDivisor(_step, price.Raw);
        levels.Reverse();
        foreach (var (at, queues) in levels)
        {
            int level = Occupy(at);
            pages.At(level) = queues;
            for (int slot = queues.Lit.First; slot != 0; slot = orders[slot].Lit.Next)
                orders[slot].Level = level;
        }
        return _step;
    }

    private readonly record struct Rung(long Number, int Slot) : IComparable<Rung>
    {
        public int CompareTo(Rung other) => Number.CompareTo(other.Number);
    }
}
