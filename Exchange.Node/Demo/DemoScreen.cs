using System.Globalization;
using Exchange.Actors.Time;
using Spectre.Console;
using Spectre.Console.Rendering;
using static System.FormattableString;

namespace Exchange.Node.Demo;

/// <summary>Shows the demo in the terminal: redrawn in place on a real one, and as plain lines in a pipe or a file.</summary>
internal sealed class DemoScreen(DemoMarket market, string symbol, TextWriter output)
{
    private static readonly TimeSpan Frame = TimeSpan.FromMilliseconds(250);
    private const int FramesPerPlainBook = 8;

    private readonly MarketWatch _watch = new(market.Node.Host, market.Stocks.Select(stock => stock.Instrument));
    private readonly IAnsiConsole _console = AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(output) });
    private List<(Instrument Instrument, Traded Trade)> _tape = [];

    private InstrumentWatch Shown => _watch.Instruments.First(watch => watch.Instrument.Umtf == symbol);

    public async Task RunAsync(CancellationToken stop)
    {
        output.WriteLine(Greeting());
        if (_console.Profile.Out.IsTerminal && _console.Profile.Capabilities.Ansi)
        {
            await _console.Live(new Text("")).StartAsync(live => LoopAsync((_, _) => live.UpdateTarget(new Rows(Overview(), SideBySide(Book(), Tape()))), stop));
            return;
        }
        _console.Profile.Width = 100;
        await LoopAsync(
            (frame, trades) =>
            {
                foreach (var (instrument, trade) in trades)
                    output.WriteLine($"{Time(trade.Time)} trade {instrument.Umtf} {trade.Quantity} @ {Show(instrument, trade.Price)} {instrument.Currency}");
                if (frame % FramesPerPlainBook == 2)
                    _console.Write(Book());
            },
            stop);
    }

    private async Task LoopAsync(Action<int, List<(Instrument Instrument, Traded Trade)>> draw, CancellationToken stop)
    {
        for (int frame = 0; ; frame++)
        {
            market.CheckSimulation();
            var trades = await _watch.RefreshAsync(stop);
            _tape = [.. _tape.Concat(trades).TakeLast(MarketWatch.Depth)];
            draw(frame, trades);
            await Task.Delay(Frame, stop);
        }
    }

    private string Greeting()
    {
        var node = market.Node;
        var stock = market.Stocks.First(each => each.Symbol == symbol);
        return $"""
            A sample market of invented companies. Ctrl+C stops it. To trade on it:
              FIX 4.2 at {node.Fix}, SenderCompID {DemoMarket.GuestSession}, TargetCompID {node.Host.Identity.CompId}
              Logon   35=A|98=0|108=30|141=Y|554={DemoMarket.Password}
              Order   35=D|11=1|55={symbol}|54=1|38=100|40=2|44={stock.Away(Side.Buy, -10)}|60={DateTime.UtcNow.ToString("yyyyMMdd-HH:mm:ss", CultureInfo.InvariantCulture)}
              Guide   docs/fix.md, with the data dictionary docs/FIX42-exchange.xml
            """;
    }

    private Table Overview()
    {
        var table = NewTable(null, "<Symbol", "<Currency", "Bid", "Offer", "Last", "Trades", "Volume");
        foreach (var watch in _watch.Instruments)
        {
            var instrument = watch.Instrument;
            table.AddRow(
                Markup.Escape(instrument.Umtf), instrument.Currency, $"[green]{Show(instrument, watch.Bids.FirstOrDefault()?.Price)}[/]",
                $"[red]{Show(instrument, watch.Offers.FirstOrDefault()?.Price)}[/]", Show(instrument, watch.Last), Count(watch.Trades), Count(watch.Volume));
        }
        return table;
    }

    private Table Book()
    {
        var watch = Shown;
        var table = NewTable($"{symbol} book at {Time(market.Node.Host.Clock.Now)[..8]} venue time", "Orders", "Size", "Bid", "Offer", "Size", "Orders");
        for (int depth = 0; depth < MarketWatch.Depth; depth++)
        {
            var (bid, offer) = (watch.Bids.ElementAtOrDefault(depth), watch.Offers.ElementAtOrDefault(depth));
            table.AddRow(
                Count(bid?.Orders), Count(bid?.Shares), $"[green]{Show(watch.Instrument, bid?.Price)}[/]",
                $"[red]{Show(watch.Instrument, offer?.Price)}[/]", Count(offer?.Shares), Count(offer?.Orders));
        }
        return table;
    }

    private Table Tape()
    {
        var table = NewTable("Trades", "<Time", "<Symbol", "Size", "Price");
        foreach (var (instrument, trade) in Enumerable.Reverse(_tape))
            table.AddRow(Time(trade.Time)[..8], Markup.Escape(instrument.Umtf), Count(trade.Quantity.Raw), $"[{(trade.Aggressor == Side.Buy ? "green" : "red")}]{Show(instrument, trade.Price)}[/]");
        return table;
    }

    private static Grid SideBySide(IRenderable left, IRenderable right) => new Grid().AddColumn(new GridColumn().PadRight(4)).AddColumn().AddRow(left, right);

    // A heading that starts with < is of a column of text, which is set to the left.
    private static Table NewTable(string? title, params string[] headings)
    {
        var table = new Table().NoBorder();
        if (title is not null)
            table.Title($"\n[bold]{Markup.Escape(title)}[/]");
        foreach (string heading in headings)
            table.AddColumn(new TableColumn($"[dim]{heading.TrimStart('<')}[/]") { Alignment = heading[0] == '<' ? Justify.Left : Justify.Right, NoWrap = true });
        return table;
    }

    /// <summary>With as many decimals as the tick has, so that a column lines up.</summary>
    private static string Show(Instrument instrument, Price? price) => price is not { } known
        ? ""
        : (known.ToDecimal() + 0 * instrument.Ticks.Bands[Math.Max(0, instrument.Ticks.BandOf(known))].Tick.ToDecimal()).ToString(CultureInfo.InvariantCulture);

    private static string Count(long? count) => Invariant($"{count:N0}");

    private static string Time(Timestamp time) => Invariant($"{VenueTime.Local(time):HH:mm:ss.fff}");
}
