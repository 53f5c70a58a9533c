using Exchange.Actors.Time;

namespace Exchange.Actors.Sessions;

// What can happen to an order once it has been matched: the Market at Close lock, a broken trade, and the end of the day.
internal sealed partial class OrderDesk
{
    private readonly Dictionary<TradeId, TradeReviewed> _reviews = [];
    private DeskCleared? _cleared;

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
            if (e.CutsOrders && order.IsLive)
                order.Cut(e.Trade.Quantity);
            else
                order.Broken += e.Trade.Quantity;
            order.FilledValue -= ValueOf(e.Trade);
            reports?.On(order, e);
        }
    }

    private void Apply(TradeReviewed e, IOrderReports? reports)
    {
        if (e.State == ReviewState.UnderReview)
            _reviews[e.Trade.Id] = e;
        else
            _reviews.Remove(e.Trade.Id);
        foreach (var order in OwnSides(e.Trade))
            reports?.On(order, e);
    }

    /// <summary>If an outage has held news of a trade back until its order was forgotten, an order is made up from the trade.</summary>
    private IEnumerable<SessionOrder> OwnSides(Traded trade) =>
        from side in trade.IsCross ? [Side.Buy] : new[] { Side.Buy, Side.Sell }
        let id = trade.OrderOn(side)
        where id.Session == session
        select _orders.Open(id) ?? new SessionOrder(id, new Ticket(id.ToString(), default, new Naming("[N/A]", ""), new OrderTerms(side, trade.Quantity, trade.Price), OrderDetails.Default))
        {
            Status = OrderStatus.Filled,
            Filled = trade.Quantity,
            FilledValue = ValueOf(trade),
        };

    // New tables, since emptied ones would keep their size. An order under review stays, without its id, to be named in the decision.
    private void ForgetEnded()
    {
        var asked = _changes.Values.Select(change => change.Id).ToHashSet();
        var reviewed = _reviews.Values.SelectMany(review => new[] { review.Trade.Buy, review.Trade.Sell });
        var live = _orders.Unpacked.Where(order => order.IsLive).Select(order => order.Id);
        SessionOrder[] kept = [.. live.Union(asked).Union(reviewed).Select(Find).OfType<SessionOrder>().OrderBy(order => order.Id.Raw)];
        (_orders, _clientIds) = (new OrderTable(), []);
        foreach (var order in kept)
        {
            _orders.Add(order);
            if (order.Ticket.Ref is null && (order.IsLive || asked.Contains(order.Id)))
                _clientIds[order.Ticket.ClientId] = order.Id;
        }
        foreach (var change in _changes.Values.Where(change => change.Change.Ref is null))
            _clientIds[change.Change.ClientId] = change.Id;
    }

    // After an outage, the news that an order ended yesterday comes today. Its id is the member's to use again all the same.
    private void FreeIdIfEndedEarlier(SessionOrder order, Timestamp ended)
    {
        if (ended < _cleared?.Time && TradingDay.Of(ended) < TradingDay.Of(_cleared.Time))
            _clientIds.Remove(order.Ticket.ClientId);
    }

    private static decimal ValueOf(in Traded trade) => trade.Price.ToDecimal() * trade.Quantity.Shares;
}
