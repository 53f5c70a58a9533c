namespace Exchange.Node.BackOffice.Audit;

/// <summary>Which of a book's events members must hear of, and how a finding words them.</summary>
internal static class BookEvents
{
    /// <summary>The orders whose sessions are owed the event. They are the same one unless it is about a trade.</summary>
    public static (OrderId First, OrderId Second)? OrdersOf(object @event) => @event switch
    {
        Accepted e => (e.Id, e.Id),
        Rejected e => (e.Id, e.Id),
        Refused e => (e.Id, e.Id),
        Amended e => (e.Id, e.Id),
        Cancelled e => (e.Id, e.Id),
        Refreshed e => (e.Id, e.Id),
        Restated e => (e.Id, e.Id),
        Locked e => (e.Id, e.Id),
        Traded e => (e.Buy, e.Sell),
        Busted e => (e.Trade.Buy, e.Trade.Sell),
        TradeReviewed e => (e.Trade.Buy, e.Trade.Sell),
        _ => null,
    };

    public static string Describe(object @event) => @event switch
    {
        Traded e => $"trade {e.Id} ({e.Quantity} at {e.Price}, buy order {e.Buy}, sell order {e.Sell})",
        Busted e => $"the bust of {Describe(e.Trade)}",
        TradeReviewed e => $"the review of {Describe(e.Trade)}",
        _ => $"{@event}",
    };
}
