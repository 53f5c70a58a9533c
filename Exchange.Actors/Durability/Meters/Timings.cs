using System.Diagnostics;

namespace Exchange.Actors.Durability;

/// <summary>A histogram of durations. Any thread may use it.</summary>
internal sealed class Timings
{
    /// <summary>The upper end of each bucket in microseconds. One more takes the rest.</summary>
    public static readonly long[] Bounds =
        [100, 250, 500, 1_000, 2_500, 5_000, 10_000, 25_000, 50_000, 100_000, 250_000, 500_000, 1_000_000, 2_500_000, 5_000_000, 10_000_000];

    private readonly Lock _lock = new();
    private (long Count, long Microseconds)[] _buckets = new (long, long)[Bounds.Length + 1];

    /// <param name="started">A reading of the stopwatch.</param>
    /// <param name="weight">How many things this one stands for.</param>
    public void AddSince(long started, long weight = 1)
    {
        long microseconds = Stopwatch.GetElapsedTime(started).Ticks / TimeSpan.TicksPerMicrosecond;
        int found = Array.BinarySearch(Bounds, microseconds);
        lock (_lock)
        {
            ref var bucket = ref _buckets[found < 0 ? ~found : found];
            bucket = (bucket.Count + weight, bucket.Microseconds + microseconds * weight);
        }
    }

    /// <summary>What each bucket has gained since the last call.</summary>
    public (long Count, long Microseconds)[] Take()
    {
        lock (_lock)
            return Interlocked.Exchange(ref _buckets, new (long, long)[Bounds.Length + 1]);
    }
}
