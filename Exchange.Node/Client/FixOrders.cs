using Exchange.Actors.Sessions.Fix;

namespace Exchange.Node.Client;

/// <summary>A member's requests in the dialect.</summary>
internal static class FixOrders
{
    public static void Enter(this FixClient client, string id, string symbol, OrderTerms terms, Action<FixWriter>? more = null) => client.Write("D", order =>
    {
        Terms(Head(order, id, symbol, terms.Side), terms).Add(Tag.TimeInForce, FixCodes.Of(terms.TimeInForce));
        more?.Invoke(order);
    });

    public static void Replace(this FixClient client, string id, string previousId, string symbol, OrderTerms terms) =>
        client.Write("G", replace => Terms(Head(replace, id, symbol, terms.Side), terms).Add(Tag.OrigClOrdId, previousId));

    public static void Cancel(this FixClient client, string id, string previousId, string symbol, Side side) =>
        client.Write("F", cancel => Head(cancel, id, symbol, side).Add(Tag.OrigClOrdId, previousId));

    private static FixWriter Head(FixWriter request, string id, string symbol, Side side) =>
        request.Add(Tag.ClOrdId, id).Add(Tag.Symbol, symbol).Add(Tag.Side, FixCodes.Of(side)).Add(Tag.TransactTime, Timestamp.FromUtc(DateTime.UtcNow));

    private static FixWriter Terms(FixWriter request, OrderTerms terms) =>
        request.Add(Tag.OrderQty, terms.Quantity).Add(Tag.OrdType, '2').Add(Tag.Price, terms.Price).Add(Tag.MaxFloor, terms.Display)
            .Add(Tag.AquisOrderAttribute, terms.Type switch { OrderType.PostOnly => "1", OrderType.Pocr => "2", _ => null });
}
