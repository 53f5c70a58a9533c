using Exchange.Actors.Journal;
using Exchange.Actors.Sessions;

namespace Exchange.Node.BackOffice.Audit;

// What a member is owed for each event, with its order as it then stands.
internal sealed partial class SessionLedger
{
    private Dictionary<OrderId, Order> _orders = [];

    /// <param name="change">The amendment or cancel that the event answers, if any.</param>
    private void Tell(object @event, Change? change)
    {
        switch (@event)
        {
            case Traded e:
                foreach (var side in OwnSides(e))
                    TellFill(e, side);
                break;
            case EntryOutcome e when Find(e.Id, e) is { } entered:
                Owe(new Notice(NoticeKind.Outcome, e.Id, Order: entered.View) { Event = e, Ref = entered.Ref });
                break;
            case Busted e:
                foreach (var side in OwnSides(e.Trade))
                    TellBust(e, side);
                break;
            case TradeReviewed e:
                foreach (var side in OwnSides(e.Trade))
                    Owe(new Notice(NoticeKind.Reviewed, e.Trade.OrderOn(side), Trade: e.Trade));
                break;
            default:
                if (BookEvents.OrdersOf(@event) is var (id, _) && Find(id, @event) is { } order && Apply(@event, order, change) is { } kind)
                    Owe(new Notice(kind, id, change?.ClientId ?? order.ClientId, order.View) { Event = @event, Request = change, Ref = order.Ref });
                break;
        }
    }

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

    private void TellFill(in Traded trade, Side side)
    {
        if (Find(trade.OrderOn(side), trade) is not { } order)
            return;
        order.Filled += trade.Quantity.Raw;
        Owe(new Notice(NoticeKind.Filled, trade.OrderOn(side), order.ClientId, order.View, trade, side) { Ref = order.Ref });
    }

    // After an outage, news of a bust can come when its order has been forgotten.
    private void TellBust(Busted bust, Side side)
    {
        var trade = bust.Trade;
        var order = _orders.GetValueOrDefault(trade.OrderOn(side));
        if (bust.CutsOrders && order is { View.Leaves: > 0 })
            (order.Quantity, order.Filled) = (order.Quantity - trade.Quantity.Raw, order.Filled - trade.Quantity.Raw);
        else
            order?.Broken += trade.Quantity.Raw;
        Owe(new Notice(NoticeKind.Busted, trade.OrderOn(side), order?.ClientId, order?.View, trade, side) { Ref = order?.Ref });
    }

    private void TellWithdrawn(WithdrawalRequested done)
    {
        if (done.Withdrawal.ClientId is { } clientId)
            Owe(new Notice(NoticeKind.Withdrawn, ClientId: clientId, Count: done.Cancelled));
    }

    private void Owe(Notice notice)
    {
        if (_protocol is null)
            place.Counts.UncheckedReports++;
        _protocol?.Owe(notice);
        _copies.Owe(notice);
    }

    /// <summary>A cross is one order, on both sides.</summary>
    private IEnumerable<Side> OwnSides(Traded trade) =>
        (trade.IsCross ? [Side.Buy] : new[] { Side.Buy, Side.Sell }).Where(side => trade.OrderOn(side).Session == session);

    private Order? Find(OrderId id, object @event)
    {
        if (!_orders.TryGetValue(id, out var order))
            place.Find(Check.Sessions, $"order {id} is not one of the session's, but is named by {@event.GetType().Name}");
        return order;
    }

    private void ForgetEnded()
    {
        var named = _unanswered.Values.Select(asked => asked.Request).OfType<ChangeRequested>().Select(change => change.Id)
            .Concat(_unanswered.Keys.Select(key => key.Order)).ToHashSet();
        _orders = _orders.Where(order => order.Value.View.Leaves > 0 || named.Contains(order.Key)).ToDictionary();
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
