using Exchange.Actors.Matching;

namespace Exchange.Node.VenueFiles;

/// <summary>The operator's own tick tables, one row for each band.</summary>
internal static class TickRows
{
    public const int MaxNameLength = 32;

    private const int MaxBands = 100;

    public static readonly Layout Layout = new("ticks.csv", Required: ["name", "price", "tick"], Optional: ["table_id"]);

    /// <summary>The tables by name, in any case. One with faults is listed too, so that its instruments are not faulted as well.</summary>
    public static Dictionary<string, TickTable> Parse(IReadOnlyList<CsvRow> rows)
    {
        var bands = rows.Select(row => (Row: row, Band: ParseBand(row))).ToList();
        CheckIds(rows);
        return bands
            .Where(band => band.Row.Understood("name") is not null)
            .GroupBy(band => band.Row["name"], StringComparer.OrdinalIgnoreCase)
            .ToDictionary(table => table.Key, table => ParseTable(table.Key, [.. table]), StringComparer.OrdinalIgnoreCase);
    }

    private static TickBand? ParseBand(CsvRow row)
    {
        row.Require(Layout.Required);
        row.Whole("table_id", 0, int.MaxValue);
        row.Ascii("name", MaxNameLength);
        var from = row.Number<Price>("price", Price.Decimals, TryParseStart, "a price from 0 to below 10000000000, with at most five decimals");
        var tick = row.Price("tick");
        if (from is null || tick is null)
            return null;
        if (from.Value.Raw % tick.Value.Raw != 0)
            row.Refuse("price", $"is not a multiple of the band's tick of {tick}");
        return new TickBand(from.Value, tick.Value);
    }

    private static TickTable ParseTable(string name, (CsvRow Row, TickBand? Band)[] rows)
    {
        if (TickTables.Find(name) is not null)
            rows[0].Row.Refuse("name", "is a built-in table; give yours another name, or remove its rows");
        if (rows.Length > MaxBands)
            rows[MaxBands].Row.Refuse("name", $"has more than {MaxBands} bands");

        var bands = new List<TickBand>();
        foreach (var (row, read) in rows)
        {
            if (read is not { } band)
                continue;
            if (bands is [.., var before] && band.From <= before.From)
                row.Refuse("price", $"is not above the previous band's start of {before.From}");
            bands.Add(band);
        }
        return new TickTable(name, [.. bands], Price.Max);
    }

    // Tables are known by name. The id only shows up a misspelt name, which would split a table in two.
    private static void CheckIds(IEnumerable<CsvRow> rows)
    {
        foreach (var table in rows.Where(row => row.Understood("table_id") is not null && row.Understood("name") is not null)
            .GroupBy(row => row.Understood("table_id")))
        {
            var first = table.First();
            foreach (var row in table.Where(row => !row["name"].Equals(first["name"], StringComparison.OrdinalIgnoreCase)))
                row.Refuse("name", $"differs from the name that table {table.Key} has on line {first.Place.Line}");
        }
    }

    // Unlike an order's price, a band may start at zero.
    private static bool TryParseStart(ReadOnlySpan<char> text, out Price price)
    {
        bool read = FixedPoint.TryParse(text, Price.Decimals, Price.Max.Raw, out long raw);
        price = new Price(raw);
        return read;
    }
}
