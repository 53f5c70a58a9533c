using System.Buffers;
using Exchange.Actors.Journal;

namespace Exchange.Actors.Durability;

/// <summary>The sending half of exactly-once delivery: numbers messages, packs them into message batches and keeps those until they are acknowledged.</summary>
internal sealed class Outbox(ActorId self, Action<MessageBatch> transmit)
{
    /// <summary>A message batch is closed at this size, well below a cluster frame.</summary>
    public const int MessageBatchBytes = 32 * 1024;

    /// <summary>The most that is on its way to one receiver, which is what bounds that receiver's inbox.</summary>
    public const int WindowBytes = 512 * 1024;

    private readonly Dictionary<ActorId, Lane> _lanes = [];
    private readonly List<Lane> _open = [];
    private readonly HashSet<Lane> _busy = [];
    private readonly HashSet<Lane> _newlyAcknowledged = [];
    private List<MessageBatch> _closed = [];
    private bool _isResumed;

    /// <summary>The size of all message batches that are not acknowledged yet.</summary>
    public long Bytes { get; private set; }

    public bool HasUnwritten => _open.Count > 0 || _closed.Count > 0;

    public bool IsEmpty => _busy.Count == 0 && !HasUnwritten;

    public bool IsEmptyExceptFor(Func<ActorId, bool> isExcused) => !HasUnwritten && _busy.All(lane => isExcused(lane.To));

    public void Send<T>(ActorId to, in T message) where T : notnull
    {
        var lane = LaneTo(to);
        if (!lane.IsOpen)
        {
            lane.IsOpen = true;
            _open.Add(lane);
        }
        Records.Write(lane.Buffer, message);
        lane.Buffered++;
        if (lane.Buffer.WrittenCount >= MessageBatchBytes)
            Close(lane);
    }

    /// <summary>Adds the new message batches and acknowledgements to a row. The message batches must be given to <see cref="Release"/> once it is on disk.</summary>
    public List<MessageBatch> WriteTo(IBufferWriter<byte> row)
    {
        foreach (var lane in _open)
        {
            Close(lane);
            lane.IsOpen = false;
        }
        _open.Clear();
        foreach (var lane in _newlyAcknowledged)
            Records.Write(row, new Delivered(lane.To, lane.Acknowledged));
        _newlyAcknowledged.Clear();

        var messageBatches = _closed;
        _closed = [];
        foreach (var messageBatch in messageBatches)
            Records.Write(row, messageBatch);
        return messageBatches;
    }

    public void Release(List<MessageBatch> messageBatches)
    {
        foreach (var messageBatch in messageBatches)
        {
            var lane = _lanes[messageBatch.To];
            lane.Confirmed = messageBatch.Last;
            Pump(lane);
        }
    }

    public void Acknowledge(Delivered receipt)
    {
        if (!_lanes.TryGetValue(receipt.To, out var lane) || receipt.UpTo <= lane.Acknowledged)
            return;
        Drop(lane, receipt.UpTo);
        _newlyAcknowledged.Add(lane);
        if (lane.IsRetrying)
            (lane.Sent, lane.SentBytes) = (0, 0);
        lane.IsRetrying = lane.IsOverdue = false;
        Pump(lane);
    }

    /// <summary>
    /// To be called at intervals. A lane that has made no progress for a whole one sends its oldest message batch again,
    /// and the rest when that is answered.
    /// </summary>
    public void Retry()
    {
        foreach (var lane in _busy.Where(lane => lane.Sent > 0))
        {
            if (lane.IsOverdue)
            {
                lane.IsRetrying = true;
                transmit(lane.MessageBatches[0]);
            }
            lane.IsOverdue = true;
        }
    }

    public void Restore(MessageBatch messageBatch)
    {
        var lane = LaneTo(messageBatch.To);
        Keep(lane, messageBatch);
        lane.Confirmed = messageBatch.Last;
    }

    public void Restore(Delivered receipt)
    {
        var lane = LaneTo(receipt.To);
        Drop(lane, receipt.UpTo);
        lane.Numbered = Math.Max(lane.Numbered, receipt.UpTo);
    }

    /// <summary>After recovery: sends again whatever may not have arrived. Nothing is sent before this.</summary>
    public void Resume()
    {
        _isResumed = true;
        foreach (var lane in _busy)
            Pump(lane);
    }

    public IEnumerable<object> Snapshot() =>
        _lanes.Values.SelectMany(lane => lane.MessageBatches.Prepend<object>(new Delivered(lane.To, lane.Acknowledged)));

    private Lane LaneTo(ActorId to) => _lanes.TryGetValue(to, out var lane) ? lane : _lanes[to] = new Lane(to);

    private void Close(Lane lane)
    {
        if (lane.Buffered == 0)
            return;
        var messageBatch = new MessageBatch(self, lane.To, lane.Numbered + 1, lane.Buffered, lane.Buffer.WrittenSpan.ToArray());
        lane.Buffer.ResetWrittenCount();
        lane.Buffered = 0;
        Keep(lane, messageBatch);
        _closed.Add(messageBatch);
    }

    private void Keep(Lane lane, MessageBatch messageBatch)
    {
        lane.MessageBatches.Add(messageBatch);
        lane.Numbered = messageBatch.Last;
        Bytes += messageBatch.Messages.Length;
        _busy.Add(lane);
    }

    private void Drop(Lane lane, long upTo)
    {
        lane.Acknowledged = upTo;
        int count = 0;
        for (; count < lane.MessageBatches.Count && lane.MessageBatches[count].Last <= upTo; count++)
        {
            Bytes -= lane.MessageBatches[count].Messages.Length;
            if (count < lane.Sent)
                lane.SentBytes -= lane.MessageBatches[count].Messages.Length;
        }
        lane.MessageBatches.RemoveRange(0, count);
        lane.Sent = Math.Max(0, lane.Sent - count);
        if (lane.MessageBatches.Count == 0)
            _busy.Remove(lane);
    }

    private void Pump(Lane lane)
    {
        while (_isResumed && lane.Sent < lane.MessageBatches.Count && lane.SentBytes < WindowBytes && lane.MessageBatches[lane.Sent] is var messageBatch && messageBatch.Last <= lane.Confirmed)
        {
            lane.Sent++;
            lane.SentBytes += messageBatch.Messages.Length;
            transmit(messageBatch);
        }
    }

    private sealed class Lane(ActorId to)
    {
        public ActorId To { get; } = to;
        public ArrayBufferWriter<byte> Buffer { get; } = new();
        public List<MessageBatch> MessageBatches { get; } = [];
        public int Buffered { get; set; }
        public bool IsOpen { get; set; }

        // Message numbers: the last in a message batch, the last on our disk, and the last on the receiver's.
        public long Numbered { get; set; }
        public long Confirmed { get; set; }
        public long Acknowledged { get; set; }

        // How many of the message batches are on their way.
        public int Sent { get; set; }
        public int SentBytes { get; set; }
        public bool IsOverdue { get; set; }
        public bool IsRetrying { get; set; }
    }
}
