using Exchange.Actors.Journal;
using Exchange.Actors.Sessions;

namespace Exchange.Node.BackOffice.Reports;

internal enum OrderEventKind
{
    Accepted,
    Rejected,

    /// <summary>An amendment or cancel was turned down.</summary>
    Refused,
    Amended,
    Cancelled,
    Traded,
    Busted,
    Reviewed,
    Refreshed,

    /// <summary>The venue changed the order's price or quantity.</summary>
    Restated,
    Locked,

    /// <summary>The order was carried into a new day.</summary>
    Carried,
}

/// <param name="Order">As the event left it. It changes with the next one.</param>
/// <param name="Record">The book's record or, for a request that reached no book, the session's.</param>
/// <param name="Request">The amendment or cancel that it answers.</param>
/// <param name="LeavesBefore">What was open before it.</param>
internal sealed record OrderEvent(Timestamp Time, OrderEventKind Kind, TrackedOrder Order, object Record, Change? Request, Quantity LeavesBefore)
{
    public Traded? Trade => Record switch { Traded e => e, Busted e => e.Trade, TradeReviewed e => e.Trade, _ => null };

    /// <summary>The member's own name for the request that it answers, or else for the order.</summary>
    public string? ClientId => Request?.Name() ?? Order.ClientId;

    /// <summary>The event's reason, if the journal has one.</summary>
    public string? Detail => Record switch
    {
        Rejected e => e.Reason.Text(),
        Refused e => e.Reason.Text(),
        Cancelled e when Kind != OrderEventKind.Amended => e.Reason.Text(),
        RequestDeclined e => e.Cause,
        Restated => "tick: rounded onto the new tick table",
        Refreshed e => $"iceberg: a new peak of {e.Shown}",
        Locked e => $"locked: {e.Matched} matched for the close",
        TradeReviewed e => Words.Of(e.State),
        _ => null,
    };

    public static OrderEvent Apply(TrackedOrder order, BookEvent e, Change? request)
    {
        var before = order.Leaves;
        return new OrderEvent(e.Time, order.Apply(e.Record, request), order, e.Record, request, before);
    }

    /// <param name="named">The order that a declined amendment or cancel named, if there is one.</param>
    public static OrderEvent Of(SessionId session, RequestDeclined declined, TrackedOrder? named)
    {
        var request = declined is { Id: null, Attempt: { } asked } ? new Change(asked.IsCancel, asked.ClientId ?? "", "", asked.Quantity, asked.Price) : null;
        var kind = declined.Id is null ? OrderEventKind.Refused : OrderEventKind.Rejected;
        return new OrderEvent(declined.Time, kind, named ?? new TrackedOrder(session, declined), declined, request, named?.Leaves ?? default);
    }
}

/// <summary>A trade as it is made or, with the time of the bust, as it is broken.</summary>
internal sealed record TradeEvent(Timestamp Time, ActorId Book, Traded Trade, bool IsBust);
