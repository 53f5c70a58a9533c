using System.Globalization;
using Exchange.Actors.Matching;

namespace Exchange.Node.VenueFiles.Import;

/// <summary>Finds the venue's table for a publisher's, and adds to ticks.csv a ladder that it does not have yet.</summary>
internal sealed class TickChooser(Sheet sheet, IEnumerable<TickTable> own, ImportReport report)
{
    /// <summary>The finest RTS 11 band, so that no price of the primary market is off tick.</summary>
    public const string DefaultTable = "ADNT_9000+";

    /// <summary>As many as the market data feed can number. Each ladder is compared with every table, so this bounds the work too.</summary>
    public const int MaxTables = byte.MaxValue;

    private readonly List<TickTable> _tables = [.. TickTables.All, .. own];
    private long _lastId = sheet.Read.Rows.Max(row => row.Whole("table_id", 0, int.MaxValue)) ?? 0;

    public TickTable? Find(string name) => _tables.Find(table => table.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>The name of the security's table, or null if it is unknown.</summary>
    public string? Choose(Security security) => security.Ladder.Length > 0 ? ByLadder(security) : (Find(security.TickName) ?? Rts11Band(security.TickName))?.Name;

    /// <summary>The FESE table that one of Cboe's older names suggests. Its symbol file does not spell the tables out.</summary>
    public static string? Likely(string name) => name.ToUpperInvariant() is "TABLE1" or "TABLE2" or "TABLE4" ? $"FESE{name[^1]}" : null;

    private static TickTable? Rts11Band(string name) =>
        name is [.., >= '1' and <= '6' and var band] && name[..^1].ToUpperInvariant() is "MIFID_" or "ESMA_LB" ? TickTables.All[band - '1'] : null;

    // Neighbouring bands with one tick allow the same prices as a single band, and a start at 0 the same as one at the first tick.
    private static IEnumerable<TickBand> Steps(TickTable table) => table.Bands
        .Where((band, i) => i == 0 || band.Tick != table.Bands[i - 1].Tick)
        .Select(band => band.From.Raw == 0 ? band with { From = band.Tick } : band);

    private string? ByLadder(Security security)
    {
        if (AsTable(security.Ladder) is not { } ladder)
            return null;
        if (_tables.Find(table => table.Highest == ladder.Highest && Steps(table).SequenceEqual(Steps(ladder))) is { } equal)
            return equal.Name;
        if (_tables.Count >= MaxTables)
            return null;

        string name = FreeName(security.TickName);
        _tables.Add(ladder with { Name = name });
        _lastId++;
        foreach (var (from, tick) in security.Ladder)
        {
            int row = sheet.AddRow();
            sheet.Set(row, "table_id", _lastId);
            sheet.Set(row, "name", name);
            sheet.Set(row, "price", from);
            sheet.Set(row, "tick", tick);
        }
        report.TickTablesAdded.Add(name);
        return name;
    }

    /// <summary>Null if ticks.csv could not hold it.</summary>
    private static TickTable? AsTable((decimal From, decimal Tick)[] ladder)
    {
        var faults = new Faults();
        string Text(decimal number) => number.ToString("0.############", CultureInfo.InvariantCulture);
        CsvRow RowOf((decimal From, decimal Tick) band) => new([new("name", "ladder"), new("price", Text(band.From)), new("tick", Text(band.Tick))], default, faults);
        var table = TickRows.Parse([.. ladder.Select(RowOf)])["ladder"];
        return faults.Count == 0 ? table : null;
    }

    // A table is never changed, since instruments that are not in this file may have it.
    private string FreeName(string given)
    {
        const int RoomForNumber = 6;
        string stem = string.Concat(given.Where(c => char.IsAsciiLetterOrDigit(c) || c == '_').Take(TickRows.MaxNameLength - RoomForNumber));
        stem = stem is [var first, ..] && char.IsAsciiLetter(first) ? stem : "LADDER";
        return Enumerable.Range(1, _tables.Count + 1).Select(number => number == 1 ? stem : $"{stem}_{number}").First(name => Find(name) is null);
    }
}
