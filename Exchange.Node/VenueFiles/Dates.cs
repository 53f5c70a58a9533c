using System.Globalization;

namespace Exchange.Node.VenueFiles;

/// <summary>Readers for dates and times of day, as <see cref="Cells"/> has for other values.</summary>
internal static class Dates
{
    private static readonly string[] Days = ["yyyy-M-d", "yyyy/M/d", "yyyyMMdd", "d.M.yyyy", "d MMM yyyy", "d-MMM-yyyy", "d MMMM yyyy", "MMM d, yyyy", "MMMM d, yyyy"];
    private static readonly string[] DayFirst = ["d/M/yyyy", "d-M-yyyy"];
    private static readonly string[] MonthFirst = ["M/d/yyyy", "M-d-yyyy"];
    private static readonly string[] Midnights = ["", " 0:00", " 00:00", " 00:00:00", "'T'00:00:00"];
    private static readonly string[] Times = ["H:mm", "H:mm:ss.FFFFFF", "h:mm tt", "h:mm:ss tt"];

    /// <summary>Whether the day comes before the month in a column that one program wrote. Null unless its dates show it, and agree.</summary>
    public static bool? IsDayFirst(IEnumerable<string> cells)
    {
        bool Fits(string text, string[] formats) => formats.Any(format => Read(text, format) is not null);
        return cells.Where(text => Fits(text, DayFirst) != Fits(text, MonthFirst)).Select(text => Fits(text, DayFirst)).Distinct().ToArray() is [var only] ? only : null;
    }

    public static DateOnly? Date(this CsvRow row, string column, int firstYear = 2000, bool? dayFirst = null)
    {
        string text = row[column];
        if (text.Length == 0)
            return null;
        string[] formats = [.. Days, .. dayFirst == false ? [] : DayFirst, .. dayFirst == true ? [] : MonthFirst];
        DateOnly[] readings = [.. formats.Select(format => Read(text, format)).OfType<DateOnly>().Where(day => day.Year >= firstYear).Distinct()];
        if (readings is [var date])
            return row.Accept(column, date);
        row.Refuse(column, readings.Length == 0
            ? $"is not a date from {firstYear} to 2999, such as 2026-12-24" : $"may be {readings[0]:O} or {readings[1]:O}; write it in that form");
        return null;
    }

    public static TimeOnly? Time(this CsvRow row, string column)
    {
        if (TimeOnly.TryParseExact(row[column], Times, CultureInfo.InvariantCulture, DateTimeStyles.None, out var time))
            return row.Accept(column, time);
        if (row[column].Length > 0)
            row.Refuse(column, "is not a time of day, such as 17:30 or 09:10:00");
        return null;
    }

    private static DateOnly? Read(string text, string format) =>
        DateTime.TryParseExact(text, [.. Midnights.Select(time => format + time)], CultureInfo.InvariantCulture, DateTimeStyles.None, out var date)
            && date.Year < 3000
            ? DateOnly.FromDateTime(date)
            : null;
}
