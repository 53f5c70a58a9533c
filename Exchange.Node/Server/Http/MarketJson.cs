using System.Globalization;
using Exchange.Actors.MarketData;
using Exchange.Contracts.Amd;

namespace Exchange.Node.Server.Http;

/// <summary>Aggregated data as the public gets it. Prices and amounts are strings, since most JSON readers would round a number.</summary>
internal static class MarketJson
{
    public static object Of(object view) => view switch
    {
        MarketSummaries market => new { market.Day, Instruments = market.Instruments.Select(Summary) },
        MinuteBars bars => new { bars.Day, Bars = bars.Bars.Select(each => Figures(each.Bar, new() { ["minute"] = each.Minute.ToString() })) },
        _ => Book((PublicBook)view),
    };

    private static object Book(PublicBook book) => new
    {
        book.Day,
        Instrument = Summary(book.Summary),
        Bids = book.Bids.Select(Level),
        Offers = book.Offers.Select(Level),
        Trades = book.Trades.Select(TradeOf),
        Aod = book.Auction is { } auction ? new { Time = auction.Time.ToString(), Price = auction.Price.ToString(), Quantity = auction.Quantity.Shares } : null,
        MacDelayed = book.Mac is not { } mac ? null : new
        {
            Time = mac.Time.ToString(),
            Price = mac.Price.IsValid ? mac.Price.ToString() : null,
            BuyQuantity = mac.BuyQuantity.Shares,
            SellQuantity = mac.SellQuantity.Shares,
            Bids = book.MacOrders.Where(order => order.Side == Side.Buy).Select(order => order.Quantity.Shares),
            Offers = book.MacOrders.Where(order => order.Side == Side.Sell).Select(order => order.Quantity.Shares),
        },
    };

    private static object Summary(MarketSummary it) => new
    {
        Id = it.Id.Value,
        it.Umtf,
        it.Description,
        it.Isin,
        it.Currency,
        it.Mic,
        Status = JsonText.Word(it.State),
        Phase = JsonText.Word(it.Market.HasFlag(MarketState.MacLocked) ? MarketState.MacLocked : it.Market),
        Bid = it.Bid?.ToString(),
        Offer = it.Offer?.ToString(),
        Statistics = Figures(it.Day, []),
    };

    private static OrderedDictionary<string, object?> Figures(TradeBar bar, OrderedDictionary<string, object?> fields)
    {
        (fields["open"], fields["high"], fields["low"], fields["last"]) = (bar.Open?.ToString(), bar.High?.ToString(), bar.Low?.ToString(), bar.Last?.ToString());
        (fields["volume"], fields["turnover"], fields["trades"]) = (bar.Volume, bar.Turnover.ToString("0.#####", CultureInfo.InvariantCulture), bar.Trades);
        return fields;
    }

    private static object Level(FeedLevel level) => new { Price = level.Price.ToString(), Quantity = level.Shares, level.Orders };

    private static object TradeOf(RecentTrade recent)
    {
        var trade = recent.Trade;
        string?[] flags =
            [trade.Mmt.IsBenchmark ? "BENC" : null, trade.Mmt.IsNegotiatedOffMarket ? "PRIC" : null, trade.Mmt.IsAlgorithmic ? "ALGO" : null, recent.IsBroken ? "CANC" : null];
        return new
        {
            Id = trade.Id.Value,
            Time = trade.Time.ToString(),
            Price = trade.Price.ToString(),
            Quantity = trade.Quantity.Shares,
            Kind = JsonText.Word(trade.Kind),
            Mic = trade.Mic.ToString(),
            Flags = flags.OfType<string>(),
        };
    }
}
