namespace Exchange.Actors.Matching;

/// <summary>The state of a continuous book. It knows no trading rule: <see cref="ContinuousBook"/> decides, and recovery applies events.</summary>
internal sealed class RestingOrders
{
    private readonly Pool<QueuedOrder> _orders = new();
    private readonly Pool<Level> _levels = new();
    private readonly OrderIndex _index = new();
    private readonly ExpiryHeap _gtd;
    private readonly Ladder _bids;
    private readonly Ladder _offers;

    public RestingOrders()
    {
        _gtd = new ExpiryHeap(_orders);
        _bids = new Ladder(Side.Buy, _levels);
        _offers = new Ladder(Side.Sell, _levels);
    }

    public int Count => _index.Count;

    /// <summary>The latest place in time given out.</summary>
    public long LastRank { get; set; }

    /// <summary>Day orders all expire together, so they need no place in the heap.</summary>
    public bool HasDayOrders => Count > _gtd.Count;

    public int SoonestGtd => _gtd.Soonest;

    public ref QueuedOrder this[int slot] => ref _orders[slot];

    public Ladder LadderOf(Side side) => side == Side.Buy ? _bids : _offers;

    public ref Level LevelAt(Ladder ladder, int depth) => ref _levels[ladder.At(depth)];

    public Price? Best(Side side) => LadderOf(side) is { Count: > 0 } ladder ? LevelAt(ladder, 0).Price : null;

    /// <summary>The order's slot, or 0.</summary>
    public int Find(OrderId id) => _index.Find(id);

    /// <summary>The slots of one side, best price first and then in lit queue order. The book must not change meanwhile.</summary>
    public IEnumerable<int> Slots(Side side)
    {
        var ladder = LadderOf(side);
        for (int depth = 0; depth < ladder.Count; depth++)
        {
            for (int slot = LevelAt(ladder, depth).Lit.First; slot != 0; slot = _orders[slot].Lit.Next)
                yield return slot;
        }
    }

    /// <summary>A copy of all slots: bids, then offers.</summary>
    public int[] Slots() => [.. Slots(Side.Buy), .. Slots(Side.Sell)];

    public void Add(in RestingOrder order)
    {
        int slot = _orders.Rent();
        _index.Add(order.Id, slot);
        ref var queued = ref _orders[slot];
        queued.Order = order;
        queued.LitRank = order.Rank;
        Enqueue(slot);
        if (order.TimeInForce == TimeInForce.Gtd)
            _gtd.Add(slot);
    }

    public void Remove(int slot)
    {
        ref var order = ref _orders[slot].Order;
        Dequeue(slot);
        if (order.TimeInForce == TimeInForce.Gtd)
            _gtd.Remove(slot);
        _index.Remove(order.Id);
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
        ref var queue = ref _levels[queued.Level].Lit;
        _orders.Unlink<LitQueue>(ref queue, slot);
        queued.Order.Shown = peak.Shown;
        queued.Order.PublicId = peak.PublicId;
        queued.LitRank = peak.Rank;
        _orders.Link<LitQueue>(ref queue, slot);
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
        Dequeue(slot);
        _orders[slot].Order.Price = price;
        Enqueue(slot);
    }

    /// <summary>The most that an order shows.</summary>
    public static Quantity Peak(in RestingOrder order) => order.IsIceberg ? Quantity.Min(order.Display, order.Leaves) : order.Leaves;

    private void Enqueue(int slot)
    {
        ref var queued = ref _orders[slot];
        queued.Level = LadderOf(queued.Order.Side).FindOrAdd(queued.Order.Price);
        ref var level = ref _levels[queued.Level];
        _orders.Link<LitQueue>(ref level.Lit, slot);
        if (queued.Order.IsIceberg)
            _orders.Link<HiddenQueue>(ref level.Hidden, slot);
    }

    private void Dequeue(int slot)
    {
        ref var queued = ref _orders[slot];
        ref var level = ref _levels[queued.Level];
        _orders.Unlink<LitQueue>(ref level.Lit, slot);
        if (queued.Order.IsIceberg)
            _orders.Unlink<HiddenQueue>(ref level.Hidden, slot);
        if (level.IsEmpty)
            LadderOf(queued.Order.Side).DropEmptyBest();
    }
}
