namespace Exchange.Actors.Time;

/// <summary>The parts of §9's day, each named for what begins it. Markets of listing open and close by their own calendars. The numbers are stored.</summary>
internal enum DayPhase : byte
{
    ReferenceData = 1,
    Logon = 2,
    ReferenceDataFinal = 3,
    SecurityStatus = 4,
    Open = 5,
    Close = 6,
    CaptureClose = 7,
    LogOff = 8,
}

/// <summary>The times of §9. A trading day runs from one 04:00 to the next.</summary>
internal static class TradingDay
{
    private static readonly TimeOnly[] Starts =
    [
        new(4, 0), new(7, 15), new(7, 30), new(8, 30),
        MarketCalendar.StandardHours.Open, MarketCalendar.StandardHours.Close, MarketCalendar.StandardCaptureClose, new(18, 30),
    ];

    public static DateOnly Of(Timestamp time) => DateOnly.FromDateTime(VenueTime.Local(time) - Starts[0].ToTimeSpan());

    public static Timestamp At(DateOnly day, DayPhase phase) => VenueTime.At(day, Starts[(int)phase - 1]);

    public static Timestamp Start(DateOnly day) => At(day, DayPhase.ReferenceData);

    public static Timestamp End(DateOnly day) => Start(day.AddDays(1));

    public static Timestamp End(DateOnly day, DayPhase phase) => phase == DayPhase.LogOff ? End(day) : At(day, phase + 1);

    public static DayPhase PhaseAt(Timestamp time) => Enum.GetValues<DayPhase>().Last(phase => At(Of(time), phase) <= time);

    /// <summary>When a tick table given now takes effect: at once while the day's reference data may still change, else with the next day.</summary>
    public static Timestamp TickChange(Timestamp now) => PhaseAt(now) < DayPhase.ReferenceDataFinal ? now : End(Of(now));
}
