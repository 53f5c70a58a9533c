using Exchange.Actors.Time;

namespace Exchange.Node.TestVenue.Demo;

/// <summary>The demo's one trading day, and the pace at which its clock goes through it.</summary>
internal sealed class DemoDay
{
    /// <summary>The last start that leaves time to enter orders for the close.</summary>
    public static readonly TimeOnly LatestStart = new(17, 30);

    /// <summary>Half of the time for which Market at Close waits for a closing price.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(30);

    private readonly Pace _pace;

    public DemoDay(VenueDefinition venue, DateOnly today, TimeOnly from, Pace pace)
    {
        var calendars = new Calendars(venue.Calendar, venue.Instruments.Select(instrument => instrument.Mic));
        MarketCalendar CalendarOf(Instrument instrument) => calendars.Of(instrument.Mic, instrument.Type);

        // The latest day on which every market keeps its usual hours, in the years whose holidays are known.
        var (first, last) = (new DateOnly(BuiltInCalendar.FirstYear, 1, 31), new DateOnly(BuiltInCalendar.LastYear, 12, 31));
        Date = DateOnly.FromDayNumber(Math.Clamp(today.DayNumber, first.DayNumber, last.DayNumber));
        while (venue.Instruments.Select(CalendarOf).Any(calendar => calendar.On(Date).Hours != calendar.Usual))
            Date = Date.AddDays(-1);

        (_pace, Clock) = (pace, new DemoClock(VenueTime.At(Date, from), pace));
        Stocks =
        [
            .. venue.Instruments.Select(instrument => new SimulatedStock(
                instrument, CurrencyRate.Find(venue.Rates, instrument.Currency).GetValueOrDefault(),
                VenueTime.At(Date, CalendarOf(instrument).Usual.Close), VenueTime.At(Date, CalendarOf(instrument).Usual.AuctionEnd))),
        ];
        FirstClose = Stocks.Min(stock => stock.Close);
    }

    public DateOnly Date { get; }

    public DemoClock Clock { get; }

    public IReadOnlyList<SimulatedStock> Stocks { get; }

    public Timestamp FirstClose { get; }

    /// <summary>Lets the clock run as far as it safely can, and says whether any instrument has yet to finish its day.</summary>
    public bool Advance(IEnumerable<InstrumentWatch> instruments)
    {
        var now = Clock.Now;
        Timestamp[] ends = [.. instruments.Where(watch => now < watch.Stock.AuctionEnd || !watch.IsFinished).Select(watch => watch.Stock.AuctionEnd)];
        if (ends.Length == 0)
            return false;
        if (now < FirstClose && _pace.Day != _pace.Closing)
            Clock.Run(_pace.Day, FirstClose);
        else
            Clock.Run(_pace.Closing, ends.Min() + Grace);
        return true;
    }
}
