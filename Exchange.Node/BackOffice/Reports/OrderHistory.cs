using System.Data.Common;
using Exchange.Actors.Journal;
using Exchange.Actors.Sessions;
using Exchange.Actors.Time;
using Exchange.Node.BackOffice.Audit;

namespace Exchange.Node.BackOffice.Reports;

/// <param name="Event">Such as entered, amend-requested, traded or busted.</param>
/// <param name="Quantity">Of the trade, the request or what was cancelled; otherwise the order's total. <paramref name="Price"/> likewise.</param>
/// <param name="Leaves">What was open afterwards. A request has none.</param>
internal sealed record OrderStep(Timestamp Time, string Event, string? ClientId, Quantity? Quantity, Price? Price, Quantity? Leaves, TradeId? Trade, string? Detail);

/// <summary>Every request, event, trade and bust of one order, in time order. It has short codes, and never what they stand for.</summary>
/// <param name="Book">None if the order named no instrument that the venue knew.</param>
/// <param name="StepsLeftOut">How many steps are missing from the middle of a history that is longer than <see cref="MaxSteps"/>.</param>
internal sealed record OrderHistory(OrderId Id, ActorId? Book, Side? Side, OrderStep[] Steps, int StepsLeftOut)
{
    public const int MaxSteps = 10_000;

    /// <summary>Reads the rows of the order's session and book from its entry to the end of its last day. Null if there is no such order.</summary>
    /// <exception cref="JournalFormatException">One of those rows is damaged or missing.</exception>
    public static OrderHistory? Read(DbConnection connection, OrderId id, CancellationToken stop = default)
    {
        var journal = new JournalReader(new SqlRows(connection), stop);
        if (journal.FindEntry(id) is not var (firstRow, record))
            return null;
        if (record is not OrderEntered entry)
        {
            var rejected = OrderEvent.Of(id.Session, (RequestDeclined)record, null);
            return new OrderHistory(id, rejected.Order.Book, rejected.Order.Side, [Entry(rejected.Order), Step(rejected)], 0);
        }

        // The book is read first, so that each answer's request is there to be found.
        var (events, until) = EventsOf(journal, entry);
        object[] asked = [.. journal.Rows(ActorId.Of(id.Session), firstRow).TakeWhile(row => row.Time < until).SelectMany(row => row.Records)
            .Where(each => ((each as ChangeRequested)?.Id ?? (each as RequestDeclined)?.Attempt?.Order) == id)];
        var changes = asked.OfType<ChangeRequested>().ToDictionary(change => change.Request);

        // An outage can hold an answer back until a later day.
        var unanswered = changes.Keys.Except(events.Select(e => e.Answers)).ToHashSet();
        events.AddRange(BookEvent.Between(journal, entry.Ticket.Book, until, Timestamp.Never).Where(e => e.Orders.Contains(id) && unanswered.Contains(e.Answers))
            .Take(until == Timestamp.Never ? 0 : unanswered.Count));

        var order = new TrackedOrder(entry);
        List<OrderStep> steps = [Entry(order)];
        foreach (var e in events)
        {
            if (changes.Remove(e.Answers, out var requested))
                steps.Add(Step(requested));
            steps.Add(Step(OrderEvent.Apply(order, e, requested?.Change)));
        }
        steps.AddRange(changes.Values.Select(Step));
        foreach (var refused in asked.OfType<RequestDeclined>().Select(declined => OrderEvent.Of(id.Session, declined, null)))
            steps.AddRange(Step(new ChangeRequested(refused.Time, default, id, refused.Request!)), Step(refused) with { Leaves = null });

        OrderStep[] all = [.. steps.OrderBy(step => step.Time)];
        int leftOut = Math.Max(0, all.Length - MaxSteps);
        return new OrderHistory(id, order.Book, order.Side, leftOut == 0 ? all : [.. all[..(MaxSteps / 2)], .. all[^(MaxSteps / 2)..]], leftOut);
    }

    // The history runs to the end of the order's last day, since a trade can be broken until then.
    private static (List<BookEvent> Events, Timestamp Until) EventsOf(JournalReader journal, OrderEntered entry)
    {
        var (order, events, until) = (new TrackedOrder(entry), new List<BookEvent>(), Timestamp.Never);
        foreach (var row in journal.Between(entry.Ticket.Book, BookEvent.Before(entry.Time), Timestamp.Never))
        {
            foreach (var e in BookEvent.In(entry.Ticket.Book, row).Where(e => e.Orders.Contains(entry.Id)))
            {
                events.Add(e);
                order.Apply(e.Record, null);
                if (order.Leaves.IsZero && until == Timestamp.Never)
                    until = TradingDay.End(TradingDay.Of(row.Time));
            }
            if (row.Time >= until)
                break;
        }
        return (events, until);
    }

    private static OrderStep Entry(TrackedOrder order)
    {
        (string Name, object? Value)[] terms =
        [
            ("type", Words.Of((Enum?)order.Cross ?? order.Type)), ("duration", Words.Of(order.TimeInForce)), ("peak", order.Display), ("minimum", order.MinQuantity),
            ("expires", order.ExpireAt?.ToString() ?? order.ExpireOn?.ToString("O")), ("capacity", Words.Of(order.Details?.Capacity)),
            ("client", order.Details?.Client?.ShortCode), ("decider", order.Details?.Decider?.ShortCode), ("executor", order.Details?.Executor?.ShortCode),
        ];
        string detail = string.Join(' ', terms.Where(term => term.Value is not null).Select(term => $"{term.Name}={term.Value}"));
        return new OrderStep(order.Received, "entered", order.ClientId, order.Quantity, order.Price, null, null, detail);
    }

    private static OrderStep Step(ChangeRequested e) =>
        new(e.Time, e.Change.IsCancel ? "cancel-requested" : "amend-requested", e.Change.Name(), e.Change.Quantity, e.Change.Price, null, null, null);

    private static OrderStep Step(OrderEvent e) => new(
        e.Time, Words.Of(e.Kind), e.ClientId, e.Trade?.Quantity ?? (e.Kind == OrderEventKind.Cancelled ? e.LeavesBefore : e.Order.Quantity),
        e.Trade?.Price ?? e.Order.Price, e.Order.Leaves, e.Trade?.Id, e.Detail ?? Words.Of(e.Trade?.Kind));
}
