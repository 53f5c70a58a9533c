using Exchange.Actors.Time;

namespace Exchange.Node.TestVenue.Demo;

/// <summary>How many times faster than real time the demo runs, until the first market closes and from then on.</summary>
internal readonly record struct Pace(int Day, int Closing)
{
    public const int Fastest = 600;

    /// <summary>About three minutes in all, and slow enough at the end to watch the closing auctions.</summary>
    public static Pace WholeDay => new(200, 40);
}

/// <summary>
/// The demo's venue time. It stands still until it is told to run, and never passes the limit that it was given,
/// so a busy machine makes the day longer and misses none of its deadlines.
/// </summary>
internal sealed class DemoClock(Timestamp start, Pace pace) : IClock
{
    private readonly Lock _lock = new();
    private readonly ElapsedClock _real = new();
    private Timestamp _realAtChange;
    private Timestamp _venueAtChange = start;
    private Timestamp _limit = start;

    public int Speed { get; private set; } = pace.Day;

    public Timestamp Now
    {
        get
        {
            lock (_lock)
                return Timestamp.Min(_limit, _venueAtChange + (_real.Now - _realAtChange) * Speed);
        }
    }

    public void Run(int speed, Timestamp limit)
    {
        lock (_lock)
        {
            if ((speed, limit) == (Speed, _limit))
                return;
            var now = Now;
            (_venueAtChange, _realAtChange, Speed, _limit) = (now, _real.Now, speed, Timestamp.Max(now, limit));
        }
    }

    // The wait is worked out at the faster pace, since waking early does no harm.
    public IDisposable WakeAt(Timestamp time, Action wake) =>
        ElapsedClock.Sleep(TimeSpan.FromMicroseconds((time.Raw - Now.Raw) / Math.Max(pace.Day, pace.Closing)), wake);
}
