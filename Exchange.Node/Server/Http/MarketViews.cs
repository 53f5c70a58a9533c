using System.ComponentModel.DataAnnotations;
using System.Globalization;
using Exchange.Actors.MarketData;
using Exchange.Contracts.Amd;

namespace Exchange.Node.Server.Http;

/// <summary>Aggregated data as the public gets it. Prices and amounts are strings, since most JSON readers would round a number.</summary>
internal static class MarketViews
{
    public static object ToJson(object view) => view switch
    {
        MarketSummaries market => new MarketJson(market.Day, market.Instruments.Select(Summary)),
        MinuteBars bars => new BarsJson(bars.Day, bars.Bars.Select(each => Bar(each.Minute.ToString(), Statistics(each.Bar)))),
        _ => Book((PublicBook)view),
    };

    private static BookJson Book(PublicBook book) => new(
        book.Day, Summary(book.Summary), book.Bids.Select(Level), book.Offers.Select(Level), book.Trades.Select(TradeOf),
        book.Auction is { } auction ? new(auction.Time.ToString(), auction.Price.ToString(), auction.Quantity.Shares) : null,
        book.Mac is not { } mac ? null : new(
            mac.Time.ToString(), mac.Price.IsValid ? mac.Price.ToString() : null, mac.BuyQuantity.Shares, mac.SellQuantity.Shares,
            Bids: book.MacOrders.Where(order => order.Side == Side.Buy).Select(order => order.Quantity.Shares),
            Offers: book.MacOrders.Where(order => order.Side == Side.Sell).Select(order => order.Quantity.Shares)));

    private static SummaryJson Summary(MarketSummary it) => new(
        it.Id.Value, it.Umtf, it.Description, it.Isin, it.Currency, it.Mic, Status: JsonText.Word(it.State),
        Phase: JsonText.Word(it.Market.HasFlag(MarketState.MacLocked) ? MarketState.MacLocked : it.Market),
        it.Bid?.ToString(), it.Offer?.ToString(), Statistics(it.Day));

    private static StatisticsJson Statistics(TradeBar bar) => new(
        bar.Open?.ToString(), bar.High?.ToString(), bar.Low?.ToString(), bar.Last?.ToString(), bar.Volume,
        bar.Turnover.ToString("0.#####", CultureInfo.InvariantCulture), bar.Trades);

    private static BarJson Bar(string minute, StatisticsJson it) =>
        new(minute, it.Open, it.High, it.Low, it.Last, it.Volume, it.Turnover, it.Trades);

    private static LevelJson Level(FeedLevel level) => new(level.Price.ToString(), level.Shares, level.Orders);

    private static TradeJson TradeOf(RecentTrade recent)
    {
        var trade = recent.Trade;
        string?[] flags =
            [trade.Mmt.IsBenchmark ? "BENC" : null, trade.Mmt.IsNegotiatedOffMarket ? "PRIC" : null, trade.Mmt.IsAlgorithmic ? "ALGO" : null, recent.IsBroken ? "CANC" : null];
        return new TradeJson(
            trade.Id.Value, trade.Time.ToString(), trade.Price.ToString(), trade.Quantity.Shares, JsonText.Word(trade.Kind),
            trade.Mic.ToString(), flags.OfType<string>());
    }
}

internal sealed record MarketJson(DateOnly Day, IEnumerable<SummaryJson> Instruments);

internal sealed record SummaryJson(
    long Id, string Umtf, string Description, string Isin, string Currency, string Mic, string Status,
    [AllowedValues("closed", "continuous", "mac-open", "mac-locked")] string Phase, string? Bid, string? Offer,
    StatisticsJson Statistics);

internal sealed record StatisticsJson(
    string? Open, string? High, string? Low, string? Last, long Volume, string Turnover, long Trades);

internal sealed record BookJson(
    DateOnly Day, SummaryJson Instrument, IEnumerable<LevelJson> Bids, IEnumerable<LevelJson> Offers,
    IEnumerable<TradeJson> Trades, IndicationJson? Aod, ClosingBookJson? MacDelayed);

internal sealed record LevelJson(string Price, long Quantity, long Orders);

internal sealed record TradeJson(
    long Id, [DataType(DataType.DateTime)] string Time, string Price, long Quantity, string Kind, string Mic,
    [AllowedValues("BENC", "PRIC", "ALGO", "CANC")] IEnumerable<string> Flags);

internal sealed record IndicationJson([DataType(DataType.DateTime)] string Time, string Price, long Quantity);

internal sealed record ClosingBookJson(
    [DataType(DataType.DateTime)] string Time, string? Price, long BuyQuantity, long SellQuantity, IEnumerable<uint> Bids,
    IEnumerable<uint> Offers);

internal sealed record BarsJson(DateOnly Day, IEnumerable<BarJson> Bars);

internal sealed record BarJson(
    [DataType(DataType.DateTime)] string Minute, string? Open, string? High, string? Low, string? Last, long Volume,
    string Turnover, long Trades);
