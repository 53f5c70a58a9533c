using Exchange.Actors.Journal;

namespace Exchange.Node.BackOffice.Audit;

// A trade needs an open order on each side that allows it, and only a trade that stands can be broken.
internal sealed partial class BookBalances
{
    private Dictionary<TradeId, Traded> _standing = [];

    private void Trade(in Traded trade)
    {
        place.Counts.Trades++;
        ids.Use(trade.Id, trade.Time, place);
        _standing[trade.Id] = trade;
        var book = trade.Kind switch
        {
            TradeKind.Lit or TradeKind.Hidden => ActorKind.Continuous,
            TradeKind.Auction => ActorKind.Aod,
            TradeKind.Closing => ActorKind.Mac,
            _ => ActorKind.Capture,
        };
        if (book != kind || trade.Quantity.IsZero || !trade.Price.IsValid || trade.IsCross != (trade.Buy == trade.Sell))
            Fault(trade, $"cannot be a {trade.Kind} trade of this book");

        Fill(trade, Side.Buy);
        if (!trade.IsCross)
            Fill(trade, Side.Sell);
    }

    private void Fill(in Traded trade, Side side)
    {
        if (Find(trade.OrderOn(side), trade, Check.Trades) is not { } order)
            return;
        if (order.Side != side && !trade.IsCross)
            Fault(trade, $"has order {order.Id} on the wrong side");
        else if (!order.Allows(trade.Price))
            Fault(trade, $"is beyond the limit of order {order.Id}, {order.Limit}");
        else if ((trade.IsCross || trade.Aggressor == side.Opposite()) && trade.Price != order.Limit)
            Fault(trade, $"is not at the price of order {order.Id}, {order.Limit}");
        Expect(trade.Quantity.Raw <= (kind == ActorKind.Mac ? Math.Min(order.Open, order.Paired - order.Filled) : order.Open), order,
            $"trade {trade.Id} fills {trade.Quantity} more");
        order.Filled += trade.Quantity.Raw;
        ForgetIfEnded(order);
    }

    // Its quantity does not return to the book: it stays filled, or comes off an open order's total as well.
    private void Break(Busted bust)
    {
        var trade = bust.Trade;
        place.Counts.BrokenTrades++;
        if (!_standing.Remove(trade.Id, out var made) || made != trade)
            Fault(trade, "is broken, but no such trade of the day stands");
        foreach (var id in bust.CutsOrders ? new[] { trade.Buy, trade.Sell } : [])
        {
            if (_open.TryGetValue(id, out var order))
                (order.Entered, order.Filled) = (order.Entered - trade.Quantity.Raw, order.Filled - trade.Quantity.Raw);
        }
    }

    private void Fault(in Traded trade, string what) => place.Find(Check.Trades, $"{BookEvents.Describe(trade)} {what}");
}
