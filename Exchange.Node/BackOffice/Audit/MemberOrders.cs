using Exchange.Actors.Journal;
using Exchange.Actors.Sessions;

namespace Exchange.Node.BackOffice.Audit;

/// <summary>Follows a session's orders as its member should know them, and says what each event must tell the member.</summary>
internal sealed class MemberOrders(SessionId session, Place place)
{
    private Dictionary<OrderId, Order> _orders = [];

    public void Add(OrderEntered entered) => _orders[entered.Id] = new Order(entered.Ticket);

    public ActorId? BookOf(ChangeRequested change) => Find(change.Id, change)?.Book;

    public void ForgetEnded(HashSet<OrderId> except) =>
        _orders = _orders.Where(order => order.Value.View.Leaves > 0 || except.Contains(order.Key)).ToDictionary();

    /// <summary>Applies a book's event as the notices are enumerated.</summary>
    /// <param name="change">The amendment or cancel that the event answers, if any.</param>
    public IEnumerable<Notice> Apply(object @event, Change? change) => @event switch
    {
        Traded e => OwnSides(e).Select(side => Fill(e, side)).OfType<Notice>(),
        Busted e => OwnSides(e.Trade).Select(side => Bust(e, side)),
        TradeReviewed { Trade: var trade } =>
            OwnSides(trade).Select(side => new Notice(NoticeKind.Reviewed, trade.OrderOn(side), Trade: trade)),
        EntryOutcome e when Find(e.Id, e) is { } order =>
            [new Notice(NoticeKind.Outcome, e.Id, Order: order.View) { Event = e, Ref = order.Ref }],
        _ when BookEvents.OrdersOf(@event) is var (id, _) && Find(id, @event) is { } order && Apply(@event, order, change) is { } kind =>
            [new Notice(kind, id, change?.ClientId ?? order.ClientId, order.View) { Event = @event, Request = change, Ref = order.Ref }],
        _ => [],
    };

    private static NoticeKind? Apply(object @event, Order order, Change? change)
    {
        if (@event is not Refused && change is { IsCancel: false, Ref: { } latest } && order.Ref is { } named)
            order.Ref = named with { UserTag = latest.UserTag };
        switch (@event)
        {
            case Accepted:
                return NoticeKind.Accepted;
            case Refused:
                return NoticeKind.Refused;
            case Rejected e:
                order.HasEnded = true;
                return e.Reason == RejectReason.WouldTrade ? NoticeKind.WouldTrade : NoticeKind.Rejected;
            case Amended e:
                (order.ClientId, order.Limit, order.Quantity) = (change?.ClientId ?? order.ClientId, e.Price, order.Filled + e.Leaves.Raw);
                return NoticeKind.Amended;
            case Cancelled when change is { IsCancel: false }:
                (order.ClientId, order.Quantity) = (change.ClientId, order.Filled);
                return NoticeKind.Amended;
            case Cancelled { Reason: CancelReason.Imbalance } when order.IsLocked:
                return null;
            case Cancelled e:
                order.HasEnded = true;
                return e.Reason is CancelReason.Expired or CancelReason.Imbalance ? NoticeKind.Expired : NoticeKind.Cancelled;
            case Locked { Matched.IsZero: false } e:
                (order.IsLocked, order.Unmatched, order.Quantity) = (true, order.Quantity - e.Matched.Raw, e.Matched.Raw);
                return NoticeKind.Restated;
            case Restated e:
                order.Limit = e.Price;
                return NoticeKind.Restated;
            default:
                return @event is Refreshed ? NoticeKind.Restated : null;
        }
    }

    private Notice? Fill(in Traded trade, Side side)
    {
        if (Find(trade.OrderOn(side), trade) is not { } order)
            return null;
        order.Filled += trade.Quantity.Raw;
        return new Notice(NoticeKind.Filled, trade.OrderOn(side), order.ClientId, order.View, trade, side) { Ref = order.Ref };
    }

    // After an outage, news of a bust can come when its order has been forgotten.
    private Notice Bust(Busted bust, Side side)
    {
        var trade = bust.Trade;
        var order = _orders.GetValueOrDefault(trade.OrderOn(side));
        if (bust.CutsOrders && order is { View.Leaves: > 0 })
            (order.Quantity, order.Filled) = (order.Quantity - trade.Quantity.Raw, order.Filled - trade.Quantity.Raw);
        else
            order?.Broken += trade.Quantity.Raw;
        return new Notice(NoticeKind.Busted, trade.OrderOn(side), order?.ClientId, order?.View, trade, side) { Ref = order?.Ref };
    }

    /// <summary>A cross is one order, on both sides.</summary>
    private IEnumerable<Side> OwnSides(Traded trade) =>
        (trade.IsCross ? [Side.Buy] : new[] { Side.Buy, Side.Sell }).Where(side => trade.OrderOn(side).Session == session);

    private Order? Find(OrderId id, object @event)
    {
        if (!_orders.TryGetValue(id, out var order))
            place.Flag(Check.Sessions, $"order {id} is not one of the session's, but is named by {@event.GetType().Name}");
        return order;
    }

    private sealed class Order(Ticket ticket)
    {
        private readonly Side _side = ticket.Terms.Side;
        private readonly bool _isCross = ticket.Cross is not null;

        public ActorId Book { get; } = ticket.Book;
        public string ClientId { get; set; } = ticket.ClientId;
        public RequestRef? Ref { get; set; } = ticket.Ref;
        public Price? Limit { get; set; } = ticket.Terms.Price;
        public long Quantity { get; set; } = ticket.Terms.Quantity.Raw;
        public long Filled { get; set; }
        public long Broken { get; set; }
        public long Unmatched { get; set; }
        public bool IsLocked { get; set; }
        public bool HasEnded { get; set; }

        public OrderView View => new(_side, Quantity, Limit, Filled - Broken, HasEnded ? 0 : Quantity - Filled, _isCross, Unmatched);
    }
}
