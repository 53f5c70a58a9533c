using NodaTime;
using NodaTime.TimeZones;

namespace Exchange.Actors.Time;

/// <summary>Central European time with daylight saving, which §9 goes by. The zone rules ship with the program.</summary>
internal static class VenueTime
{
    private static readonly DateTimeZone Zone = DateTimeZoneProviders.Tzdb["Europe/Paris"];

    public static Timestamp At(DateTime local) =>
        Timestamp.FromUtc(Zone.ResolveLocal(LocalDateTime.FromDateTime(local), Resolvers.LenientResolver).ToDateTimeUtc());

    public static Timestamp At(DateOnly day, TimeOnly time) => At(day.ToDateTime(time));

    public static DateTime Local(Timestamp time) => Instant.FromDateTimeUtc(time.ToUtc()).InZone(Zone).ToDateTimeUnspecified();

    public static DateTimeOffset WithOffset(Timestamp time) => Instant.FromDateTimeUtc(time.ToUtc()).InZone(Zone).ToDateTimeOffset();
}
