namespace Exchange.Node.VenueFiles;

/// <summary>An operator's word on whether a market settles on one day. It wins over the built-in holidays.</summary>
/// <param name="Currency">The major currency of the lines that it is for; null for all of them.</param>
internal sealed record SettlementDay(string Mic, DateOnly Date, string? Currency, bool IsClosed);

/// <summary>An operator's file of settlement holidays that are added or lifted.</summary>
internal static class HolidayRows
{
    public static SettlementDay[] Read(string path, Action<string> warn)
    {
        var layout = new Layout(path, Required: ["mic", "date"], Optional: ["closed", "currency"]);
        var faults = new Faults(warn);
        var days = new Dictionary<(string, DateOnly, string?), (SettlementDay Day, int Line)>();
        foreach (var row in CsvFile.Read("", layout, faults).Rows)
        {
            row.Require(layout.Required);
            if (Parse(row) is not { } day)
                continue;
            var key = (day.Mic, day.Date, day.Currency);
            if (!days.TryAdd(key, (day, row.Place.Line)) && days[key].Day != day)
                row.Fault("closed", $"line {days[key].Line} says the opposite of {day.Mic} on {day.Date:O}");
        }
        return faults.Count > 0 ? throw faults.ToException() : [.. days.Values.Select(each => each.Day)];
    }

    private static SettlementDay? Parse(CsvRow row)
    {
        var (mic, date, currency) = (row.Mic("mic"), row.Date("date"), row.Currency("currency"));
        bool isClosed = row.Switch("closed", "yes or no") ?? true;
        if (!isClosed && date?.DayOfWeek is DayOfWeek.Saturday or DayOfWeek.Sunday)
            row.Refuse("date", $"is a {date.Value.DayOfWeek}, on which nothing settles");
        return row.IsSound && mic is not null && date is { } day
            ? new SettlementDay(mic, day, currency == "GBX" ? "GBP" : currency, isClosed)
            : null;
    }
}
