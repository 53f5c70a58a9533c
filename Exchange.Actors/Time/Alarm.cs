namespace Exchange.Actors.Time;

/// <summary>Keeps one wake-up pending, for the earliest deadline that it has been given.</summary>
internal sealed class Alarm(IClock clock, Action wake) : IDisposable
{
    private IDisposable? _pending;
    private Timestamp _time = Timestamp.Never;

    public void Set(Timestamp deadline)
    {
        if (deadline >= _time)
            return;
        _pending?.Dispose();
        _time = deadline;
        _pending = clock.WakeAt(deadline, wake);
    }

    /// <summary>To be called on waking, so that the next deadline is taken up.</summary>
    public void Rang() => _time = Timestamp.Never;

    public void Dispose() => _pending?.Dispose();
}
