using Exchange.Actors.Durability;
using Exchange.Actors.Journal;

namespace Exchange.Actors.Sessions;

/// <summary>Numbers, stamps and journals a session's requests, whatever its protocol, and sends them to books.</summary>
/// <param name="stampFor">The member's settings as they apply in a book.</param>
internal sealed class OrderDesk(SessionId session, Batch batch, Func<ActorId, MemberStamp> stampFor, SessionMeter meter)
{
    public Blotter Blotter => field ??= new(session);

    public IOrderReports? Reports { get; set; }

    private Executions Executions => field ??= new(session, Blotter, meter);

    public OrderId Enter(Ticket ticket)
    {
        var entered = Emit(new OrderEntered(batch.Now, Blotter.NextOrder, ticket));
        meter.Entered(entered.Id);
        var order = new NewOrder(entered.Id, stampFor(ticket.Book), ticket.Terms, ticket.Details.Marks, ticket.Naming.ByIsin());
        if (ticket.Cross is { } cross)
            batch.Send(ticket.Book, new NewCross(order, cross));
        else
            batch.Send(ticket.Book, order);
        return entered.Id;
    }

    /// <summary>The book answers even for an order that has ended, which keeps a member's answers in the order of its requests.</summary>
    public void Change(SessionOrder order, Change change)
    {
        var requested = Emit(new ChangeRequested(batch.Now, Blotter.NextRequest, order.Id, change));
        meter.Requests++;
        if (change.IsCancel)
            batch.Send(order.Ticket.Book, new CancelOrder(order.Id, requested.Request));
        else
            batch.Send(order.Ticket.Book, new AmendOrder(order.Id, requested.Request, stampFor(order.Ticket.Book), change.Quantity, change.Price, change.Display, change.Details));
    }

    /// <summary>A withdrawal travels behind the session's orders, so it also catches those still on their way.</summary>
    /// <param name="isStopped">Books whose answer is not waited for. They withdraw the orders when they come back.</param>
    public void Withdraw(Withdrawal withdrawal, Func<ActorId, bool>? isStopped = null)
    {
        var books = Blotter.BooksInUse.Where(book => withdrawal.Instrument is not { } only || only.Value == book.Number);
        var stopped = books.ToLookup(book => isStopped?.Invoke(book) == true);
        foreach (var book in stopped[true])
            batch.Send(book, new WithdrawOrders(session, Request: default, withdrawal.Reason, withdrawal.Side));
        Withdraw(withdrawal, [.. stopped[false]]);
    }

    /// <summary>Withdraws from those books, if any, in which the member may no longer trade.</summary>
    public void WithdrawFrom(Func<ActorId, bool> isBarred, CancelReason reason)
    {
        if (Blotter.BooksInUse.Where(isBarred).ToArray() is [_, ..] books)
            Withdraw(new Withdrawal(reason), books);
    }

    /// <summary>An operator deletes an order (R 7.9).</summary>
    public void Delete(DeleteOrder delete)
    {
        if (Blotter.Find(delete.Id) is not { } order)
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
        var declined = Emit(new RequestDeclined(batch.Now, isNewOrder ? Blotter.NextOrder : null, clientId, cause, attempt));
        meter.Declined(declined, attempt?.Order is { } named ? Blotter.Find(named) : null);
        return declined.Id;
    }

    /// <summary>Takes in a book's report and passes it on to the member.</summary>
    public void Receive(object report)
    {
        batch.Record(report);
        Executions.Apply(report, Reports);
    }

    public void Apply(object @event) => Executions.Apply(@event, null);

    private T Emit<T>(T @event) where T : class
    {
        Blotter.Apply(@event);
        batch.Record(@event);
        return @event;
    }

    private void Withdraw(Withdrawal withdrawal, ActorId[] books)
    {
        var requested = Emit(new WithdrawalRequested(batch.Now, Blotter.NextRequest, withdrawal, books.Length));
        foreach (var book in books)
            batch.Pass(book, new WithdrawOrders(session, requested.Request, withdrawal.Reason, withdrawal.Side));
        if (books.Length == 0)
            Reports?.OnWithdrawn(requested, batch.Now);
    }
}
