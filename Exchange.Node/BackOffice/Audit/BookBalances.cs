using Exchange.Actors.Books;
using Exchange.Actors.Journal;
using Exchange.Actors.Matching;

namespace Exchange.Node.BackOffice.Audit;

/// <summary>Works out each open order's quantities from the requests, and checks every figure that the book states.</summary>
internal sealed class BookBalances(ActorKind kind, Place place, DayIds ids)
{
    private readonly Dictionary<OrderId, Balance> _open = [];

    // Orders just accepted, or unqueued by an amendment. By the end of the row each must have ended or joined the book.
    private readonly HashSet<OrderId> _incoming = [];
    private Dictionary<TradeId, Traded> _standing = [];

    public int OpenOrders => _open.Count;

    /// <param name="request">The request that the event answers, if any.</param>
    public void Apply(object @event, object? request)
    {
        switch (@event)
        {
            case Accepted e when ((request as NewCross)?.Order ?? request as NewOrder?) is { } order:
                Accept(e.Id, order.Terms);
                break;
            case Amended e when Find(e.Id, e) is { } order:
                Amend(order, e, request);
                break;
            case Cancelled e when Find(e.Id, e) is { } order:
                Cancel(order, e, request);
                break;
            case Refused { Reason: RejectReason.UnknownOrder } e when _open.TryGetValue(e.Id, out var order):
                Expect(false, order, $"request {e.Request} is refused because the order is unknown");
                break;
            case Rested { Order: var stated } e:
                Join(e, stated.Id, stated.Side, stated.Price, stated.Quantity, stated.Leaves);
                // An amended order comes back under the id that it had.
                if (_open.GetValueOrDefault(stated.Id)?.PublicId != stated.PublicId)
                    Show(stated.Id, stated.PublicId, e.Time);
                break;
            case MacOrderQueued { Order: var stated } e:
                Join(e, stated.Id, stated.Side, null, stated.Quantity, stated.Leaves);
                ids.Use(stated.PublicId, stated.Id, e.Time, place);
                break;
            case AodOrderAdded { Order: var stated } e:
                Join(e, stated.Id, stated.Side, stated.Limit, stated.Leaves, stated.Leaves);
                break;
            case Refreshed e when Find(e.Id, e) is { } order:
                Expect(e.Shown.Raw <= order.Open, order, $"its new peak is {e.Shown}");
                Show(e.Id, e.PublicId, e.Time);
                break;
            case Renumbered e when Find(e.Id, e) is not null:
                Show(e.Id, e.PublicId, e.Time);
                break;
            case Restated e when Find(e.Id, e) is { } order:
                Expect(order.Allows(e.Price), order, $"it is restated at {e.Price}, beyond its limit");
                order.Limit = e.Price;
                break;
            case Paired e:
                Pair(e.Buy, e);
                Pair(e.Sell, e);
                break;
            case Locked e when Find(e.Id, e) is { } order:
                Expect(e.Matched.Raw == order.Paired, order, $"it is locked for {e.Matched} and its pairs come to {order.Paired}");
                break;
            case Traded e:
                Trade(e);
                break;
            case Busted e:
                Break(e);
                break;
            case TradesFinal:
                _standing = [];
                break;
        }
    }

    public void EndRow()
    {
        foreach (var id in _incoming)
            Expect(false, _open[id], $"what is open was not traded, cancelled or put in the book");
        _incoming.Clear();
    }

    private void Show(OrderId order, PublicId id, Timestamp time)
    {
        ids.Use(id, order, time, place);
        _open.GetValueOrDefault(order)?.PublicId = id;
    }

    private void Accept(OrderId id, in OrderTerms terms)
    {
        if (!_open.TryAdd(id, new Balance(id, terms.Side) { Limit = terms.Price, Entered = terms.Quantity.Raw }))
            place.Flag(Check.Ids, $"order id {id} is accepted while an order with that id is open");
        _incoming.Add(id);
    }

    // A locked order keeps its total, whether the amendment names the ordered quantity or the matched one.
    private void Amend(Balance order, in Amended e, object? request)
    {
        if (request is not null)
        {
            bool isAsAsked = request is AmendOrder asked && asked.Id == e.Id && e.Price == (asked.Price ?? order.Limit)
                && e.Quantity.Raw == (order.Paired > 0 ? order.Entered : asked.Quantity?.Raw ?? order.Entered);
            Expect(isAsAsked, order, $"it is amended to {e.Quantity} at {e.Price}, which request {e.Request} did not ask for");
        }
        (order.Entered, order.Limit) = (e.Quantity.Raw, e.Price);
        Expect(e.Leaves.Raw == order.Open && order.Open > 0, order, $"its amendment leaves {e.Leaves} open");
        if (!e.KeepsPriority)
            _incoming.Add(e.Id);
    }

    private void Cancel(Balance order, in Cancelled e, object? request)
    {
        bool isAsAsked = request is null || (request is CancelOrder cancel && cancel.Id == e.Id)
            || (request is AmendOrder amendment && amendment.Id == e.Id && amendment.Quantity?.Raw <= order.Filled);
        Expect(isAsAsked, order, $"it is cancelled by request {e.Request}, which did not ask for that");
        Expect(e.Quantity.Raw == order.Open - (e.Reason == CancelReason.Imbalance ? order.Paired : 0), order, $"{e.Quantity} is cancelled");
        order.Cancelled += e.Quantity.Raw;
        ForgetIfEnded(order);
    }

