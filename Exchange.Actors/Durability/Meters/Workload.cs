using System.Diagnostics;

namespace Exchange.Actors.Durability;

/// <summary>What one actor has done since it started. Only that actor writes it.</summary>
internal sealed class Workload(NodeMeters node)
{
    private (long Asked, long Weight) _answerInBatch;

    public NodeMeters Node => node;

    /// <summary>How many it has taken from other durable actors.</summary>
    public long Messages { get; set; }

    public long UndeliveredBytes { get; set; }

    /// <summary>A reading of the stopwatch, for <see cref="Answered"/>. Timings change no outcome, so they may use real time.</summary>
    public static long StartTiming() => Stopwatch.GetTimestamp();

    /// <summary>The open batch has the answer to a request that is being timed. Its time ends when the batch is on disk.</summary>
    public void Answered(long asked, long weight) => _answerInBatch = (asked, weight);

    public WriteTiming BeginWrite(int bytes)
    {
        (var answer, _answerInBatch) = (_answerInBatch, default);
        return new WriteTiming(node, bytes, Stopwatch.GetTimestamp(), answer.Asked, answer.Weight);
    }
}

/// <summary>A write under way, and the request, if any, whose answer in it is being timed.</summary>
internal readonly struct WriteTiming(NodeMeters node, int bytes, long began, long asked, long weight)
{
    /// <summary>What the write held may leave. Any thread may call it.</summary>
    public void End()
    {
        node.CountRow(bytes);
        node.Writes.AddSince(began);
        if (weight > 0)
            node.Answers.AddSince(asked, weight);
    }
}
