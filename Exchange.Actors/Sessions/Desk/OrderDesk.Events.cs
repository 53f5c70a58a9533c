using System.Runtime.InteropServices;
using Exchange.Actors.Durability;

namespace Exchange.Actors.Sessions;

// How events change the desk. Recovery runs the same code with nobody to report to.
internal sealed partial class OrderDesk
{
    public void Apply(object @event) => Apply(@event, null);

    public IEnumerable<object> Snapshot()
    {
        if (_cleared is not null)
            yield return _cleared;
        foreach (object pack in _orders.Packs)
            yield return pack;
        foreach (var order in _orders.Unpacked)
        {
            yield return new OrderEntered(default, order.Id, order.Ticket);
            yield return order.Progress(isIdFree: !HasUsed(order.Ticket.ClientId));
        }
        foreach (var (clientId, id) in _clientIds)
            yield return new ClientIdUsed(clientId, id == default ? null : id);
        foreach (object request in _changes.Values.Concat<object>(_withdrawals.Values).Concat(_reviews.Values))
            yield return request;
        yield return new DeskCounters(_lastOrder, _lastRequest);
    }

    private void Apply(object @event, IOrderReports? reports)
    {
        switch (@event)
        {
            case Accepted e:
                var accepted = Become(_orders[e.Id], OrderStatus.Open);
                reports?.On(accepted, e);
                break;
            case EntryOutcome e:
                var entered = _orders[e.Id];
                entered.FirstPublicId = e.PublicId;
                reports?.On(entered, e);
                break;
            case Cancelled e:
                Apply(e, reports);
                break;
            case Traded e:
                var first = e.Aggressor ?? Side.Buy;
                Fill(e.OrderOn(first), e, reports);
                if (!e.IsCross)
                    Fill(e.OrderOn(first.Opposite()), e, reports);
                break;
            case Amended e:
                var amended = _orders[e.Id];
                var total = amended.IsLocked ? e.Leaves : e.Quantity;
                Amend(amended, e.Request, amended.Ticket.Terms with { Price = e.Price, Quantity = total, Display = e.Display.IsZero ? null : e.Display }, e.Time, reports);
                break;
            case Rejected e:
                var rejected = Become(_orders[e.Id], e.Reason == RejectReason.WouldTrade ? OrderStatus.Cancelled : OrderStatus.Rejected);
                reports?.On(rejected, e);
                break;
            case Refused e:
                var request = Answer(e.Request);
                reports?.On(Find(e.Id)!, e, request);
                break;
            case Refreshed e:
                reports?.On(_orders[e.Id], e);
                break;
            case Restated e:
                var restated = _orders[e.Id];
                restated.Ticket = restated.Ticket with { Terms = restated.Ticket.Terms with { Price = e.Price } };
                reports?.On(restated, e);
                break;
            case Locked e:
                Apply(e, reports);
                break;
            case Busted e:
                Apply(e, reports);
                break;
            case TradeReviewed e:
                Apply(e, reports);
                break;
            case Withdrawn e:
                Apply(e, reports);
                break;
            default:
                ApplyOwn(@event);
                break;
        }
    }

    private void ApplyOwn(object @event)
    {
        switch (@event)
        {
            case OrderEntered e:
                _orders.Add(new SessionOrder(e.Id, e.Ticket));
                if (e.Ticket.Ref is null)
                    _clientIds[e.Ticket.ClientId] = e.Id;
                _lastOrder = e.Id;
                _pendingOrders++;
                _liveOrders++;
                CollectionsMarshal.GetValueRefOrAddDefault(_liveByBook, e.Ticket.Book, out _)++;
                break;
            case ChangeRequested e:
                _changes[_lastRequest = e.Request] = e;
                if (e.Change.Ref is not null)
                    break;
                Remember(e.Change.ClientId, e.Id);
                if (!e.Change.IsCancel)
                    _pendingAmendmentIds.Add(e.Change.ClientId);
                break;
            case WithdrawalRequested e:
                _lastRequest = e.Request;
                Remember(e.Withdrawal.ClientId);
                if (e.Books > 0)
                    _withdrawals[e.Request] = e;
                break;
            case RequestDeclined e:
                _lastOrder = e.Id ?? _lastOrder;
                Remember(e.ClientId);
                break;
            case OrderProgress e:
                var restored = Become(_orders[e.Id], e.Status).Restore(e);
                if (e.IsIdFree)
                    _clientIds.Remove(restored.Ticket.ClientId);
                break;
            case ClientIdUsed e:
                _clientIds[e.ClientId] = e.Id.GetValueOrDefault();
                break;
            case OrdersPacked e:
                _orders.Apply(e);
                break;
            case DeskCleared e:
                _cleared = e;
                ForgetEnded();
                break;
            case DeskCounters e:
                (_lastOrder, _lastRequest) = e;
                break;
            default:
                throw new InvalidOperationException($"A session does not know {@event.GetType().Name}.");
        }
    }

