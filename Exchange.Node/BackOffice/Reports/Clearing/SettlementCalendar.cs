using Exchange.Node.VenueFiles;

namespace Exchange.Node.BackOffice.Reports;

/// <summary>
/// When trades settle. A settlement day is a weekday on which both the depository of the market of listing and the currency's payment system work,
/// whether or not the market trades. docs/reports.md says how far the holidays are verified.
/// </summary>
/// <param name="ownDays">The operator's days, which override the built-in holidays.</param>
internal sealed class SettlementCalendar(IEnumerable<SettlementDay> ownDays)
{
    /// <summary>The first trade date with T+1.</summary>
    private static readonly DateOnly ShorterCycle = new(2027, 10, 11);

    private readonly ILookup<string, SettlementDay> _ownDays = ownDays.ToLookup(day => day.Mic);

    /// <summary>Whether any holidays are known for the instrument.</summary>
    public bool Knows(Instrument instrument) =>
        Systems(instrument).Any(currency => Holidays(currency, ShorterCycle.Year).Length > 0)
        || OwnDays(instrument).Any(own => own.IsClosed);

    public DateOnly SettlementDate(Instrument instrument, DateOnly traded)
    {
        var day = traded;
        for (int left = traded < ShorterCycle ? 2 : 1; left > 0;)
        {
            day = day.AddDays(1);
            if (!IsWeekend(day) && !IsHoliday(instrument, day))
                left--;
        }
        return day;
    }

    private bool IsHoliday(Instrument instrument, DateOnly day) =>
        OwnDays(instrument).FirstOrDefault(own => own.Date == day)?.IsClosed
        ?? Systems(instrument).Any(currency => Holidays(currency, day.Year).Contains(day));

    // A row for the instrument's currency comes before one for its whole market.
    private IEnumerable<SettlementDay> OwnDays(Instrument instrument) => _ownDays[instrument.Mic]
        .Where(own => own.Currency is null || own.Currency == instrument.MajorCurrency())
        .OrderBy(own => own.Currency is null);

    // A depository keeps the holidays of its home currency.
    private static string[] Systems(Instrument instrument) =>
    [
        instrument.MajorCurrency(),
        instrument.Mic switch
        {
            "XLON" or "AQSE" => "GBP",
            "XSWX" or "XVTX" => "CHF",
            "XSTO" => "SEK",
            "XOSL" => "NOK",
            "XCSE" => "DKK",
            "XPAR" or "XETR" or "XAMS" or "XBRU" or "XLIS" or "XDUB" or "XMIL" or "MTAA" or "XMAD" or "XWBO" or "XHEL" => "EUR",
            _ => "",
        },
    ];

    private static DateOnly[] Holidays(string currency, int year)
    {
        var easter = Easter(year);
        DateOnly On(int month, int day) => new(year, month, day);
        DateOnly[] common = [On(1, 1), easter.AddDays(-2), easter.AddDays(1), On(12, 25), On(12, 26)];
        var (maundyThursday, ascension, whitMonday) = (easter.AddDays(-3), easter.AddDays(39), easter.AddDays(50));
        return currency switch
        {
            "EUR" => [.. common, On(5, 1)],
            "GBP" =>
            [
                .. common, Weekdays(On(1, 1)).First(), .. Weekdays(On(12, 25)).Take(2),
                Next(DayOfWeek.Monday, On(5, 1)), Next(DayOfWeek.Monday, On(5, 25)), Next(DayOfWeek.Monday, On(8, 25)),
            ],
            "CHF" => [.. common, On(1, 2), On(5, 1), ascension, whitMonday, On(8, 1)],
            "SEK" => [.. common, On(1, 6), On(5, 1), ascension, On(6, 6), Next(DayOfWeek.Friday, On(6, 19)), On(12, 24), On(12, 31)],
            "NOK" => [.. common, maundyThursday, On(5, 1), On(5, 17), ascension, whitMonday, On(12, 24)],
            "DKK" => [.. common, maundyThursday, ascension, ascension.AddDays(1), whitMonday, On(6, 5), On(12, 24), On(12, 31)],
            _ => [],
        };
    }

    private static bool IsWeekend(DateOnly day) => day.DayOfWeek is DayOfWeek.Saturday or DayOfWeek.Sunday;

    private static IEnumerable<DateOnly> Weekdays(DateOnly from) => Enumerable.Range(0, 7).Select(from.AddDays).Where(day => !IsWeekend(day));

    private static DateOnly Next(DayOfWeek weekday, DateOnly from) => from.AddDays((weekday - from.DayOfWeek + 7) % 7);

    // The Gregorian computus: the Sunday after the paschal full moon.
    private static DateOnly Easter(int year)
    {
        var (golden, century) = (year % 19, year / 100);
        int moon = (century - century / 4 - (8 * century + 13) / 25 + 19 * golden + 15) % 30;
        if (moon == 29 || (moon == 28 && golden > 10))
            moon--;
        return Next(DayOfWeek.Sunday, new DateOnly(year, 3, 22).AddDays(moon));
    }
}
