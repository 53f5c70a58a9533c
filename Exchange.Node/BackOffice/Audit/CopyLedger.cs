using Exchange.Actors.Durability;
using Exchange.Actors.Journal;
using Exchange.Actors.Sessions;

namespace Exchange.Node.BackOffice.Audit;

/// <summary>
/// A trading session sends each of its member's drop copies one copy of each notice that it takes, in the row of the member's own report.
/// <see cref="Deliveries"/> follows the copy from there, and the drop copy session then owes <see cref="NoticeIn"/> it.
/// </summary>
internal sealed class CopyLedger(Place place)
{
    private readonly Dictionary<(ActorId To, Notice Notice), int> _due = [];

    public SessionSettings? Settings { get; set; }

    /// <summary>Null for a copy of something that is never copied.</summary>
    public static Notice? NoticeIn(Copied copy)
    {
        var (ticket, order) = (copy.Ticket, copy.Progress);
        var trade = copy.Event switch { Traded e => e, Busted e => e.Trade, _ => (Traded?)null };
        NoticeKind? kind = copy.Event switch
        {
            Accepted => NoticeKind.Accepted,
            Traded => NoticeKind.Filled,
            Busted => NoticeKind.Busted,
            Replaced => NoticeKind.Amended,
            Cancelled e => e.Reason is CancelReason.Expired or CancelReason.Imbalance ? NoticeKind.Expired : NoticeKind.Cancelled,
            Refreshed or Restated or Locked => NoticeKind.Restated,
            _ => null,
        };
        long quantity = ticket.Terms.Quantity.Raw, leaves = order.Status is OrderStatus.Pending or OrderStatus.Open ? quantity - order.Filled.Raw : 0;
        var view = new OrderView(ticket.Terms.Side, quantity, ticket.Terms.Price, order.Filled.Raw - order.Broken.Raw, leaves, ticket.Cross is not null, 0);
        return kind is { } known ? new Notice(known, order.Id, copy.CancelId ?? ticket.ClientId, view, trade, trade is null ? null : ticket.Terms.Side) : null;
    }

    public void Owe(Notice notice)
    {
        if (Settings is not { CopyTo: { } targets, Name: var name })
            return;
        var receivers = notice switch
        {
            { Kind: NoticeKind.Filled or NoticeKind.Busted } => targets.Trades,
            { Kind: NoticeKind.Accepted, Order.IsCross: false } => targets.Orders,
            { Kind: NoticeKind.Amended or NoticeKind.Cancelled or NoticeKind.Expired or NoticeKind.Restated } => targets.Orders,
            _ => [],
        };
        foreach (var receiver in receivers)
            Count(ActorId.Of(receiver), notice with { ClientId = $"{name}#{(object?)notice.Ref?.Number ?? notice.ClientId?.TrimStart('\t')}" }, 1);
    }

    /// <summary>Checks the copies that a row sent against those that it owed.</summary>
    public void Settle(List<PeerMessage> sent)
    {
        foreach (var (to, message) in sent)
        {
            if (message is not Copied copy)
                continue;
            if (NoticeIn(copy) is { } notice)
                Count(to, notice, -1);
            else
                place.Flag(Check.Copies, $"it sent {to} a copy of {copy.Event.GetType().Name}, which is never copied");
        }
        foreach (var ((to, notice), count) in _due.Where(due => due.Value != 0))
            place.Flag(Check.Copies, count > 0 ? $"it sent {to} no true copy of {notice}" : $"it sent {to} a copy of {notice} that was not due");
        _due.Clear();
    }

    // A bust can come when its order has been forgotten, so only its trade is compared.
    private void Count(ActorId to, Notice notice, int change)
    {
        var key = (to, notice.Kind == NoticeKind.Busted
            ? new Notice(notice.Kind, notice.Id, Trade: notice.Trade, Side: notice.Side)
            : new Notice(notice.Kind, notice.Id, notice.ClientId, notice.Order is { } view ? view with { Unmatched = 0 } : null, notice.Trade, notice.Side));
        _due[key] = _due.GetValueOrDefault(key) + change;
    }
}
