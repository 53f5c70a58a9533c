namespace Exchange.Node.BackOffice.Audit;

/// <summary>Names a request across the venue: a new order by its id, and any other by its session's number for it.</summary>
internal readonly record struct RequestKey(SessionId Session, OrderId Order, RequestId Request)
{
    public static RequestKey For(OrderId order) => new(order.Session, order, default);

    public static RequestKey For(SessionId session, RequestId request) => new(session, default, request);

    /// <summary>Null if the message is no request to a book.</summary>
    public static RequestKey? Of(object message) => message switch
    {
        NewOrder order => For(order.Id),
        NewCross cross => For(cross.Order.Id),
        AmendOrder amendment => For(amendment.Id.Session, amendment.Request),
        CancelOrder cancel => For(cancel.Id.Session, cancel.Request),
        WithdrawOrders { Request.IsNone: false } all => For(all.Session, all.Request),
        _ => null,
    };

    /// <summary>The request that an event for this session answers, if any.</summary>
    public static RequestKey? AnsweredBy(object @event, SessionId session) => @event switch
    {
        Accepted e => For(e.Id),
        Rejected e => For(e.Id),
        Amended e => For(session, e.Request),
        Refused e => For(session, e.Request),
        Cancelled { Request.IsNone: false } e => For(session, e.Request),
        Withdrawn e => For(session, e.Request),
        _ => null,
    };

    public override string ToString() => Request.IsNone ? $"new order {Order}" : $"request {Request} of session {Session}";
}
