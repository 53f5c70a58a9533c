using Spectre.Console;

namespace Exchange.Node.TestVenue.Demo;

/// <summary>The demo in a pipe or a file: a line for each trade and notice, and the market's state now and then.</summary>
internal sealed class PlainView(DemoMarket market, string[] greeting, TextWriter output) : IDemoView
{
    private const int FramesPerState = 20;
    private const int Levels = 5;

    private int _frames;

    public void Draw(SeenTrade[] trades, Notice[] notices)
    {
        if (_frames == 0)
            Write(greeting);
        var events = trades.Select(each => new Notice(each.Trade.Time, Words(each))).Concat(notices.Select(notice => notice with { Text = $"notice {notice.Text}" }));
        foreach (var (time, text) in events.OrderBy(each => each.Time))
            output.WriteLine($"{Figures.Millisecond(time)} {text}");
        if (_frames++ % FramesPerState == 0)
            Write(["", Panels.Heading(market.Day), .. Panels.Overview(market), .. Panels.Book(market.Shown, Levels), ""]);
    }

    public void Dispose() => output.Flush();

    private static string Words(SeenTrade seen)
    {
        var (instrument, trade) = seen;
        string price = Figures.Price(instrument, trade.Price);
        return $"trade {instrument.Umtf} {trade.Quantity} @ {price} {instrument.Currency} {Figures.Kind(trade.Kind)} {Figures.Flags(trade.Flags)}".TrimEnd();
    }

    private void Write(string[] lines)
    {
        foreach (string line in lines)
            output.WriteLine(Markup.Remove(line).TrimEnd());
    }
}
