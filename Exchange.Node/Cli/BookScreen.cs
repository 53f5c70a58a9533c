using System.Text.Json;
using Spectre.Console;

namespace Exchange.Node.Cli;

/// <summary>Shows a public book: redrawn in a terminal, and otherwise as one line for each change and each trade.</summary>
internal sealed class BookScreen(TextWriter output)
{
    private const int Depth = 5;
    private const int TradesShown = 8;

    private readonly IAnsiConsole _console = AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(output) });
    private HashSet<string> _shown = [];

    public void Show(JsonElement view)
    {
        var instrument = view.GetProperty("instrument");
        string symbol = Field(instrument, "umtf");
        JsonElement[] bids = List(view, "bids"), offers = List(view, "offers");
        string[] trades = [.. List(view, "trades").Select(TradeLine)];
        string[] states =
        [
            $"status {Field(instrument, "status")} {Field(instrument, "phase")}",
            $"day {Pairs(instrument.GetProperty("statistics"), "open", "high", "low", "last", "volume", "turnover", "trades")}",
            $"aod {Pairs(view.GetProperty("aod"), "price", "quantity")}",
            $"mac-delayed {Pairs(view.GetProperty("mac_delayed"), "price", "buy_quantity", "sell_quantity")}",
        ];
        if (_console.Profile.Out.IsTerminal && _console.Profile.Capabilities.Ansi)
        {
            Draw($"{symbol}  {Field(instrument, "description")}  {Field(instrument, "currency")}", states, bids, offers, trades);
            return;
        }
        string[] lines = [.. Enumerable.Reverse(trades), .. states, $"bids {Levels(bids)}", $"offers {Levels(offers)}"];
        foreach (string line in lines.Where(line => !_shown.Contains(line)))
            output.WriteLine($"{symbol} {line}");
        _shown = [.. lines];
        output.Flush();
    }

    private void Draw(string title, string[] states, JsonElement[] bids, JsonElement[] offers, string[] trades)
    {
        var table = new Table().Border(TableBorder.Simple);
        foreach (string heading in (string[])["Orders", "Quantity", "Bid", "Offer", "Quantity", "Orders"])
            table.AddColumn(heading, column => column.RightAligned());
        for (int i = 0; i < Depth; i++)
        {
            Text Cell(JsonElement[] side, string name) => new(i < side.Length ? Field(side[i], name) : "", name != "price" ? Style.Plain : new Style(side == bids ? Color.Green : Color.Red));
            table.AddRow(Cell(bids, "orders"), Cell(bids, "quantity"), Cell(bids, "price"), Cell(offers, "price"), Cell(offers, "quantity"), Cell(offers, "orders"));
        }
        _console.Clear();
        _console.Write(new Rows(
            [new Text(title, new Style(decoration: Decoration.Bold)), .. states.Select(line => new Text(line)), table, .. trades.Take(TradesShown).Select(line => new Text(line))]));
    }

    private static string TradeLine(JsonElement trade) =>
        $"trade {Field(trade, "time")} {Field(trade, "quantity")} @ {Field(trade, "price")} {Field(trade, "kind")} #{Field(trade, "id")} {string.Join(' ', List(trade, "flags").Select(Field))}".TrimEnd();

    private static string Levels(JsonElement[] side) =>
        side.Length == 0 ? "-" : string.Join(", ", side.Take(Depth).Select(level => $"{Field(level, "quantity")} @ {Field(level, "price")} ({Field(level, "orders")})"));

    private static string Pairs(JsonElement fields, params string[] names) =>
        fields.ValueKind == JsonValueKind.Null ? "-" : string.Join(' ', names.Select(name => $"{name}={Field(fields, name)}"));

    private static JsonElement[] List(JsonElement parent, string name) => [.. parent.GetProperty(name).EnumerateArray()];

    private static string Field(JsonElement parent, string name) => Field(parent.GetProperty(name));

    // A server's text must not be able to steer the terminal.
    private static string Field(JsonElement value) => value.ValueKind == JsonValueKind.Null ? "-" : Printable.Of(value.ToString());
}
