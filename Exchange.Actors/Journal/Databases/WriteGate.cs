namespace Exchange.Actors.Journal;

/// <summary>
/// Keeps a node that may have been replaced away from the journal. The unique index lets the first writer win, not the rightful one,
/// so a node that finds that it was frozen waits until it would have learnt of its removal, and a node that has learnt of it is shut out.
/// </summary>
internal sealed class WriteGate(TimeProvider time) : IDisposable
{
    private readonly Lock _lock = new();
    private readonly CancellationTokenSource _closed = new();
    private TimeSpan _longestPause = TimeSpan.MaxValue;
    private TimeSpan _hold;
    private long _lastAwake = time.GetTimestamp();
    private long _wokeFromPause;

    /// <param name="longestPause">A pause that is too short for the other nodes to have acted on.</param>
    /// <param name="hold">How long a running node takes to find out that it has been cut off.</param>
    public void Watch(TimeSpan longestPause, TimeSpan hold)
    {
        lock (_lock)
            (_longestPause, _hold, _lastAwake) = (longestPause, hold, time.GetTimestamp());

        // The gate is watched by a dedicated thread, so that a busy thread pool is not taken for a pause of the process.
        new Thread(() =>
        {
            while (!_closed.Token.WaitHandle.WaitOne(longestPause / 10))
                TimeToWait();
        })
        { IsBackground = true, Name = "pause watch" }.Start();
    }

    public async Task PassAsync(CancellationToken stop)
    {
        while (!_closed.IsCancellationRequested && TimeToWait() is var wait && wait > TimeSpan.Zero)
            await Task.Delay(wait, stop);
        if (_closed.IsCancellationRequested)
            throw new InvalidOperationException("This node is no longer in the cluster.");
    }

    /// <summary>Closes the gate for good.</summary>
    public void Dispose() => _closed.Cancel();

    private TimeSpan TimeToWait()
    {
        lock (_lock)
        {
            long now = time.GetTimestamp();
            if (time.GetElapsedTime(_lastAwake, now) > _longestPause)
                _wokeFromPause = now;
            _lastAwake = now;
            return _wokeFromPause == 0 ? TimeSpan.Zero : _hold - time.GetElapsedTime(_wokeFromPause, now);
        }
    }
}
