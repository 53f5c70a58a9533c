using System.Diagnostics;
using Exchange.Actors.Time;

namespace Exchange.Benchmarks.Scale;

/// <summary>A clock that runs at the real rate, in steps of a few milliseconds, and can skip the hours between two events.</summary>
internal sealed class JumpingClock : IDisposable
{
    private readonly Lock _lock = new();
    private readonly Timer _timer;
    private Timestamp _landed;
    private long _landedAt;

    public JumpingClock(TimeOnly start)
    {
        Clock = new ManualClock(default);
        JumpTo(start);
        _timer = new Timer(_ => Step(), null, 0, 20);
    }

    public ManualClock Clock { get; }

    public void JumpTo(TimeOnly time)
    {
        lock (_lock)
            (_landed, _landedAt) = (VenueTime.At(BenchVenue.Day, time), Stopwatch.GetTimestamp());
        Step();
    }

    public void Dispose() => _timer.Dispose();

    private void Step()
    {
        lock (_lock)
            Clock.MoveTo(_landed + Stopwatch.GetElapsedTime(_landedAt));
    }
}
