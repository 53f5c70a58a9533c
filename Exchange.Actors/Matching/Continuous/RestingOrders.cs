namespace Exchange.Actors.Matching;

/// <summary>The state of a continuous book. It knows no trading rule: matching and recovery both change it.</summary>
internal sealed class RestingOrders
{
    private readonly Pool<QueuedOrder> _orders = new();
    private readonly Pool<LevelPage> _pages = new();
    private readonly OrderIndex _index = new();
    private readonly ExpiryHeap _gtd;
    private readonly Ladder[] _ladders;
    private int _incoming;

    public RestingOrders()
    {
        _gtd = new ExpiryHeap(_orders);
        _ladders = [new Ladder(Side.Buy, _pages, _orders), new Ladder(Side.Sell, _pages, _orders)];
    }

    public int Count => _index.Count;

    /// <summary>The last rank given out. An order's rank is its time priority.</summary>
    public long LastRank { get; set; }

    /// <summary>Day orders all expire together, so they need no place in the heap.</summary>
    public bool HasDayOrders => Count > _gtd.Count;

    public int SoonestGtd => _gtd.Soonest;

    public ref QueuedOrder this[int slot] => ref _orders[slot];

    /// <summary>Indexes by side, since a branch on the side would often be mispredicted.</summary>
    public Ladder LadderOf(Side side) => _ladders[side - Side.Buy];

    public ref Level LevelAt(int level) => ref _pages.At(level);

    public Price? Best(Side side) => LadderOf(side) is { Best: not 0 } ladder ? ladder.PriceOf(ladder.Best) : null;

    /// <summary>The order's slot, or 0.</summary>
    public int Find(OrderId id) => _index.Find(id);

    /// <summary>The slots of one side, best price first and then in lit queue order. The book must not change meanwhile.</summary>
    public IEnumerable<int> Slots(Side side)
    {
        var ladder = LadderOf(side);
        for (int level = ladder.Best; level != 0; level = ladder.Behind(level))
        {
            for (int slot = LevelAt(level).Lit.First; slot != 0; slot = _orders[slot].Lit.Next)
                yield return slot;
        }
    }

    /// <summary>A copy of all slots: bids, then offers.</summary>
    public int[] Slots() => [.. Slots(Side.Buy), .. Slots(Side.Sell)];

    /// <summary>
    /// The slot in which an incoming order is built, and stays if it rests. A processor stalls on copying a struct
    /// whose fields it has only just written, and such copies would be half of an order's cost.
    /// </summary>
    public ref RestingOrder Incoming()
    {
        if (_incoming == 0)
            _incoming = _orders.Rent();
        return ref _orders[_incoming].Order;
    }

    public void AddIncoming()
    {
        int slot = _incoming;
        _incoming = 0;
        ref var queued = ref _orders[slot];
        _index.Add(queued.Order.Id, slot);
        queued.LitRank = queued.Order.Rank;
        Enqueue(ref queued, slot);
        if (queued.Order.TimeInForce == TimeInForce.Gtd)
            _gtd.Add(slot);
    }

    public void Add(in RestingOrder order)
    {
        Incoming() = order;
        AddIncoming();
    }

    public void Remove(int slot)
    {
        ref var queued = ref _orders[slot];
        Dequeue(ref queued);
        if (queued.Order.TimeInForce == TimeInForce.Gtd)
            _gtd.Remove(slot);
        _index.Remove(queued.Order.Id);
        _orders.Return(slot);
    }

    /// <summary>An iceberg whose peak is used up keeps its place, showing nothing, until it is refreshed.</summary>
    public void Fill(int slot, Quantity quantity, TradeKind kind)
    {
        ref var order = ref _orders[slot].Order;
        order.Leaves -= quantity;
        if (kind == TradeKind.Lit)
            order.Shown -= quantity;
        if (order.Leaves.IsZero)
            Remove(slot);
    }

    public void Refresh(int slot, in Refreshed peak)
    {
        ref var queued = ref _orders[slot];
        ref var queue = ref LevelAt(queued.Level).Lit;
        _orders.Unlink<LitQueue>(ref queue, ref queued);
        queued.Order.Shown = peak.Shown;
        queued.Order.PublicId = peak.PublicId;
        queued.LitRank = peak.Rank;
        _orders.Link<LitQueue>(ref queue, ref queued, slot);
    }

    /// <summary>A reduction comes out of the hidden part first. Any other amendment takes the order out of the book.</summary>
    public void Amend(int slot, in Amended amended)
    {
        if (!amended.KeepsPriority)
        {
            Remove(slot);
            return;
        }
        ref var order = ref _orders[slot].Order;
        order.Quantity = amended.Quantity;
        order.Leaves = amended.Leaves;
        order.Display = amended.Display;
        order.Marks = amended.Marks;
        order.Shown = Quantity.Min(order.Shown, Peak(order));
    }

    public void Reprice(int slot, Price price)
    {
        ref var queued = ref _orders[slot];
        Dequeue(ref queued);
        queued.Order.Price = price;
        Enqueue(ref queued, slot);
    }

    public void SetExpiry(int slot, Timestamp time)
    {
        _gtd.Remove(slot);
        _orders[slot].Order.ExpireAt = time;
        _gtd.Add(slot);
    }

    /// <summary>The most that an order shows.</summary>
    public static Quantity Peak(in RestingOrder order) => order.IsIceberg ? Quantity.Min(order.Display, order.Leaves) : order.Leaves;

    private void Enqueue(ref QueuedOrder queued, int slot)
    {
        queued.Level = LadderOf(queued.Order.Side).Occupy(queued.Order.Price);
        ref var level = ref LevelAt(queued.Level);
        _orders.Link<LitQueue>(ref level.Lit, ref queued, slot);
        if (queued.Order.IsIceberg)
            _orders.Link<HiddenQueue>(ref level.Hidden, ref queued, slot);
    }

    private void Dequeue(ref QueuedOrder queued)
    {
        ref var level = ref LevelAt(queued.Level);
        _orders.Unlink<LitQueue>(ref level.Lit, ref queued);
        if (queued.Order.IsIceberg)
            _orders.Unlink<HiddenQueue>(ref level.Hidden, ref queued);
        LadderOf(queued.Order.Side).Vacate(queued.Level, level.Lit.First);
    }
}
