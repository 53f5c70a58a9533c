using System.Text;
using Spectre.Console;

namespace Exchange.Node.TestVenue.Demo;

/// <summary>The demo on a terminal, fitted to its size. Only lines that changed are drawn again, so the others can be selected and copied.</summary>
internal sealed class TerminalView(DemoMarket market, string[] greeting, IAnsiConsole console) : IDemoView
{
    private const int FramesPerRepaint = 40;
    private const int MostNotices = 4;
    private const int BookMargins = 4;
    private const int MostTrades = MarketWatch.MostLevels + BookMargins - 1;

    private SeenTrade[] _tape = [];
    private Notice[] _notices = [];
    private string[] _drawn = [];
    private (int Width, int Height) _size;
    private int _frames;

    public void Draw(SeenTrade[] trades, Notice[] notices)
    {
        _tape = Newest([.. _tape.Reverse(), .. trades], MostTrades);
        _notices = [.. _notices.Concat(notices).TakeLast(MostNotices)];
        var size = (console.Profile.Width, console.Profile.Height);
        string[] lines = [.. Lines(size.Height).Take(size.Height)];

        // The first frame scrolls away what was there, hides the cursor and stops wrapping. A repaint mends what the log has written over.
        var text = new StringBuilder(_frames == 0 ? $"{new string('\n', size.Height - 1)}\e[?25l\e[?7l" : "");
        bool isRepaint = _frames++ % FramesPerRepaint == 0 || size != _size;
        for (int row = 0; row < lines.Length; row++)
        {
            if (isRepaint || lines[row] != _drawn.ElementAtOrDefault(row))
                text.Append($"\e[{row + 1}H\e[2K").Append(console.ToAnsi(new Markup(lines[row]).Overflow(Overflow.Crop)).Split('\n')[0]).Append("\e[0m");
        }
        text.Append(isRepaint && lines.Length < size.Height ? $"\e[{lines.Length + 1}H\e[J" : "").Append($"\e[{lines.Length}H");
        console.Profile.Out.Writer.Write(text.ToString());
        (_drawn, _size) = (lines, size);
    }

    public void Dispose()
    {
        if (_frames > 0)
            console.Profile.Out.Writer.Write("\e[?7h\e[?25h\n");
    }

    // The continuous book trades most, and would leave no room for the others.
    private static SeenTrade[] Newest(IEnumerable<SeenTrade> oldestFirst, int count) =>
    [
        .. oldestFirst.Index().Reverse()
            .GroupBy(each => each.Item.Trade switch { { IsCross: true } => TradeKind.LargeInScale, { Kind: TradeKind.Hidden } => TradeKind.Lit, var trade => trade.Kind })
            .SelectMany(book => book.Select((each, age) => (each.Index, each.Item, Rank: book.Key is TradeKind.Lit or TradeKind.Closing ? age : 2 * age)))
            .OrderBy(each => each.Rank).Take(count).OrderByDescending(each => each.Index).Select(each => each.Item),
    ];

    private List<string> Lines(int height)
    {
        List<string> lines = [Panels.Heading(market.Day), .. Panels.Overview(market), Panels.Legend];
        int spare = height - lines.Count - BookMargins - greeting.Length;
        string[] gap = spare > 8 ? [""] : [];
        int notices = Math.Clamp(spare - 10, 1, MostNotices);
        int levels = Math.Clamp(spare - notices - 3 * gap.Length, 1, MarketWatch.MostLevels);

        string[] book = [.. Panels.Book(market.Shown, levels)];
        string[] tape = [.. Panels.Tape(Newest(_tape.Reverse(), book.Length - 1))];
        lines.AddRange(gap);
        lines.AddRange(book.Select((left, row) => left + new string(' ', Math.Max(1, Panels.BookWidth - Markup.Remove(left).Length)) + tape.ElementAtOrDefault(row)));
        lines.AddRange(gap);
        var newest = _notices.Reverse()
            .Select((notice, age) => $"[dim]{Figures.Second(notice.Time)}[/] [{(age == 0 ? "bold yellow" : "dim")}]{Markup.Escape(notice.Text)}[/]");
        lines.AddRange(newest.Concat(Enumerable.Repeat("", notices)).Take(notices));
        return [.. lines, .. gap, .. greeting];
    }
}
