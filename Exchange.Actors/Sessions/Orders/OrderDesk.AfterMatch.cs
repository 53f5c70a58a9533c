namespace Exchange.Actors.Sessions;

// What can happen to an order once it has been matched: the Market at Close lock, a broken trade, and the end of the day.
internal sealed partial class OrderDesk
{
    // The cancel of the unmatched rest follows, and has nothing to add.
    private void Apply(in Locked e, IOrderReports? reports)
    {
        if (e.Matched.IsZero)
            return;
        var order = _orders[e.Id];
        var cancelled = order.Ticket.Terms.Quantity - e.Matched;
        order.IsLocked = true;
        order.Ticket = order.Ticket with { Terms = order.Ticket.Terms with { Quantity = e.Matched } };
        reports?.On(order, e, cancelled);
    }

    private void Apply(Busted e, IOrderReports? reports)
    {
        foreach (var order in OwnSides(e.Trade))
        {
            order.Broken += e.Trade.Quantity;
            order.FilledValue -= ValueOf(e.Trade);
            reports?.On(order, e);
        }
    }

    /// <summary>If an outage has held news of a trade back until its order was forgotten, an order is made up from the trade.</summary>
    private IEnumerable<SessionOrder> OwnSides(Traded trade) =>
        from side in trade.IsCross ? [Side.Buy] : new[] { Side.Buy, Side.Sell }
        let id = trade.OrderOn(side)
        where id.Session == session
        select Find(id) ?? new SessionOrder(id, new Ticket(id.ToString(), default, new Naming("[N/A]", ""), new OrderTerms(side, trade.Quantity, trade.Price), OrderDetails.Default))
        {
            Status = OrderStatus.Filled,
            Filled = trade.Quantity,
            FilledValue = ValueOf(trade),
        };

    // New tables, since emptied ones would keep their size.
    private void ForgetEnded()
    {
        var asked = _changes.Values.Select(change => change.Id).ToHashSet();
        _orders = _orders.Values.Where(order => order.IsLive || asked.Contains(order.Id)).ToDictionary(order => order.Id);
        _clientIds = [];
        foreach (var order in _orders.Values)
            _clientIds[order.Ticket.ClientId] = order;
        foreach (var change in _changes.Values)
            _clientIds[change.Change.ClientId] = _orders[change.Id];
    }

    private static decimal ValueOf(in Traded trade) => trade.Price.ToDecimal() * trade.Quantity.Shares;
}
