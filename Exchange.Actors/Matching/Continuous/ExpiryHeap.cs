namespace Exchange.Actors.Matching;

/// <summary>The GTD orders, soonest expiry first and then oldest first. Each order knows its place, so it can leave from the middle.</summary>
internal sealed class ExpiryHeap(Pool<QueuedOrder> orders)
{
    private readonly List<int> _heap = [];

    public int Count => _heap.Count;

    /// <summary>The slot of the order that expires next, or 0.</summary>
    public int Soonest => _heap.Count > 0 ? _heap[0] : 0;

    public void Add(int slot)
    {
        _heap.Add(slot);
        Settle(_heap.Count - 1, slot);
    }

    public void Remove(int slot)
    {
        int last = _heap[^1];
        _heap.RemoveAt(_heap.Count - 1);
        if (last != slot)
            Settle(orders[slot].ExpiryPlace, last);
    }

    private void Settle(int place, int slot)
    {
        while (place > 0 && Before(slot, _heap[(place - 1) / 2]))
        {
            Put(place, _heap[(place - 1) / 2]);
            place = (place - 1) / 2;
        }
        for (int child = 2 * place + 1; child < _heap.Count; child = 2 * place + 1)
        {
            if (child + 1 < _heap.Count && Before(_heap[child + 1], _heap[child]))
                child++;
            if (!Before(_heap[child], slot))
                break;
            Put(place, _heap[child]);
            place = child;
        }
        Put(place, slot);
    }

    private void Put(int place, int slot)
    {
        _heap[place] = slot;
        orders[slot].ExpiryPlace = place;
    }

    private bool Before(int a, int b)
    {
        ref var first = ref orders[a].Order;
        ref var second = ref orders[b].Order;
        return first.ExpireAt != second.ExpireAt ? first.ExpireAt < second.ExpireAt : first.Rank < second.Rank;
    }
}
