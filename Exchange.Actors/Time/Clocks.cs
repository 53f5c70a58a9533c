using System.Diagnostics;
using MessagePack;

namespace Exchange.Actors.Time;

/// <summary>How venue time follows from real time: the two were equal to these values once, and venue time runs at a multiple.</summary>
[MessagePackObject]
internal readonly record struct ClockSetting([property: Key(0)] Timestamp Real, [property: Key(1)] Timestamp Venue, [property: Key(2)] int Speed)
{
    public static ClockSetting RealTime => new(default, default, 1);

    public static ClockSetting StartingAt(Timestamp venueTime, int speed) => new(SteadyClock.Shared.Now, venueTime, speed);

    /// <summary>Whether a first start with these could have given this setting.</summary>
    public bool IsAsAsked(Timestamp? venueTime, int speed) => speed == Speed && (venueTime is { } asked ? asked == Venue : speed != 1 || this == RealTime);
}

/// <summary>The clock that trading goes by. A test venue's is set off from real time, and may run faster.</summary>
internal sealed class VenueClock(ClockSetting setting) : IClock
{
    public Timestamp Now => new(setting.Venue.Raw + (SteadyClock.Shared.Now.Raw - setting.Real.Raw) * setting.Speed);

    public IDisposable WakeAt(Timestamp time, Action wake) => ElapsedClock.Sleep(TimeSpan.FromMicroseconds((time.Raw - Now.Raw) / setting.Speed), wake);
}

/// <summary>Time that only moves forward, at the real rate, for heartbeats and rate limits. Its readings are not dates.</summary>
internal sealed class ElapsedClock : IClock
{
    // A long wait is cut into parts, so that a suspension of the machine is noticed.
    private static readonly TimeSpan LongestSleep = TimeSpan.FromMinutes(1);

    private readonly long _start = Stopwatch.GetTimestamp();

    public Timestamp Now => default(Timestamp) + Stopwatch.GetElapsedTime(_start);

    public IDisposable WakeAt(Timestamp time, Action wake) => Sleep(time - Now, wake);

    // Akka's scheduler runs up to 20 ms late, so deadlines use the runtime's timers.
    internal static Timer Sleep(TimeSpan span, Action wake) =>
        new(_ => wake(), null, (long)Math.Clamp(Math.Ceiling(span.TotalMilliseconds), 1, LongestSleep.TotalMilliseconds), Timeout.Infinite);
}
