using System.Globalization;

namespace Exchange.Actors.Time;

/// <summary>
/// UTC that never steps. It starts from the machine's clock and goes on by the monotonic one. It follows small corrections of the
/// machine's clock gradually, and ignores that clock while it is further off, so a step is never journaled. Any thread may use it.
/// </summary>
internal sealed class SteadyClock : IClock
{
    private static readonly TimeSpan CompareEvery = TimeSpan.FromMilliseconds(100);

    // A comparison of the two clocks is discarded if the thread was held up between the readings.
    private static readonly TimeSpan LongestReading = TimeSpan.FromMilliseconds(1);
    private static readonly TimeSpan CorrectionEachTime = CompareEvery / 100;

    private readonly TimeProvider _machine;
    private readonly Func<TimeSpan> _slept;
    private readonly Lock _comparing = new();
    private readonly long _started;
    private TimeSpan _sleptSoFar;
    private long _startTicks;
    private long _compareAtTicks;
    private long _machineAheadTicks;

    /// <param name="slept">For how long the machine has been suspended in all, which its monotonic clock leaves out.</param>
    public SteadyClock(TimeProvider machine, Func<TimeSpan> slept)
    {
        (_machine, _slept, _sleptSoFar) = (machine, slept, slept());
        do
            (_started, _startTicks) = (machine.GetTimestamp(), machine.GetUtcNow().UtcTicks);
        while (Running > LongestReading);
    }

    /// <summary>The one that all of this process goes by.</summary>
    public static SteadyClock Shared { get; } = new(TimeProvider.System, TimeSuspended);

    public Timestamp Now
    {
        get
        {
            long running = Running.Ticks;
            if (running >= Volatile.Read(ref _compareAtTicks))
                Compare();
            return Timestamp.FromUtc(new DateTime(Volatile.Read(ref _startTicks) + running, DateTimeKind.Utc));
        }
    }

    /// <summary>How far the machine's clock is ahead of this one, or behind it if negative.</summary>
    public TimeSpan MachineAhead
    {
        get
        {
            _ = Now;
            return new TimeSpan(Volatile.Read(ref _machineAheadTicks));
        }
    }

    private TimeSpan Running => _machine.GetElapsedTime(_started);

    public IDisposable WakeAt(Timestamp time, Action wake) => ElapsedClock.Sleep(time - Now, wake);

    // Linux's uptime counts a suspension, and Windows's monotonic clock does too. On macOS one is taken for a step.
    private static TimeSpan TimeSuspended()
    {
        const string Uptime = "/proc/uptime";
        return File.Exists(Uptime) && double.TryParse(File.ReadAllText(Uptime).Split(' ')[0], CultureInfo.InvariantCulture, out double seconds)
            ? TimeSpan.FromSeconds(seconds) - TimeProvider.System.GetElapsedTime(0)
            : TimeSpan.Zero;
    }

    private void Compare()
    {
        lock (_comparing)
        {
            var running = Running;
            long ahead = _machine.GetUtcNow().UtcTicks - (_startTicks + running.Ticks);
            if (running.Ticks < _compareAtTicks || Running - running > LongestReading)
                return;
            long correction = Math.Abs(ahead) <= ClockDifference.Tolerance.Ticks ? Math.Clamp(ahead, -CorrectionEachTime.Ticks, CorrectionEachTime.Ticks)
                : ahead > 0 ? NewlySlept().Ticks
                : 0;
            Volatile.Write(ref _startTicks, _startTicks + correction);
            Volatile.Write(ref _machineAheadTicks, ahead - correction);
            Volatile.Write(ref _compareAtTicks, (running + CompareEvery).Ticks);
        }
    }

    private TimeSpan NewlySlept()
    {
        var slept = _slept() - _sleptSoFar;
        if (slept < ClockDifference.Tolerance / 2)
            return TimeSpan.Zero;
        _sleptSoFar += slept;
        return slept;
    }
}
