using Exchange.Actors.Journal;
using Spectre.Console;
using static Exchange.Node.TestVenue.Demo.Figures;

namespace Exchange.Node.TestVenue.Demo;

/// <summary>The parts of the demo's screen, as lines of Spectre markup that fit in 80 columns.</summary>
internal static class Panels
{
    public const int BookWidth = 35;

    public const string Legend = "[dim italic]Volumes are shares. AoD: Auction on Demand. MaC: Market at Close. ice: iceberg.[/]";

    public static string Heading(DemoDay day)
    {
        var now = day.Clock.Now;
        string phase = now < day.FirstClose ? "Continuous trading"
            : day.Stocks.Any(stock => now < stock.Close) ? "First markets closing"
            : day.Stocks.Any(stock => now < stock.AuctionEnd) ? "Closing auctions"
            : "Closed";
        string speed = day.Clock.Speed > 1 ? $"{day.Clock.Speed}x" : "";
        return $"[invert bold] {Date(day.Date),-15}  {Second(now)} venue time   {phase,-22}{speed,-5}Ctrl+C stops [/]";
    }

    public static IEnumerable<string> Overview(DemoMarket market)
    {
        yield return $"[dim]{"Symbol",-7}{"Phase",-8}{"Bid",7}{"Offer",7}{"Last",8}{"Primary",15}{"Lit",7}{"AoD",7}{"Cross",7}{"MaC",7}[/]";
        foreach (var watch in market.Watch.Instruments)
        {
            string primary = watch.Close is not null ? $"close {watch.Show(watch.Close)}"
                : watch.IndicativeClose is not null ? $"indic. {watch.Show(watch.IndicativeClose)}"
                : watch.Primary == default ? "-" : $"{watch.Show(watch.Primary.Bid)}/{watch.Show(watch.Primary.Ask)}";
            string mac = watch.Mac switch
            {
                MacState.Open => $"[dim]{"open",7}[/]",
                MacState.Locked => $"[yellow]{"locked",7}[/]",
                _ => $"{Short(watch.Volume[ActorKind.Mac]),7}",
            };
            yield return $"[{(watch == market.Shown ? "bold" : "default")}]{watch.Instrument.Umtf,-7}[/]{Phase(watch, market.Day.Clock.Now)}"
                + $"[green]{watch.Show(watch.Bids.FirstOrDefault()?.Price),7}[/][red]{watch.Show(watch.Offers.FirstOrDefault()?.Price),7}[/]"
                + $"{watch.Show(watch.Last),8}{primary,15}{string.Concat(InstrumentWatch.Books[..^1].Select(book => $"{Short(watch.Volume[book]),7}"))}{mac}";
        }
    }

    /// <summary>The continuous book to a depth, with two lines above it and one for each auction below.</summary>
    public static IEnumerable<string> Book(InstrumentWatch watch, int levels)
    {
        yield return $"[bold]{watch.Instrument.Umtf}[/] {Markup.Escape(watch.Instrument.Description)}, {watch.Instrument.Currency}";
        yield return $"[dim]{"#",2}{"Size",7}{"Bid",7}{"Offer",7}{"Size",7}{"#",3}[/]";
        for (int depth = 0; depth < levels; depth++)
        {
            var (bid, offer) = (watch.Bids.ElementAtOrDefault(depth), watch.Offers.ElementAtOrDefault(depth));
            yield return $"[dim]{Count(bid?.Orders),2}[/]{Count(bid?.Shares),7}[green]{watch.Show(bid?.Price),7}[/]"
                + $"[red]{watch.Show(offer?.Price),7}[/]{Count(offer?.Shares),7}[dim]{Count(offer?.Orders),3}[/]";
        }
        yield return "[aqua]AoD[/] " + (watch.Indicated is { } indicated
            ? $"{(watch.IsIndicating ? "[bold]live indic.[/]" : "last indic.")} {Count(indicated.Shares)} @ {watch.Show(indicated.Price)}"
            : "no auction yet");
        yield return "[yellow]MaC[/] " + watch.Mac switch
        {
            MacState.Open => "open for orders",
            MacState.Locked => $"locked, {Count(watch.MacMatched)} matched",
            MacState.Traded => $"traded {Count(watch.Volume[ActorKind.Mac])} @ {watch.Show(watch.Close)}",
            MacState.Ended => "ended without a trade",
            _ => "no orders",
        };
    }

    public static IEnumerable<string> Tape(IEnumerable<SeenTrade> trades)
    {
        yield return "[bold]Latest trades in each book[/]";
        foreach (var (instrument, trade) in trades)
        {
            string colour = trade.Kind switch
            {
                TradeKind.Auction => "aqua",
                TradeKind.Closing => "yellow",
                _ => trade.IsCross ? "fuchsia" : trade.Aggressor == Side.Buy ? "green" : "red",
            };
            yield return $"[dim]{Second(trade.Time)}[/] {instrument.Umtf} [{colour}]{Kind(trade.Kind),-4}[/]{Count(trade.Quantity.Raw),8}"
                + $"[{colour}]{Figures.Price(instrument, trade.Price),8}[/] [dim]{Flags(trade.Flags)}[/]";
        }
    }

    public static IEnumerable<string> Summary(DemoDay day, MarketWatch market)
    {
        yield return $"[bold]The day in shares, {Date(day.Date)}[/]";
        yield return $"[dim]{"Symbol",-7}{"Trades",8}{"Continuous",12}{"AoD",12}{"Crosses",12}{"MaC",12}{"Close",12}[/]";
        foreach (var watch in market.Instruments)
            yield return $"{watch.Instrument.Umtf,-7}{Totals([watch])}{watch.Show(watch.Close),12} {watch.Instrument.Currency}";
        yield return $"[bold]{"All",-7}{Totals(market.Instruments)}[/]";
        if (market.Broken > 0)
            yield return $"[dim]Broken trades, which are not counted: {market.Broken}[/]";

        static string Totals(IReadOnlyList<InstrumentWatch> some) =>
            $"{Count(some.Sum(watch => watch.Trades)),8}{string.Concat(InstrumentWatch.Books.Select(book => $"{Count(some.Sum(watch => watch.Volume[book])),12}"))}";
    }

    private static string Phase(InstrumentWatch watch, Timestamp now) => watch.Status switch
    {
        TradingStatus.Suspended => $"[bold red]{"Susp.",-8}[/]",
        not TradingStatus.Active => $"[bold red]{watch.Status,-8}[/]",
        _ when now < watch.Stock.Close => $"{"Open",-8}",
        _ when now < watch.Stock.AuctionEnd || !watch.IsFinished => $"[yellow]{"Closing",-8}[/]",
        _ => $"[dim]{"Closed",-8}[/]",
    };
}
