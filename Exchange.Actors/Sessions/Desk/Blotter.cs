using System.Runtime.InteropServices;
using Exchange.Actors.Durability;
using Exchange.Actors.Journal;
using Exchange.Actors.Time;

namespace Exchange.Actors.Sessions;

/// <summary>A session's orders, its client order ids, and the requests that books have yet to answer.</summary>
internal sealed class Blotter(SessionId session)
{
    /// <summary>The most client ids that a session remembers in a day. At the limit, it can only cancel.</summary>
    public const int MaxClientIds = 5_000_000;

    private Dictionary<string, OrderId> _clientIds = [];
    private readonly Dictionary<RequestId, ChangeRequested> _changes = [];
    private readonly HashSet<string> _pendingAmendmentIds = [];
    private readonly Dictionary<RequestId, WithdrawalRequested> _withdrawals = [];
    private readonly Dictionary<ActorId, int> _liveByBook = [];
    private readonly Dictionary<TradeId, TradeReviewed> _reviews = [];
    private DeskCleared? _cleared;
    private RequestId _lastRequest;
    private int _pendingOrders;

    public OrderTable Orders { get; private set; } = new();

    public IEnumerable<ActorId> BooksInUse => _liveByBook.Keys;

    /// <summary>Requests that a book has yet to answer.</summary>
    public int Unanswered => _pendingOrders + _changes.Count + _withdrawals.Count;

    public int OpenOrders => LiveOrders - _pendingOrders;

    /// <summary>Open orders, and those that a book has yet to answer.</summary>
    public int LiveOrders { get; private set; }

    public bool IsFull => _clientIds.Count >= MaxClientIds;

    public OrderId LastOrder { get; private set; } = OrderId.Of(session, 0);

    public OrderId NextOrder => new(LastOrder.Raw + 1);

    public RequestId NextRequest => new(_lastRequest.Raw + 1);

    public bool HasUsed(string clientId) => _clientIds.ContainsKey(clientId);

    public SessionOrder? Find(OrderId id) => Orders.Find(id);

    /// <summary>The order that any request with this id was about.</summary>
    public SessionOrder? Find(string clientId) => _clientIds.TryGetValue(clientId, out var id) ? Find(id) : null;

    /// <summary>Is this the order's latest id, or that of an amendment to it that is still on its way?</summary>
    public bool IsCurrent(SessionOrder order, string clientId) => order.Ticket.ClientId == clientId || _pendingAmendmentIds.Contains(clientId);

    public IEnumerable<object> Snapshot()
    {
        if (_cleared is not null)
            yield return _cleared;
        foreach (object pack in Orders.Packs)
            yield return pack;
        foreach (var order in Orders.Unpacked)
        {
            yield return new OrderEntered(default, order.Id, order.Ticket);
            yield return order.Progress(isIdFree: !HasUsed(order.Ticket.ClientId));
        }
        foreach (var (clientId, id) in _clientIds)
            yield return new ClientIdUsed(clientId, id == default ? null : id);
        foreach (object request in _changes.Values.Concat<object>(_withdrawals.Values).Concat(_reviews.Values))
            yield return request;
        yield return new DeskCounters(LastOrder, _lastRequest);
    }

    public void Apply(object @event)
    {
        switch (@event)
        {
            case OrderEntered e:
                Orders.Add(new SessionOrder(e.Id, e.Ticket));
                if (e.Ticket.Ref is null)
                    _clientIds[e.Ticket.ClientId] = e.Id;
                LastOrder = e.Id;
                _pendingOrders++;
                LiveOrders++;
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
                LastOrder = e.Id ?? LastOrder;
                Remember(e.ClientId);
                break;
            case TradeReviewed { State: ReviewState.UnderReview } e:
                _reviews[e.Trade.Id] = e;
                break;
            case TradeReviewed e:
                _reviews.Remove(e.Trade.Id);
                break;
            case OrderProgress e:
                var restored = SetStatus(Orders[e.Id], e.Status).Restore(e);
                if (e.IsIdFree)
                    _clientIds.Remove(restored.Ticket.ClientId);
                break;
            case ClientIdUsed e:
                _clientIds[e.ClientId] = e.Id.GetValueOrDefault();
                break;
            case OrdersPacked e:
                Orders.Apply(e);
                break;
            case DeskCleared e:
                _cleared = e;
                ForgetEnded();
                break;
            case DeskCounters e:
                (LastOrder, _lastRequest) = e;
                break;
            default:
                throw new InvalidOperationException($"A session does not know {@event.GetType().Name}.");
        }
    }

    public Change Answer(RequestId request)
    {
        if (!_changes.Remove(request, out var requested))
            throw new InvalidOperationException($"Request {request} was answered twice.");
        _pendingAmendmentIds.Remove(requested.Change.ClientId);
        return requested.Change;
    }

    public SessionOrder SetStatus(SessionOrder order, OrderStatus status)
    {
        if (order.Status == OrderStatus.Pending && status != OrderStatus.Pending)
            _pendingOrders--;
        bool wasLive = order.IsLive;
        order.Status = status;
        if (!wasLive || order.IsLive)
            return order;
        Orders.Ended(order);
        LiveOrders--;
        if (--CollectionsMarshal.GetValueRefOrNullRef(_liveByBook, order.Ticket.Book) == 0)
            _liveByBook.Remove(order.Ticket.Book);
        return order;
    }

    /// <summary>An order that ended yesterday frees its client id, even if an outage delayed the news until today.</summary>
    public void End(SessionOrder order, OrderStatus status, Timestamp time)
    {
        SetStatus(order, status);
        if (time < _cleared?.Time && TradingDay.Of(time) < TradingDay.Of(_cleared.Time))
            _clientIds.Remove(order.Ticket.ClientId);
    }

    /// <summary>Counts one book's answer to a withdrawal, and returns the withdrawal once the last has answered.</summary>
    public WithdrawalRequested? Answer(in Withdrawn e)
    {
        var before = _withdrawals[e.Request];
        var after = _withdrawals[e.Request] = before with { Books = before.Books - 1, Cancelled = before.Cancelled + e.Count };
        return after.Books <= 0 && _withdrawals.Remove(e.Request) ? after : null;
    }

    private void Remember(string? clientId, OrderId order = default)
    {
        if (clientId is not null && !IsFull)
            _clientIds[clientId] = order;
    }

    // Makes new tables, since emptied ones keep their size. An order under review is kept for the decision, but its id is freed.
    private void ForgetEnded()
    {
        var asked = _changes.Values.Select(change => change.Id).ToHashSet();
        var reviewed = _reviews.Values.SelectMany(review => new[] { review.Trade.Buy, review.Trade.Sell });
        var live = Orders.Unpacked.Where(order => order.IsLive).Select(order => order.Id);
        SessionOrder[] kept = [.. live.Union(asked).Union(reviewed).Select(Find).OfType<SessionOrder>().OrderBy(order => order.Id.Raw)];
        (Orders, _clientIds) = (new OrderTable(), []);
        foreach (var order in kept)
        {
            Orders.Add(order);
            if (order.Ticket.Ref is null && (order.IsLive || asked.Contains(order.Id)))
                _clientIds[order.Ticket.ClientId] = order.Id;
        }
        foreach (var change in _changes.Values.Where(change => change.Change.Ref is null))
            _clientIds[change.Change.ClientId] = change.Id;
    }
}
