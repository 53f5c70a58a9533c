namespace Exchange.Actors.Matching;

/// <summary>The state of a continuous book. It knows no trading rule: <see cref="ContinuousBook"/> decides, and recovery applies events.</summary>
internal sealed class RestingOrders
{
    private readonly Pool<QueuedOrder> _orders = new();
    private readonly OrderIndex _index = new();
    private readonly ExpiryHeap _gtd;
    private readonly Ladder[] _ladders;

    public RestingOrders()
    {
        _gtd = new ExpiryHeap(_orders);
        var pages = new Pool<LevelPage>();
        _ladders = [new Ladder(Side.Buy, pages, _orders), new Ladder(Side.Sell, pages, _orders)];
    }

    public int Count => _index.Count;

    /// <summary>The latest place in time given out.</summary>
    public long LastRank { get; set; }

    /// <summary>Day orders all expire together, so they need no place in the heap.</summary>
    public bool HasDayOrders => Count > _gtd.Count;

    public int SoonestGtd => _gtd.Soonest;

    public ref QueuedOrder this[int slot] => ref _orders[slot];

    /// <summary>An index, since no processor can foresee the side of the next order.</summary>
    public Ladder LadderOf(Side side) => _ladders[side - Side.Buy];

    public Price? Best(Side side) => LadderOf(side) is { Best: not 0 } ladder ? ladder.PriceOf(ladder.Best) : null;

    /// <summary>The order's slot, or 0.</summary>
    public int Find(OrderId id) => _index.Find(id);

    /// <summary>The slots of one side, best price first and then in lit queue order. The book must not change meanwhile.</summary>
    public IEnumerable<int> Slots(Side side)
    {
        var ladder = LadderOf(side);
        for (int level = ladder.Best; level != 0; level = ladder.Behind(level))
        {
            for (int slot = ladder[level].Lit.First; slot != 0; slot = _orders[slot].Lit.Next)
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
        ref var queue = ref LadderOf(queued.Order.Side)[queued.Level].Lit;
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
        var ladder = LadderOf(queued.Order.Side);
        queued.Level = ladder.Occupy(queued.Order.Price);
        ref var level = ref ladder[queued.Level];
        _orders.Link<LitQueue>(ref level.Lit, slot);
        if (queued.Order.IsIceberg)
            _orders.Link<HiddenQueue>(ref level.Hidden, slot);
    }

    private void Dequeue(int slot)
    {
        ref var queued = ref _orders[slot];
        var ladder = LadderOf(queued.Order.Side);
        ref var level = ref ladder[queued.Level];
        _orders.Unlink<LitQueue>(ref level.Lit, slot);
        if (queued.Order.IsIceberg)
            _orders.Unlink<HiddenQueue>(ref level.Hidden, slot);
        if (level.Lit.First == 0)
            ladder.Vacate(queued.Level);
    }
}
