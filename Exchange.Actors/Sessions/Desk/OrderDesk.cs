using Exchange.Actors.Durability;
using Exchange.Actors.Journal;

namespace Exchange.Actors.Sessions;

/// <summary>A session's orders, whatever its protocol: numbers and stamps requests, sends them to books, and follows the answers.</summary>
/// <param name="stampFor">The member's settings as they apply in a book.</param>
internal sealed partial class OrderDesk(SessionId session, Batch batch, Func<ActorId, MemberStamp> stampFor, SessionMeter meter)
{
    /// <summary>The most client ids that a session remembers in a day. Beyond it, it can only cancel.</summary>
    public const int MaxClientIds = 5_000_000;

    private OrderTable _orders = new();
    private Dictionary<string, OrderId> _clientIds = [];
    private readonly Dictionary<RequestId, ChangeRequested> _changes = [];
    private readonly HashSet<string> _pendingAmendmentIds = [];
    private readonly Dictionary<RequestId, WithdrawalRequested> _withdrawals = [];
    private readonly Dictionary<ActorId, int> _liveByBook = [];
    private OrderId _lastOrder = OrderId.Of(session, 0);
    private RequestId _lastRequest;
    private int _pendingOrders;
    private int _liveOrders;

    public IOrderReports? Reports { get; set; }

    /// <summary>Requests that a book has yet to answer.</summary>
    public int Unanswered => _pendingOrders + _changes.Count + _withdrawals.Count;

    public int OpenOrders => _liveOrders - _pendingOrders;

    /// <summary>Open orders, and those that a book has yet to answer.</summary>
    public int LiveOrders => _liveOrders;

    public bool IsFull => _clientIds.Count >= MaxClientIds;

    public OrderId LastOrder => _lastOrder;

    private OrderId NextOrder => new(_lastOrder.Raw + 1);

    private RequestId NextRequest => new(_lastRequest.Raw + 1);

    public bool HasUsed(string clientId) => _clientIds.ContainsKey(clientId);

    public SessionOrder? Find(OrderId id) => _orders.Find(id);

    /// <summary>The order that any request with this id was about.</summary>
    public SessionOrder? Find(string clientId) => _clientIds.TryGetValue(clientId, out var id) ? Find(id) : null;

    /// <summary>Is this the order's latest id, or that of an amendment to it that is still on its way?</summary>
    public bool IsCurrent(SessionOrder order, string clientId) => order.Ticket.ClientId == clientId || _pendingAmendmentIds.Contains(clientId);

    public OrderId Enter(Ticket ticket)
    {
        var entered = Emit(new OrderEntered(batch.Now, NextOrder, ticket));
        meter.Entered(entered.Id);
        var order = new NewOrder(
            entered.Id, stampFor(ticket.Book), ticket.Terms, ticket.Details.Marks, ticket.Naming.ByIsin());
        if (ticket.Cross is { } cross)
            batch.Send(ticket.Book, new NewCross(order, cross));
        else
            batch.Send(ticket.Book, order);
        return entered.Id;
    }

    /// <summary>The book answers even for an order that has ended, which keeps a member's answers in the order of its requests.</summary>
    public void Change(SessionOrder order, Change change)
    {
        var requested = Emit(new ChangeRequested(batch.Now, NextRequest, order.Id, change));
        meter.Requests++;
        if (change.IsCancel)
            batch.Send(order.Ticket.Book, new CancelOrder(order.Id, requested.Request));
        else
            batch.Send(order.Ticket.Book, new AmendOrder(order.Id, requested.Request, stampFor(order.Ticket.Book), change.Quantity, change.Price, change.Display, change.Details));
    }

    /// <summary>It travels behind the session's orders, so it also catches those that are still on their way.</summary>
    public void Withdraw(Withdrawal withdrawal) =>
        Withdraw(withdrawal, [.. _liveByBook.Keys.Where(book => withdrawal.Instrument is not { } only || only.Value == book.Number)]);

    /// <summary>Withdraws from those books, if any, in which the member may no longer trade.</summary>
    public void WithdrawFrom(Func<ActorId, bool> isBarred, CancelReason reason)
    {
        if (_liveByBook.Keys.Where(isBarred).ToArray() is [_, ..] books)
            Withdraw(new Withdrawal(reason), books);
    }

    /// <summary>R 7.9.</summary>
    public void Delete(DeleteOrder delete)
    {
        if (Find(delete.Id) is not { } order)
            batch.Refuse($"There is no order {delete.Id} today.");
        else if (order is { IsLive: true, IsLocked: true })
            batch.Refuse($"Order {delete.Id} was matched at the Market at Close lock, and another member relies on it. Halt the instrument, or break the trade.");
        else
            batch.Pass(order.Ticket.Book, delete);
    }

    public void StartDay() => Emit(new DeskCleared(batch.Now));

    /// <summary>Journals a request that goes to no book. A new order gets an id even so (RTS 24).</summary>
    public OrderId? Decline(bool isNewOrder, string? clientId, string cause, Attempt? attempt = null)
    {
        var declined = Emit(new RequestDeclined(batch.Now, isNewOrder ? NextOrder : null, clientId, cause, attempt));
        meter.Declined(declined, attempt?.Order is { } named ? Find(named) : null);
        return declined.Id;
    }

    /// <summary>Takes in a book's report and passes it on to the member.</summary>
    public void Receive(object report)
    {
        batch.Record(report);
        Apply(report, Reports);
    }

    private T Emit<T>(T @event)
        where T : class
    {
        Apply(@event);
        batch.Record(@event);
        return @event;
    }

    private void Withdraw(Withdrawal withdrawal, ActorId[] books)
    {
        var requested = Emit(new WithdrawalRequested(batch.Now, NextRequest, withdrawal, books.Length));
        foreach (var book in books)
            batch.Pass(book, new WithdrawOrders(session, requested.Request, withdrawal.Reason, withdrawal.Side));
        if (books.Length == 0)
            Reports?.OnWithdrawn(requested, batch.Now);
    }
}
