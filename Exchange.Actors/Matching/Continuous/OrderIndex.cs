using System.Numerics;
using System.Runtime.CompilerServices;

namespace Exchange.Actors.Matching;

/// <summary>Order id to pool slot: an open-addressed table that is at most half full and leaves no tombstones.</summary>
internal sealed class OrderIndex
{
    private const int InitialSize = 8;

    private Entry[] _entries = new Entry[InitialSize];
    private int _shift = 64 - BitOperations.Log2(InitialSize);

    public int Count { get; private set; }

    /// <summary>The order's slot, or 0.</summary>
    public int Find(OrderId id) => _entries[Probe(id.Raw)].Slot;

    public void Add(OrderId id, int slot)
    {
        // A small table is kept sparser still: that costs little memory and makes a second probe rare.
        if (++Count > _entries.Length >> (_entries.Length < 4096 ? 3 : 1))
            Grow();
        ref var entry = ref _entries[Probe(id.Raw)];
        if (entry.Slot != 0)
            throw new InvalidOperationException($"Order {id} is in the book already.");
        entry = new Entry(id.Raw, slot);
    }

    public void Remove(OrderId id)
    {
        var entries = _entries;
        int mask = entries.Length - 1;
        int hole = Probe(id.Raw);

        // Pull back each later entry that could no longer be reached across the hole.
        for (int i = (hole + 1) & mask; entries[i].Slot != 0; i = (i + 1) & mask)
        {
            if (((i - Home(entries[i].Id)) & mask) >= ((i - hole) & mask))
            {
                entries[hole] = entries[i];
                hole = i;
            }
        }
        entries[hole] = default;
        Count--;
    }

    private int Home(long id) => (int)(((ulong)id * 0x9E3779B97F4A7C15) >> _shift);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Probe(long id)
    {
        var entries = _entries;
        int i = Home(id);
        while (entries[i].Slot != 0 && entries[i].Id != id)
            i = (i + 1) & (entries.Length - 1);
        return i;
    }

    private void Grow()
    {
        var old = _entries;
        _entries = new Entry[old.Length * 2];
        _shift--;
        foreach (var entry in old)
        {
            if (entry.Slot != 0)
                _entries[Probe(entry.Id)] = entry;
        }
    }

    private readonly record struct Entry(long Id, int Slot);
}
