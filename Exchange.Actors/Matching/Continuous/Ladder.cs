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
    private readonly List<PageRef> _sorted = [];
    private readonly PageRef[] _recent = [.. Enumerable.Repeat(new PageRef(NoPage, 0), RecentPages)];
    private int _sweepAt = 8;
    private int _bestPage;

    // An upper bound on the best price times the sign, so most passive orders are ruled out without reading a page.
    private long _ceiling = long.MinValue;

    // The greatest common divisor of all prices so far. It soon settles on the tick, and holds through any change of band or table.
    private long _step;

    public int Best => _bestPage == 0 ? 0 : Highest(_bestPage, pages[_bestPage].Used);

    public Price PriceOf(int level) => new(SignedPrice(level) * _sign);

    /// <summary>Can an opposite order with this limit trade at the best price?</summary>
    public bool Reaches(Price limit) => _ceiling >= limit.Raw * _sign && (_ceiling = Best is not 0 and var best ? SignedPrice(best) : long.MinValue) >= limit.Raw * _sign;

    /// <summary>Is this a level, and can an opposite order with this limit trade there?</summary>
    public bool Reaches(int level, Price limit) => level != 0 && SignedPrice(level) >= limit.Raw * _sign;

    /// <summary>The next level with orders, away from the best.</summary>
    public int Behind(int level)
    {
        int page = level >> LevelPage.Bits;
        if ((pages[page].Used & (Bit(level) - 1)) is not 0 and var lower)
            return Highest(page, lower);
        for (int at = PlaceOf(pages[page].Number) - 1; at >= 0; at--)
        {
            if (pages[_sorted[at].Slot].Used is not 0 and var used)
                return Highest(_sorted[at].Slot, used);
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

    /// <summary>Marks a level empty if its queue's first slot is now 0. It uses a mask, as a branch would be mispredicted.</summary>
    public void Vacate(int level, int firstLeft = 0)
    {
        if ((pages[level >> LevelPage.Bits].Used &= ~((ulong)((uint)(firstLeft - 1) >> 31) << level)) == 0 && level >> LevelPage.Bits == _bestPage)
            DropEmptyBest();
    }

    // A shift takes only the last six bits of its count.
    private static ulong Bit(int level) => 1UL << level;

    private static int Highest(int page, ulong used) => (page << LevelPage.Bits) | BitOperations.Log2(used);

    private long SignedPrice(int level) => ((pages[level >> LevelPage.Bits].Number << LevelPage.Bits) + (level & (LevelPage.Size - 1))) * _step;

    private int PlaceOf(long number) => _sorted.BinarySearch(new PageRef(number, 0));

    private PageRef FindOrAdd(long number)
    {
        if (PlaceOf(number) is >= 0 and var at)
            return _sorted[at];
        if (_sorted.Count >= _sweepAt)
            DropAllEmpty();
        var page = new PageRef(number, pages.Rent());
        pages[page.Slot].Number = number;
        _sorted.Insert(~PlaceOf(number), page);
        _bestPage = _sorted[^1].Slot;
        return page;
    }

    private void DropEmptyBest()
    {
        while (_sorted.Count > 0 && TryDrop(_sorted[^1]))
            _sorted.RemoveAt(_sorted.Count - 1);
        _bestPage = _sorted.Count == 0 ? 0 : _sorted[^1].Slot;
    }

    private void DropAllEmpty()
    {
        int kept = 0;
        for (int at = 0; at < _sorted.Count; at++)
        {
            if (!TryDrop(_sorted[at]))
                _sorted[kept++] = _sorted[at];
        }
        _sorted.RemoveRange(kept, _sorted.Count - kept);
        _sweepAt = Math.Max(_sweepAt, 2 * kept);
    }

    private bool TryDrop(PageRef page)
    {
        if (pages[page.Slot].Used != 0)
            return false;
        _recent[page.Number & (RecentPages - 1)] = new PageRef(NoPage, 0);
        pages.Return(page.Slot);
        return true;
    }

    // Rebuilds the ladder on a step that divides this price. The step at least halves each time, so this is rare.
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

    private readonly record struct PageRef(long Number, int Slot) : IComparable<PageRef>
    {
        public int CompareTo(PageRef other) => Number.CompareTo(other.Number);
    }
}
