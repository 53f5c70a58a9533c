namespace Exchange.Actors.Time;

/// <summary>The calendars of the markets that a venue lists: its own entries over the built-in ones. A market with neither has §9's hours and no holidays.</summary>
internal sealed class Calendars(IEnumerable<CalendarEntry> own, IEnumerable<string> listedMarkets)
{
    private static readonly TimeSpan CaptureAfterClose = TimeSpan.FromMinutes(15);

    // Later entries win: the venue's own over the built-in ones and, within each, one for a type over one for all.
    private readonly ILookup<string, CalendarEntry> _entries =
        BuiltInCalendar.Entries.Concat(own.OrderBy(entry => entry.Type is not null)).ToLookup(entry => entry.Mic);

    private readonly string[] _listed = [.. listedMarkets.Distinct().Order(StringComparer.Ordinal)];
    private readonly Dictionary<(string, InstrumentType), MarketCalendar> _made = [];

    public MarketCalendar Of(string mic, InstrumentType type)
    {
        if (_made.TryGetValue((mic, type), out var made))
            return made;
        // Another market's holiday can shorten the time for this one's trade capture reports.
        SpecialDay[] days =
        [
            .. _listed.Append(mic).SelectMany(market => _entries[market]).Select(entry => entry.Date).OfType<DateOnly>().Distinct().Order()
                .Select(date => new SpecialDay(date, Hours(mic, type, date), CaptureClose(date)))
                .Where(day => day != Ordinary(mic, type).On(day.Date)),
        ];
        return _made[(mic, type)] = Ordinary(mic, type) with { SpecialDays = days };
    }

    /// <summary>What an operator should know if the venue may be about to trade through a holiday.</summary>
    public string? Warning(DateOnly day)
    {
        string[] unknown = [.. _listed.Where(mic => !_entries[mic].Any(entry => entry.Date?.Year == day.Year))];
        return unknown.Length == 0 ? null
            : $"No holidays are known for {string.Join(", ", unknown)} in {day.Year}, so every weekday is a trading day there. "
                + $"The built-in calendar has six markets from {BuiltInCalendar.FirstYear} to {BuiltInCalendar.LastYear}; give others in calendar.csv.";
    }

    private CalendarEntry? Entry(string mic, InstrumentType type, DateOnly? date) =>
        _entries[mic].LastOrDefault(entry => entry.Date == date && (entry.Type ?? type) == type);

    private MarketCalendar Ordinary(string mic, InstrumentType type) => new(Entry(mic, type, null)?.Hours ?? MarketCalendar.StandardHours, []);

    private DayHours? Hours(string mic, InstrumentType type, DateOnly date) => Entry(mic, type, date) is { } entry ? entry.Hours : Ordinary(mic, type).On(date).Hours;

    // §5.7: on a half day or a partial holiday, reports end soon after the last market closes.
    private TimeOnly CaptureClose(DateOnly date) =>
        _listed.SelectMany(mic => Enum.GetValues<InstrumentType>().Select(type => Hours(mic, type, date)?.Close)).Max() is { } last && last < MarketCalendar.StandardHours.Close
            ? last.Add(CaptureAfterClose)
            : MarketCalendar.StandardCaptureClose;
}
