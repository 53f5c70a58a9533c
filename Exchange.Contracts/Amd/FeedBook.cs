namespace Exchange.Contracts.Amd;

/// <summary>An order as the market sees it: of an iceberg, only the peak.</summary>
public readonly record struct FeedOrder(PublicId Id, Side Side, Price Price, Quantity Quantity);

/// <summary>The visible orders at one price, added up.</summary>
public readonly record struct FeedLevel(Price Price, int Orders, long Shares);

/// <summary>What the feeds have said of one instrument. Its lists are live, so finish reading one before the next message is applied.</summary>
public sealed class FeedBook
{
    private readonly Dictionary<PublicId, LinkedListNode<FeedOrder>> _orders = [];
    private readonly SortedDictionary<long, Level> _bids = [];
    private readonly SortedDictionary<long, Level> _offers = [];
    private readonly List<FeedOrder> _macOrders = [];
    private bool _areMacOrdersOld;

    internal FeedBook(InstrumentId instrument) => Instrument = instrument;

    public InstrumentId Instrument { get; }

    public SecurityDefinition? Definition { get; private set; }

    public SecurityState State { get; private set; }

    public MarketState Market { get; private set; }

    /// <summary>Null unless an Auction on Demand is running that would trade.</summary>
    public AodUpdate? Auction { get; private set; }

    /// <summary>The latest news of Market at Close, from its feed or a snapshot.</summary>
    public MacUpdate? Mac { get; private set; }

    /// <summary>The first five Market at Close bids, and then the first five offers.</summary>
    public IReadOnlyList<FeedOrder> MacOrders => _macOrders;

    /// <summary>Best price first.</summary>
    public IEnumerable<FeedLevel> Levels(Side side) => LevelsOf(side).Values.Select(level => new FeedLevel(level.Price, level.Queue.Count, level.Shares));

    /// <summary>Best price first, and then in the order in which they would trade.</summary>
    public IEnumerable<FeedOrder> Orders(Side side) => LevelsOf(side).Values.SelectMany(level => level.Queue);

    internal void Apply(ReadOnlySpan<byte> message)
    {
        switch (AmdCodec.TypeOf(message))
        {
            case AmdType.OrderAdd:
                var add = AmdCodec.Read<OrderAdd>(message);
                Add(new FeedOrder(add.Order, add.Side, add.Price, add.Quantity));
                break;
            case AmdType.BookEntry:
                var entry = AmdCodec.Read<BookEntry>(message);
                Add(new FeedOrder(entry.Order, entry.Side, entry.Price, entry.Quantity));
                break;
            case AmdType.OrderCancel:
                Reduce(AmdCodec.Read<OrderCancel>(message).Order, new Quantity(uint.MaxValue));
                break;
            case AmdType.OrderModify:
                Modify(AmdCodec.Read<OrderModify>(message));
                break;
            case AmdType.Trade when AmdCodec.Read<Trade>(message) is { Kind: TradeType.Visible } trade:
                Reduce(trade.Order, trade.Quantity);
                break;
            case AmdType.SecurityDefinition:
                Definition = AmdCodec.Read<SecurityDefinition>(message);
                break;
            case AmdType.SecurityStatus:
                (_, State, Market, _) = AmdCodec.Read<SecurityStatus>(message);
                break;
            case AmdType.AodUpdate:
                Auction = AmdCodec.Read<AodUpdate>(message) is { Quantity.IsZero: false } auction ? auction : null;
                break;
            case AmdType.MacUpdate:
                Update(AmdCodec.Read<MacUpdate>(message));
                break;
            case AmdType.MacBookEntry:
                Add(AmdCodec.Read<MacBookEntry>(message));
                break;
            case AmdType.BookStatus:
                Restart(AmdCodec.Read<BookStatus>(message));
                break;
        }
    }

    private SortedDictionary<long, Level> LevelsOf(Side side) => side == Side.Buy ? _bids : _offers;

    private static long KeyOf(in FeedOrder order) => order.Side == Side.Buy ? -order.Price.Raw : order.Price.Raw;

    private void Add(in FeedOrder order)
    {
        Reduce(order.Id, new Quantity(uint.MaxValue));
        if (!LevelsOf(order.Side).TryGetValue(KeyOf(order), out var level))
            LevelsOf(order.Side).Add(KeyOf(order), level = new Level(order.Price));
        _orders.Add(order.Id, level.Queue.AddLast(order));
        level.Shares += order.Quantity.Shares;
    }

    private void Modify(in OrderModify modify)
    {
        if (_orders.GetValueOrDefault(modify.Order)?.Value is not { } old)
            return;
        if (modify.Price == old.Price && modify.Quantity <= old.Quantity)
            Reduce(old.Id, old.Quantity - modify.Quantity);
        else
            Add(old with { Price = modify.Price, Quantity = modify.Quantity });
    }

    private void Reduce(PublicId id, Quantity most)
    {
        if (!_orders.TryGetValue(id, out var node))
            return;
        var (order, levels) = (node.Value, LevelsOf(node.Value.Side));
        var (level, taken) = (levels[KeyOf(order)], Quantity.Min(most, order.Quantity));
        level.Shares -= taken.Shares;
        node.Value = order with { Quantity = order.Quantity - taken };
        if (taken < order.Quantity)
            return;
        _orders.Remove(id);
        level.Queue.Remove(node);
        if (level.Queue.Count == 0)
            levels.Remove(KeyOf(order));
    }

    // The entries that follow an update replace the list. Without any it stands, unless the totals say that there are no orders.
    private void Update(in MacUpdate update)
    {
        (Mac, _areMacOrdersOld) = (update, true);
        if (update.BuyQuantity.IsZero && update.SellQuantity.IsZero)
            _macOrders.Clear();
    }

    private void Add(in MacBookEntry entry)
    {
        if (_areMacOrdersOld)
            _macOrders.Clear();
        _areMacOrdersOld = false;
        _macOrders.Add(new FeedOrder(entry.Order, entry.Side, entry.Price, entry.Quantity));
    }

    private void Restart(in BookStatus status)
    {
        _orders.Clear();
        _bids.Clear();
        _offers.Clear();
        _macOrders.Clear();
        (State, Market, Auction) = (status.State, status.Market, null);
        Mac = Market.HasFlag(MarketState.MacOpen) ? new MacUpdate(Instrument, status.MacPrice, status.MacBuyQuantity, status.MacSellQuantity, default) : null;
    }

    private sealed class Level(Price price)
    {
        public Price Price => price;

        public LinkedList<FeedOrder> Queue { get; } = new();

        public long Shares { get; set; }
    }
}
