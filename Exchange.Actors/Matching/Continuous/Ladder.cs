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
    // Keys rise towards the best price on both sides, so buying and selling share one code path.
    private readonly long _sign = side == Side.Buy ? 1 : -1;
    private long[] _keys = new long[4];
    private int[] _slots = new int[4];

    /// <summary>The number of levels, empty ones included.</summary>
    public int Count { get; private set; }

    /// <summary>The slot of the level at a depth, 0 being the best.</summary>
    public int At(int depth) => _slots[Count - 1 - depth];

    /// <summary>Is there a level at this depth, and can an opposite order with this limit trade there?</summary>
    public bool Reaches(int depth, Price limit) => depth < Count && _keys[Count - 1 - depth] >= limit.Raw * _sign;

    public int FindOrAdd(Price price)
    {
        long key = price.Raw * _sign;
        int at = Position(key);
        if (at < Count && _keys[at] == key)
            return _slots[at];

        if (Count == _keys.Length)
        {
            MakeRoom();
            at = Position(key);
        }
        int slot = levels.Rent();
        levels[slot] = new Level { Price = price };
        _keys.AsSpan(at, Count - at).CopyTo(_keys.AsSpan(at + 1));
        _slots.AsSpan(at, Count - at).CopyTo(_slots.AsSpan(at + 1));
        _keys[at] = key;
        _slots[at] = slot;
        Count++;
        return slot;
    }

    /// <summary>To be called when a level has lost its last order.</summary>
    public void DropEmptyBest()
    {
        while (Count > 0 && levels[_slots[Count - 1]].IsEmpty)
            levels.Return(_slots[--Count]);
    }

    // The first place whose key is not below this one. Each step is arithmetic, not a branch to mispredict.
    private int Position(long key)
    {
        var keys = _keys;
        int low = 0, length = Count;
        if (length == 0)
            return 0;
        while (length > 1)
        {
            int half = length >> 1;
            low += half & (int)((keys[low + half - 1] - key) >> 63);
            length -= half;
        }
        return low + (keys[low] < key ? 1 : 0);
    }

    private void MakeRoom()
    {
        int kept = 0;
        for (int i = 0; i < Count; i++)
        {
            if (levels[_slots[i]].IsEmpty)
            {
                levels.Return(_slots[i]);
                continue;
            }
            _keys[kept] = _keys[i];
            _slots[kept++] = _slots[i];
        }
        Count = kept;
        if (kept > _keys.Length / 4)
        {
            Array.Resize(ref _keys, _keys.Length * 2);
            Array.Resize(ref _slots, _keys.Length);
        }
    }
}