    private void Join(object @event, OrderId id, Side side, Price? limit, Quantity quantity, Quantity leaves)
    {
        if (Find(id, @event) is not { } order)
            return;
        Expect(_incoming.Remove(id), order, $"it joins the book twice");
        Expect((side, limit, quantity.Raw, leaves.Raw) == (order.Side, order.Limit, order.Entered, order.Open), order,
            $"it joins the book as {side} {quantity} at {limit} with {leaves} open");
    }

    private void Pair(OrderId id, in Paired pair)
    {
        if (Find(id, pair) is not { } order)
            return;
        order.Paired += pair.Quantity.Raw;
        Expect(order.Paired <= order.Open, order, $"its pairs at the lock come to {order.Paired}");
    }

    // A trade needs an open order on each side whose terms allow it.
    private void Trade(in Traded trade)
    {
        place.Counts.Trades++;
        ids.Use(trade.Id, trade.Time, place);
        _standing[trade.Id] = trade;
        var book = trade.Kind switch
        {
            TradeKind.Lit or TradeKind.Hidden => ActorKind.Continuous,
            TradeKind.Auction => ActorKind.Aod,
            TradeKind.Closing => ActorKind.Mac,
            _ => ActorKind.Capture,
        };
        if (book != kind || trade.Quantity.IsZero || !trade.Price.IsValid || trade.IsCross != (trade.Buy == trade.Sell))
            Fault(trade, $"cannot be a {trade.Kind} trade of this book");

        Fill(trade, Side.Buy);
        if (!trade.IsCross)
            Fill(trade, Side.Sell);
    }

    private void Fill(in Traded trade, Side side)
    {
        if (Find(trade.OrderOn(side), trade, Check.Trades) is not { } order)
            return;
        if (order.Side != side && !trade.IsCross)
            Fault(trade, $"has order {order.Id} on the wrong side");
        else if (!order.Allows(trade.Price))
            Fault(trade, $"is beyond the limit of order {order.Id}, {order.Limit}");
        else if ((trade.IsCross || trade.Aggressor == side.Opposite()) && trade.Price != order.Limit)
            Fault(trade, $"is not at the price of order {order.Id}, {order.Limit}");
        Expect(trade.Quantity.Raw <= (kind == ActorKind.Mac ? Math.Min(order.Open, order.Paired - order.Filled) : order.Open), order,
            $"trade {trade.Id} fills {trade.Quantity} more");
        order.Filled += trade.Quantity.Raw;
        ForgetIfEnded(order);
    }

    // A broken trade's quantity does not return to the book: it stays filled, or comes off an open order's total as well.
    private void Break(Busted bust)
    {
        var trade = bust.Trade;
        place.Counts.BrokenTrades++;
        if (!_standing.Remove(trade.Id, out var made) || made != trade)
            Fault(trade, "is broken, but no such trade of the day stands");
        foreach (var id in bust.CutsOrders ? new[] { trade.Buy, trade.Sell } : [])
        {
            if (_open.TryGetValue(id, out var order))
                (order.Entered, order.Filled) = (order.Entered - trade.Quantity.Raw, order.Filled - trade.Quantity.Raw);
        }
    }

    private void Fault(in Traded trade, string what) => place.Flag(Check.Trades, $"{BookEvents.Describe(trade)} {what}");

    private Balance? Find<T>(OrderId id, in T @event, Check check = Check.Quantities) where T : notnull
    {
        if (!_open.TryGetValue(id, out var order))
            place.Flag(check, $"order {id} is not open in this book, but is named by {BookEvents.Describe(@event)}");
        return order;
    }

    private void ForgetIfEnded(Balance order)
    {
        if (order.Open > 0)
            return;
        _open.Remove(order.Id);
        _incoming.Remove(order.Id);
    }

    // Takes a FormattableString so that the text is built only when the check fails.
    private void Expect(bool holds, Balance order, FormattableString but)
    {
        if (!holds)
            place.Flag(Check.Quantities, $"{order}, but {FormattableString.Invariant(but)}");
    }

    /// <summary>An order's quantities. They are signed so that the audit can go on past an overfilled order.</summary>
    private sealed class Balance(OrderId id, Side side)
    {
        public OrderId Id => id;
        public Side Side => side;
        public Price? Limit { get; set; }

        public PublicId? PublicId { get; set; }
        public long Entered { get; set; }
        public long Filled { get; set; }
        public long Cancelled { get; set; }

        /// <summary>What the Market at Close lock matched.</summary>
        public long Paired { get; set; }

        public long Open => Entered - Filled - Cancelled;

        public bool Allows(Price price) => Limit is not { } limit || (side == Side.Buy ? price <= limit : price >= limit);

        public override string ToString() =>
            $"order {id} ({side} {Entered}{(Limit is null ? "" : $" at {Limit}")}) has {Filled} filled, {Cancelled} cancelled and {Open} open";
    }
}
