using System.Globalization;
using Exchange.Actors.Sessions.Fix;

namespace Exchange.Node.TestVenue.Client;

/// <summary>A member's requests in the dialect.</summary>
internal static class FixOrders
{
    public static void Enter(this FixClient client, string id, string symbol, OrderTerms terms, Action<FixWriter>? more = null) => client.Write("D", order =>
    {
        Terms(Head(order, id, symbol, terms.Side), terms).Add(Tag.TimeInForce, FixCodes.Of(terms.TimeInForce));
        more?.Invoke(order);
    });

    /// <summary>An order for the Auction on Demand. A peg has a limit too.</summary>
    public static void EnterAod(this FixClient client, string id, string symbol, OrderTerms terms) => client.Enter(
        id, symbol, terms, order => order.Add(Tag.AquisOrderAttribute, terms.Type == OrderType.Peg ? '4' : '3').Add(Tag.MinQty, terms.MinQuantity));

    public static void EnterMac(this FixClient client, string id, string symbol, Side side, Quantity quantity) =>
        client.Write("D", order => Head(order, id, symbol, side).Add(Tag.OrderQty, quantity).Add(Tag.OrdType, '5'));

    /// <summary>A cross that is to be cleared.</summary>
    public static void ReportCross(this FixClient client, string id, string symbol, TradeKind kind, Price price, Quantity quantity, Timestamp agreedAt)
    {
        var (type, subType) = kind switch
        {
            TradeKind.LargeInScale => (1, 0),
            TradeKind.Vwap => (6, 2),
            TradeKind.Twap => (6, 4),
            _ => throw new ArgumentOutOfRangeException(nameof(kind), kind, "That is no kind of cross."),
        };
        client.Write("AE", report => report
            .Add(Tag.TradeReportId, id).Add(Tag.Symbol, symbol).Add(Tag.LastPx, price).Add(Tag.LastShares, quantity).Add(Tag.TransactTime, agreedAt)
            .Add(Tag.TradeDate, agreedAt.ToUtc().ToString("yyyyMMdd", CultureInfo.InvariantCulture)).Add(Tag.TrdType, type).Add(Tag.TrdSubType, subType));
    }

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
