using System.Diagnostics;
using Exchange.Node.TestVenue.Client;
using HdrHistogram;

namespace Exchange.Node.TestVenue.Load;

/// <summary>Times in microseconds, to three significant figures.</summary>
internal sealed record Percentiles(long P50, long P90, long P99, long P999, long Max)
{
    public static Percentiles Of(HistogramBase times) => times.TotalCount == 0 ? new(0, 0, 0, 0, 0) : new(
        times.GetValueAtPercentile(50), times.GetValueAtPercentile(90), times.GetValueAtPercentile(99), times.GetValueAtPercentile(99.9), times.GetMaxValue());
}

/// <param name="Requests">Those after the warm-up, which are all that the figures count. Rejects and fills count from the start.</param>
/// <param name="Seconds">From when the first was due to the last answer, or to the schedule's end if that is later.</param>
/// <param name="Fills">One for each side that was the load's.</param>
/// <param name="SendLagMicroseconds">How late the generator handed requests over. It is part of the latency.</param>
internal sealed record LoadResult(
    long Requests, double Seconds, long RequestsPerSecond, long Fills, long TooLate, SortedDictionary<string, long> Rejects,
    Percentiles LatencyMicroseconds, Percentiles SendLagMicroseconds);

/// <summary>Times each request from when it was due to its first answer, so a stall counts against every request that it held up. Any thread may use it.</summary>
internal sealed class LoadTally
{
    private const long LongestMicroseconds = 7L * 24 * 3600 * 1_000_000;

    private readonly Lock _lock = new();
    private readonly Dictionary<(int Session, long Request), long?> _unanswered = [];
    private readonly LongHistogram _latency = new(LongestMicroseconds, 3), _lag = new(LongestMicroseconds, 3);
    private readonly SortedDictionary<string, long> _rejects = new(StringComparer.Ordinal);
    private long _fills, _tooLate, _firstDue, _lastAnswer, _lastProgress;

    /// <summary>For how long there have been requests and no answer; null if all are answered.</summary>
    public TimeSpan? Silence
    {
        get
        {
            lock (_lock)
                return _unanswered.Count == 0 ? null : Stopwatch.GetElapsedTime(_lastProgress);
        }
    }

    /// <param name="due">By <see cref="Stopwatch"/>; null for a request that is not measured.</param>
    public void Sending(LoadFlow.Step step, long? due)
    {
        lock (_lock)
        {
            if (_unanswered.Count == 0)
                _lastProgress = Stopwatch.GetTimestamp();
            _unanswered.Add((step.Session, step.Request.Number), due);
            if (due is not { } time)
                return;
            if (_lag.TotalCount == 0)
                _firstDue = time;
            Record(_lag, time, Stopwatch.GetTimestamp());
        }
    }

    public void Hear(int session, TraderNews news)
    {
        long now = Stopwatch.GetTimestamp();
        lock (_lock)
        {
            if (news.Kind == NewsKind.Filled)
                _fills++;
            if (!_unanswered.Remove((session, news.Request), out long? due))
                return;
            _lastProgress = now;
            if (news is { Kind: NewsKind.Rejected, Cause: var cause })
                _rejects[cause ?? ""] = _rejects.GetValueOrDefault(cause ?? "") + 1;
            if (due is not { } time)
                return;
            _tooLate += news.Kind == NewsKind.TooLate ? 1 : 0;
            _lastAnswer = Math.Max(_lastAnswer, now);
            Record(_latency, time, now);
        }
    }

    public LoadResult Result(int plannedSeconds)
    {
        lock (_lock)
        {
            double seconds = Math.Max(plannedSeconds, Stopwatch.GetElapsedTime(_firstDue, _lastAnswer).TotalSeconds);
            return new LoadResult(
                _latency.TotalCount, Math.Round(seconds, 3), (long)Math.Round(_latency.TotalCount / seconds), _fills, _tooLate, new(_rejects, StringComparer.Ordinal),
                Percentiles.Of(_latency), Percentiles.Of(_lag));
        }
    }

    private static void Record(LongHistogram times, long from, long to) =>
        times.RecordValue(Math.Clamp((long)Stopwatch.GetElapsedTime(from, to).TotalMicroseconds, 0, LongestMicroseconds));
}
