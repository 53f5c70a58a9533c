using System.Collections.Concurrent;
using System.Diagnostics;

namespace Exchange.Actors.Journal;

/// <summary>
/// Whether a node's writes are failing or stuck. The database may still answer questions, as it does on a full disk or
/// behind a lock. Any thread may use it.
/// </summary>
internal sealed class WriteHealth
{
    /// <summary>A queue that has writes, and ends none of them for this long, is stuck.</summary>
    public static readonly TimeSpan StuckAfter = TimeSpan.FromSeconds(3);

    // An actor that cannot write tries again several times a second, so an older failure is over.
    private static readonly TimeSpan FailureLasts = TimeSpan.FromSeconds(5);

    private readonly ConcurrentBag<WriteQueue> _queues = [];
    private long _failedAt;

    public bool IsFailing => Volatile.Read(ref _failedAt) is not 0 and var at && Stopwatch.GetElapsedTime(at) < FailureLasts;

    public bool IsStuck => _queues.Any(queue => queue.Stalled > StuckAfter);

    public bool IsIdle => _queues.All(queue => queue.IsEmpty);

    /// <summary>Each journal plugin has a queue of its own, so one that moves cannot hide one that does not.</summary>
    public WriteQueue AddQueue()
    {
        var queue = new WriteQueue(this);
        _queues.Add(queue);
        return queue;
    }

    internal sealed class WriteQueue(WriteHealth health)
    {
        private readonly Lock _lock = new();
        private int _writes;
        private long _movedAt;

        public bool IsEmpty => Volatile.Read(ref _writes) == 0;

        public TimeSpan Stalled
        {
            get
            {
                lock (_lock)
                    return _writes == 0 ? TimeSpan.Zero : Stopwatch.GetElapsedTime(_movedAt);
            }
        }

        public void Begin()
        {
            lock (_lock)
            {
                if (_writes++ == 0)
                    _movedAt = Stopwatch.GetTimestamp();
            }
        }

        public void End(bool isConfirmed)
        {
            long now = Stopwatch.GetTimestamp();
            lock (_lock)
                (_writes, _movedAt) = (_writes - 1, now);
            Volatile.Write(ref health._failedAt, isConfirmed ? 0 : now);
        }
    }
}
