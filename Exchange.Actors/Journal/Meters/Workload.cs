using System.Diagnostics;

namespace Exchange.Actors.Journal;

/// <summary>What one actor has done since it started. Only that actor writes it.</summary>
internal sealed class Workload(NodeMeters node)
{
    private (long Asked, long Weight) _answerInBatch, _answerInWrite;
    private long _writeBegan;

    public NodeMeters Node => node;

    /// <summary>How many it has taken from other durable actors.</summary>
    public long Messages { get; set; }

    public long UndeliveredBytes { get; set; }

    /// <summary>The open batch has the answer to a request that is being timed. Its time ends when the batch is on disk.</summary>
    public void Answered(long asked, long weight) => _answerInBatch = (asked, weight);

    public void BeginWrite() => (_writeBegan, _answerInWrite, _answerInBatch) = (Stopwatch.GetTimestamp(), _answerInBatch, default);

    public void EndWrite(int bytes)
    {
        node.CountRow(bytes);
        node.Writes.AddSince(_writeBegan);
        if (_answerInWrite.Weight > 0)
            node.Answers.AddSince(_answerInWrite.Asked, _answerInWrite.Weight);
    }
}
