using System.Globalization;

namespace Exchange.Actors.Time;

/// <summary>Hours, holidays and half days of six markets of listing, in venue time. docs/trading-day.md says where they come from.</summary>
internal static class BuiltInCalendar
{
    public const int FirstYear = 2026;
    public const int LastYear = 2027;

    private const string AllClosed = "2026 01-01 04-03 04-06 12-25 2027 01-01 03-26 03-29";

    private const string SwissClosed = "2026 01-02 05-01 05-14 05-25 12-24 12-31 2027 05-06 05-17 12-24 12-31";

    private const string Eves = "2026 12-24 12-31 2027 12-24 12-31";

    public static IReadOnlyList<CalendarEntry> Entries { get; } =
    [
        .. Market("XLON", Until(17, 30), "2026 05-04 05-25 08-31 12-28 2027 05-03 05-31 08-30 12-27 12-28", Until(13, 30), Eves),
        .. Market("XPAR", Until(17, 30), "2026 05-01", Until(14, 0), Eves),
        .. Market("XETR", Until(17, 30), "2026 05-01 12-24 12-31 2027 12-24 12-31", Until(14, 0), "2026 12-30 2027 12-30"),
        .. Swiss("XSWX"),
        .. Swiss("XVTX"),
        .. Market(
            "XSTO", Until(17, 25), "2026 01-06 05-01 05-14 06-19 12-24 12-31 2027 01-06 05-06 06-25 12-24 12-31",
            Until(12, 55), "2026 01-05 04-02 04-30 05-13 10-30 2027 01-05 03-25 04-30 05-05 11-05"),
        .. Market(
            "XOSL", Until(16, 20), "2026 04-02 05-01 05-14 05-25 12-24 12-31 2027 03-25 05-06 05-17 12-24 12-31",
            Until(13, 0), "2026 04-01 2027 03-24"),
    ];

    private static IEnumerable<CalendarEntry> Swiss(string mic) =>
        Market(mic, Until(17, 20, auctionMinutes: 10), SwissClosed, null, "").Append(new CalendarEntry(mic, null, Until(17, 30), InstrumentType.Etf));

    private static IEnumerable<CalendarEntry> Market(string mic, DayHours usual, string closed, DayHours? half, string halfDays) =>
    [
        new CalendarEntry(mic, null, usual),
        .. Dates($"{AllClosed} {closed}").Select(date => new CalendarEntry(mic, date, null)),
        .. Dates(halfDays).Select(date => new CalendarEntry(mic, date, half)),
    ];

    private static DayHours Until(int hour, int minute, int auctionMinutes = 5) =>
        new(MarketCalendar.StandardHours.Open, new TimeOnly(hour, minute), new TimeOnly(hour, minute).AddMinutes(auctionMinutes));

    private static IEnumerable<DateOnly> Dates(string list)
    {
        string year = "";
        foreach (string word in list.Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            if (word.Contains('-'))
                yield return DateOnly.ParseExact($"{year}-{word}", "yyyy-MM-dd", CultureInfo.InvariantCulture);
            else
                year = word;
        }
    }
}
