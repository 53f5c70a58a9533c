namespace Exchange.Actors.Time;

/// <summary>The times of §9. A trading day runs from one 04:00 to the next.</summary>
internal static class TradingDay
{
    public static readonly TimeOnly Start = new(4, 0);
    public static readonly TimeOnly ReferenceDataFinal = new(7, 30);
    public static readonly TimeOnly Open = new(9, 0);
    public static readonly TimeOnly Close = new(17, 30);

    public static DateOnly Of(Timestamp time) => DateOnly.FromDateTime(VenueTime.Local(time) - Start.ToTimeSpan());

    public static Timestamp End(DateOnly day) => VenueTime.At(day.AddDays(1), Start);

    public static bool IsWeekday(DateOnly day) => day.DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday);

    /// <summary>When a tick table given now takes effect: at once while the day's reference data may still change, else with the next day.</summary>
    public static Timestamp TickChange(Timestamp now) => now < VenueTime.At(Of(now), ReferenceDataFinal) ? now : End(Of(now));
}
