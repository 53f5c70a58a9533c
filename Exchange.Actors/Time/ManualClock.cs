namespace Exchange.Actors.Time;

/// <summary>A clock that moves only when told to.</summary>
internal sealed class ManualClock(Timestamp start) : IClock
{
    private readonly Lock _lock = new();
    private readonly HashSet<Sleeper> _sleepers = [];
    private long _now = start.Raw;
    private Timestamp _soonest = Timestamp.Never;

    public Timestamp Now => new(Volatile.Read(ref _now));

    public void MoveTo(Timestamp time)
    {
        Sleeper[] due;
        lock (_lock)
        {
            Volatile.Write(ref _now, time.Raw);
            if (time < _soonest)
                return;
            due = [.. _sleepers.Where(sleeper => sleeper.Time <= time)];
            _sleepers.ExceptWith(due);
            _soonest = _sleepers.Select(sleeper => sleeper.Time).Append(Timestamp.Never).Min();
        }
        foreach (var sleeper in due)
            sleeper.Wake();
    }

    public IDisposable WakeAt(Timestamp time, Action wake)
    {
        var sleeper = new Sleeper(this, time, wake);
        lock (_lock)
        {
            if (time > Now)
            {
                _sleepers.Add(sleeper);
                _soonest = Timestamp.Min(_soonest, time);
                return sleeper;
            }
        }
        wake();
        return sleeper;
    }

    private sealed class Sleeper(ManualClock clock, Timestamp time, Action wake) : IDisposable
    {
        public Timestamp Time => time;

        public Action Wake => wake;

        public void Dispose()
        {
            lock (clock._lock)
                clock._sleepers.Remove(this);
        }
    }
}
