namespace Exchange.Actors.Matching;

/// <summary>The ends of a linked queue of pooled orders.</summary>
internal struct QueueEnds
{
    public int First;
    public int Last;
}

/// <summary>The orders at one price: all of them by the time of their lit part, and the icebergs again by their original time.</summary>
internal struct Level
{
    public Price Price;
    public QueueEnds Lit;
    public QueueEnds Hidden;

    public readonly bool IsEmpty => Lit.First == 0;
}

/// <summary>
/// One side's price levels, sorted with the best last, where nearly all the changes are.
/// A level that empties below the best stays for reuse, which keeps a cancel constant in time; the best is never empty.
/// </summary>
internal sealed class Ladder(Side side, Pool<Level> levels)
{
    /// <summary>Most orders arrive within this many levels of the best, where stepping beats both bisecting and a block copy.</summary>
    private const int Near = 32;

    // Keys rise towards the best price on both sides, so buying and selling share one code path.
    private readonly long _sign = side == Side.Buy ? 1 : -1;
    private Rung[] _rungs = new Rung[4];

    /// <summary>The number of levels, empty ones included.</summary>
    public int Count { get; private set; }

    /// <summary>The slot of the level at a depth, 0 being the best.</summary>
    public int At(int depth) => _rungs[Count - 1 - depth].Slot;

    /// <summary>Is there a level at this depth, and can an opposite order with this limit trade there?</summary>
    public bool Reaches(int depth, Price limit) => depth < Count && _rungs[Count - 1 - depth].Key >= limit.Raw * _sign;

    public int FindOrAdd(Price price)
    {
        if (Count == _rungs.Length)
            MakeRoom();
        var rungs = _rungs;
        long key = price.Raw * _sign;
        int at = PlaceAbove(key);
        if (at > 0 && rungs[at - 1].Key == key)
            return rungs[at - 1].Slot;

        if (Count - at > Near)
        {
            Array.Copy(rungs, at, rungs, at + 1, Count - at);
        }
        else
        {
            for (int i = Count; i > at; i--)
                rungs[i] = rungs[i - 1];
        }
        int slot = levels.Rent();
        levels[slot] = new Level { Price = price };
        rungs[at] = new Rung(key, slot);
        Count++;
        return slot;
    }

    /// <summary>To be called when a level has lost its last order.</summary>
    public void DropEmptyBest()
    {
        while (Count > 0 && levels[At(0)].IsEmpty)
            levels.Return(_rungs[--Count].Slot);
    }

    // The first place whose key is above this one.
    private int PlaceAbove(long key)
    {
        var rungs = _rungs;
        int low = 0, high = Count;
        if (high <= Near || rungs[high - Near].Key <= key)
        {
            while (high > 0 && rungs[high - 1].Key > key)
                high--;
            return high;
        }
        while (low < high)
        {
            int middle = (low + high) >>> 1;
            (low, high) = rungs[middle].Key > key ? (low, middle) : (middle + 1, high);
        }
        return high;
    }

    private void MakeRoom()
    {
        int kept = 0;
        foreach (var rung in _rungs)
        {
            if (levels[rung.Slot].IsEmpty)
                levels.Return(rung.Slot);
            else
                _rungs[kept++] = rung;
        }
        Count = kept;
        if (kept > _rungs.Length / 4)
            Array.Resize(ref _rungs, _rungs.Length * 2);
    }

    private readonly record struct Rung(long Key, int Slot);
}
