using Exchange.Actors.Journal;

namespace Exchange.Actors.Sessions;

/// <summary>One session's part in its member's order-to-trade ratios for a day, by instrument. A cross is no order.</summary>
internal sealed class DayCounts(DateOnly day)
{
    private readonly Dictionary<OrderId, long> _executedOfEarlier = [];
    private long _firstOrder = long.MaxValue;

    public DateOnly Day => day;

    public PagedTable<OrderCounts> ByInstrument { get; } = new();

    public void Entered(OrderId id) => _firstOrder = Math.Min(_firstOrder, id.Raw);

    public void Count(ActorId book, Quantity quantity)
    {
        if (HasOrders(book))
            ByInstrument[book.Number].Count(quantity);
    }

    /// <summary>An amendment counts as a cancel and an entry, even if it is turned down.</summary>
    public void Refused(ActorId book, Quantity leaves, bool isCancel)
    {
        Count(book, leaves);
        if (!isCancel)
            Count(book, leaves);
    }

    /// <param name="order">As the trade or its breaking left it.</param>
    /// <param name="shares">Below zero for a broken trade.</param>
    public void Execute(SessionOrder order, long shares)
    {
        // An order entered before counting began may have fills that the counts lack.
        bool isEarlier = order.Id.Raw < _firstOrder;
        long before = isEarlier ? _executedOfEarlier.GetValueOrDefault(order.Id) : order.Executed.Raw - shares;
        if (!HasOrders(order.Ticket.Book) || before + shares < 0)
            return;
        if (isEarlier)
            _executedOfEarlier[order.Id] = before + shares;
        ByInstrument[order.Ticket.Book.Number].Execute(before, shares);
    }

    private static bool HasOrders(ActorId book) => book.Kind is ActorKind.Continuous or ActorKind.Aod or ActorKind.Mac;
}
