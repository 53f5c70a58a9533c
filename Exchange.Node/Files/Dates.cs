using System.Globalization;

namespace Exchange.Node.Files;

/// <summary>Readers for dates and times of day, as <see cref="Cells"/> has for other values.</summary>
internal static class Dates
{
    private static readonly string[] Days = ["yyyy-M-d", "yyyy/M/d", "yyyyMMdd", "d.M.yyyy", "d MMM yyyy", "d-MMM-yyyy", "d MMMM yyyy", "MMM d, yyyy", "MMMM d, yyyy"];
    private static readonly string[] EitherWayRound = ["d/M/yyyy", "M/d/yyyy", "d-M-yyyy", "M-d-yyyy"];
    private static readonly string[] Midnights = ["", " 0:00", " 00:00", " 00:00:00", "'T'00:00:00"];
    private static readonly string[] Times = ["H:mm", "H:mm:ss.FFFFFF", "h:mm tt", "h:mm:ss tt"];

    public static DateOnly? Date(this Row row, string column, int firstYear = 2000)
    {
        string text = row[column];
        if (text.Length == 0)
            return null;
        DateOnly[] readings = [.. Days.Concat(EitherWayRound).Select(format => Read(text, format)).OfType<DateOnly>().Where(day => day.Year >= firstYear).Distinct()];
        if (readings is [var date])
            return row.Accept(column, date);
        row.Refuse(column, readings.Length == 0
            ? $"is not a date from {firstYear} to 2999, such as 2026-12-24" : $"may be {readings[0]:O} or {readings[1]:O}; write it in that form");
        return null;
    }

    public static TimeOnly? Time(this Row row, string column)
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
