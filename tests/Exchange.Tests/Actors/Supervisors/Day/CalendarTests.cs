using System.Globalization;
using System.Text.RegularExpressions;
using Exchange.Actors.Books;
using Exchange.Actors.Matching;
using Exchange.Actors.Time;

namespace Exchange.Tests.Actors.Supervisors.Day;

[Trait(Tier.Name, Tier.Fast)]
public partial class CalendarTests
{
    private static readonly Dictionary<string, string> Mics = new()
    {
        ["London"] = "XLON",
        ["Paris"] = "XPAR",
        ["Xetra"] = "XETR",
        ["SIX"] = "XSWX",
        ["Stockholm"] = "XSTO",
        ["Oslo"] = "XOSL",
    };

    [SkippableFact]
    public void The_built_in_holidays_and_half_days_are_those_of_the_source_table()
    {
        string[][] rows = [.. File.ReadLines(Repo.Shared("rules", "regulation.md")).Select(line => line.Split('|', StringSplitOptions.TrimEntries))
            .Where(cells => cells.Length == 7 && Mics.ContainsKey(cells[1]))];
        Assert.Equal(Mics.Count, rows.Length);

        foreach (string[] row in rows)
        {
            var calendar = new Calendars([], Mics.Values).Of(Mics[row[1]], InstrumentType.Share);
            var weekdays = Enumerable.Range(0, 730).Select(new DateOnly(2026, 1, 1).AddDays).Where(day => day.DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday)).ToArray();
            Assert.Equal(Dates($"1 Jan, 3 Apr, 6 Apr, 25 Dec, {row[2]}", $"1 Jan, 26 Mar, 29 Mar, {row[4]}"), weekdays.Where(day => calendar.On(day).Hours is null));
            Assert.Equal(Dates(row[3], row[5]), weekdays.Where(day => calendar.On(day).Hours is { } hours && hours != calendar.Usual));
        }
    }

    [Theory]
    [InlineData("XLON XPAR", "2026-03-02", "17:30 17:35 17:45")]
    [InlineData("XOSL", "2026-03-02", "16:20 16:25 17:45")]
    [InlineData("XSTO", "2026-03-02", "17:25 17:30 17:45")]
    [InlineData("XSWX", "2026-03-02", "17:20 17:30 17:45")]
    [InlineData("XSWX", "2026-03-02", "17:30 17:35 17:45", true)]
    [InlineData("XSWX", "2026-01-02", "  17:45", true)]
    [InlineData("XLON XPAR XETR", "2026-12-24", "13:30 13:35 14:15")]
    [InlineData("XLON XMAD", "2026-12-24", "13:30 13:35 17:45")]
    [InlineData("XETR XPAR", "2026-12-30", "14:00 14:05 17:45")]
    [InlineData("XOSL XLON", "2026-05-04", "16:20 16:25 16:35")]
    [InlineData("XSTO XOSL", "2026-04-02", "12:55 13:00 13:10")]
    public void The_first_market_closes_and_ends_its_auction_and_its_reports_at_these_times(string listed, string date, string times, bool isEtf = false)
    {
        var day = new Calendars([], listed.Split(' ')).Of(listed[..4], isEtf ? InstrumentType.Etf : InstrumentType.Share).On(DateOnly.Parse(date, CultureInfo.InvariantCulture));

        Assert.Equal(times, FormattableString.Invariant($"{day.Hours?.Close:HH:mm} {day.Hours?.AuctionEnd:HH:mm} {day.CaptureClose:HH:mm}"));
    }

    [Fact]
    public void A_year_without_known_holidays_is_warned_of_until_the_venue_gives_its_own()
    {
        var holiday = new DateOnly(2028, 4, 14);
        var own = new Calendars([new CalendarEntry("XPAR", holiday, null)], ["XPAR", "XLON"]);

        Assert.Null(own.Warning(new DateOnly(2027, 12, 31)));
        Assert.StartsWith("No holidays are known for XLON in 2028", own.Warning(holiday));
        Assert.Null(own.Of("XPAR", InstrumentType.Share).On(holiday).Hours);
        Assert.NotNull(own.Of("XLON", InstrumentType.Share).On(holiday).Hours);
    }

    [Theory]
    [InlineData(3, 28, 23, 8, 7)]
    [InlineData(10, 24, 25, 7, 8)]
    public void Daylight_saving_moves_the_open_and_makes_one_day_shorter_or_longer(int month, int saturday, int hours, int openBefore, int openAfter)
    {
        var day = new DateOnly(2026, month, saturday);
        var (start, end) = (TradingDay.Start(day), TradingDay.End(day));

        Assert.Equal(TimeSpan.FromHours(hours), end - start);
        Assert.Equal((openBefore, openAfter), (TradingDay.At(day.AddDays(-1), DayPhase.Open).ToUtc().Hour, TradingDay.At(day.AddDays(2), DayPhase.Open).ToUtc().Hour));
        Assert.All(Enumerable.Range(0, 4 * hours), quarter => Assert.Equal(day, TradingDay.Of(start + TimeSpan.FromMinutes(15 * quarter))));
        Assert.Equal((day.AddDays(1), DayPhase.ReferenceData), (TradingDay.Of(end), TradingDay.PhaseAt(end)));
    }

    [Theory]
    [InlineData(5, 150)]
    [InlineData(10, 300)]
    public void The_lock_window_opens_halfway_through_the_closing_auction(int auctionMinutes, int seconds)
    {
        var hours = new TradingHours(default, default, default(Timestamp) + TimeSpan.FromMinutes(auctionMinutes), default);

        Assert.InRange(new AuctionTimes(default, default, default, TimeSpan.FromSeconds(30), new Random(1).Next).DrawLockDelay(hours).TotalSeconds, seconds, seconds + 30);
    }

    private static IEnumerable<DateOnly> Dates(params string[] years) => years
        .SelectMany((list, year) => DayAndMonth().Matches(list).Select(date => DateOnly.ParseExact($"{date} {2026 + year}", "d MMM yyyy", CultureInfo.InvariantCulture))).Order();

    [GeneratedRegex(@"\d+ [A-Z][a-z]{2}")]
    private static partial Regex DayAndMonth();
}
