using System.Collections.Concurrent;

namespace Exchange.Actors.Durability;

/// <summary>What a node's actors add up together, once for each write and never for each order. Any thread may use it.</summary>
internal sealed class NodeMeters
{
    private readonly ConcurrentDictionary<Backlog, Func<long>> _backlogs = new();
    private long _rows, _bytes, _failures;

    public Timings Writes { get; } = new();

    /// <summary>From a session taking a new order in to its answer being on disk.</summary>
    public Timings Answers { get; } = new();

    public long Rows => Volatile.Read(ref _rows);

    public long Bytes => Volatile.Read(ref _bytes);

    public long Failures => Volatile.Read(ref _failures);

    /// <summary>Only the feed writes it.</summary>
    public long FeedMessages { get; set; }

    /// <summary>The bytes that wait in each member's socket.</summary>
    public long[] Backlogs => [.. _backlogs.Values.Select(read => read())];

    public void CountRow(int bytes)
    {
        Interlocked.Increment(ref _rows);
        Interlocked.Add(ref _bytes, bytes);
    }

    public void CountFailure() => Interlocked.Increment(ref _failures);

    /// <summary>Has a socket's backlog read until the result is disposed of.</summary>
    public IDisposable WatchBacklog(Func<long> read)
    {
        var backlog = new Backlog(this);
        _backlogs[backlog] = read;
        return backlog;
    }

    private sealed class Backlog(NodeMeters meters) : IDisposable
    {
        public void Dispose() => meters._backlogs.TryRemove(this, out _);
    }
}