    private void Apply(in Cancelled e, IOrderReports? reports)
    {
        var order = _orders[e.Id];
        if (e.Reason == CancelReason.Imbalance && order.IsLocked)
            return;
        if (!e.Request.IsNone && !_changes[e.Request].Change.IsCancel)
        {
            Amend(Become(order, OrderStatus.Filled), e.Request, order.Ticket.Terms with { Quantity = order.Filled }, e.Time, reports);
            return;
        }
        var request = e.Request.IsNone ? null : Answer(e.Request);
        Become(order, e.Reason is CancelReason.Expired or CancelReason.Imbalance ? OrderStatus.Expired : OrderStatus.Cancelled);
        FreeIdIfEndedEarlier(order, e.Time);
        reports?.On(order, e, request);
    }

    private void Apply(in Withdrawn e, IOrderReports? reports)
    {
        var withdrawal = _withdrawals[e.Request];
        _withdrawals[e.Request] = withdrawal = withdrawal with { Books = withdrawal.Books - 1, Cancelled = withdrawal.Cancelled + e.Count };
        if (withdrawal.Books > 0)
            return;
        _withdrawals.Remove(e.Request);
        reports?.OnWithdrawn(withdrawal, e.Time);
    }

    private void Fill(OrderId id, in Traded trade, IOrderReports? reports)
    {
        if (id.Session != session)
            return;
        var order = _orders[id];
        order.Filled += trade.Quantity;
        order.FilledValue += ValueOf(trade);
        if (order.Leaves.IsZero)
            FreeIdIfEndedEarlier(Become(order, OrderStatus.Filled), trade.Time);
        reports?.On(order, trade);
    }

    private void Amend(SessionOrder order, RequestId request, in OrderTerms terms, Timestamp time, IOrderReports? reports)
    {
        var change = Answer(request);
        if (reports is not null)
            meter.Amending(order);
        var before = order.Ticket;
        var tagged = (before.Ref, change.Ref) is ({ } named, { } latest) ? named with { UserTag = latest.UserTag } : before.Ref;
        order.Ticket = before with { ClientId = change.ClientId, Terms = terms, Details = before.Details.With(change.Details), Ref = tagged };
        reports?.OnAmended(order, change, before.ClientId, time);
    }

    private Change Answer(RequestId request)
    {
        if (!_changes.Remove(request, out var requested))
            throw new InvalidOperationException($"Request {request} was answered twice.");
        _pendingAmendmentIds.Remove(requested.Change.ClientId);
        return requested.Change;
    }

    private SessionOrder Become(SessionOrder order, OrderStatus status)
    {
        if (order.Status == OrderStatus.Pending && status != OrderStatus.Pending)
            _pendingOrders--;
        bool wasLive = order.IsLive;
        order.Status = status;
        if (!wasLive || order.IsLive)
            return order;
        _orders.Ended(order);
        _liveOrders--;
        if (--CollectionsMarshal.GetValueRefOrNullRef(_liveByBook, order.Ticket.Book) == 0)
            _liveByBook.Remove(order.Ticket.Book);
        return order;
    }

    private void Remember(string? clientId, OrderId order = default)
    {
        if (clientId is not null && !IsFull)
            _clientIds[clientId] = order;
    }
}
