namespace Exchange.Node.Files;

/// <summary>An operator's file of days on which a market does not settle.</summary>
internal static class HolidayRows
{
    public static (string Mic, DateOnly Date)[] Read(string path, Action<string> warn)
    {
        var (layout, faults) = (new Layout(path, Required: ["mic", "date"], Optional: []), new Faults(warn));
        var holidays = new List<(string, DateOnly)>();
        foreach (var row in CsvFile.Read("", layout, faults).Rows)
        {
            row.Require(layout.Required);
            if ((row.Mic("mic"), row.Date("date")) is ({ } mic, { } date))
                holidays.Add((mic, date));
        }
        return faults.Count > 0 ? throw faults.ToException() : [.. holidays];
    }
}
