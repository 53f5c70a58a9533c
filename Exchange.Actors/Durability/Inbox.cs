using System.Buffers;
using Exchange.Actors.Journal;

namespace Exchange.Actors.Durability;

/// <summary>The receiving half of exactly-once delivery: takes only the next number from each sender, and the senders in turn.</summary>
internal sealed class Inbox(ActorId self, Action<Recipient, object> acknowledge)
{
    private readonly Dictionary<ActorId, Lane> _lanes = [];
    private readonly Queue<Lane> _waiting = new();
    private readonly List<Lane> _advanced = [];
    private bool _isResumed;

    public bool HasUnwritten => _advanced.Count > 0;

    public bool IsEmpty => _waiting.Count == 0;

    public void Receive(MessageBatch messageBatch, Recipient sender)
    {
        var lane = LaneFrom(messageBatch.From);
        lane.Sender = sender;

        // A repeat means that our acknowledgement may have been lost.
        if (_isResumed && messageBatch.First <= lane.Confirmed)
            acknowledge(sender, new Delivered(self, lane.Confirmed));
        if (lane.Add(messageBatch))
            _waiting.Enqueue(lane);
    }

    /// <summary>Takes the next message that can be dealt with. One that cannot holds up only its own sender.</summary>
    public bool TryTake(Func<object, bool> canTake, out ActorId from, out object message)
    {
        for (int tries = _waiting.Count; tries > 0; tries--)
        {
            var lane = _waiting.Dequeue();
            if (!canTake(lane.Next!))
            {
                _waiting.Enqueue(lane);
                continue;
            }
            (from, message) = (lane.From, lane.Next!);
            if (lane.Taken++ == lane.Written)
                _advanced.Add(lane);
            if (lane.MoveNext())
                _waiting.Enqueue(lane);
            return true;
        }
        (from, message) = (default, this);
        return false;
    }

    /// <summary>Adds to a row how far each sender has got. The notes must be given to <see cref="Confirm"/> once it is on disk.</summary>
    public Taken[] WriteTo(IBufferWriter<byte> row)
    {
        var notes = new Taken[_advanced.Count];
        for (int i = 0; i < notes.Length; i++)
        {
            var lane = _advanced[i];
            lane.Written = lane.Taken;
            notes[i] = new Taken(lane.From, lane.Taken);
            Records.Write(row, notes[i]);
        }
        _advanced.Clear();
        return notes;
    }

    public void Confirm(Taken[] notes)
    {
        foreach (var note in notes)
        {
            var lane = _lanes[note.From];
            lane.Confirmed = note.UpTo;
            acknowledge(lane.Sender, new Delivered(self, note.UpTo));
        }
    }

    /// <summary>After recovery: acknowledges the repeats that have come meanwhile. No repeat is acknowledged before this.</summary>
    public void Resume()
    {
        _isResumed = true;
        foreach (var lane in _lanes.Values.Where(lane => lane.Confirmed > 0))
            acknowledge(lane.Sender, new Delivered(self, lane.Confirmed));
    }

    public void Restore(Taken note)
    {
        var lane = LaneFrom(note.From);
        lane.Taken = lane.Written = lane.Confirmed = note.UpTo;
    }

    public IEnumerable<object> Snapshot() => _lanes.Values.Select(lane => (object)new Taken(lane.From, lane.Taken));

    private Lane LaneFrom(ActorId from) => _lanes.TryGetValue(from, out var lane) ? lane : _lanes[from] = new Lane(from);

    private sealed class Lane(ActorId from)
    {
        // The batches that have arrived, by their last number. One that comes after a gap waits, and the sender's window bounds how many do.
        private readonly List<MessageBatch> _messageBatches = [];
        private ReadOnlyMemory<byte> _unread;

        public ActorId From { get; } = from;

        /// <summary>Messages are read one at a time, so those that wait are only bytes.</summary>
        public object? Next { get; private set; }

        public Recipient Sender { get; set; }

        // Message numbers: the last dealt with, the last handed to the journal, and the last on disk.
        public long Taken { get; set; }
        public long Written { get; set; }
        public long Confirmed { get; set; }

        /// <summary>True if there was no next message, and now there is.</summary>
        public bool Add(MessageBatch messageBatch)
        {
            int at = _messageBatches.Count;
            while (at > 0 && _messageBatches[at - 1].Last > messageBatch.Last)
                at--;
            if (messageBatch.Last > Taken && (at == 0 || _messageBatches[at - 1].Last < messageBatch.Last))
                _messageBatches.Insert(at, messageBatch);
            return Next is null && MoveNext();
        }

        public bool MoveNext()
        {
            if (_unread.IsEmpty)
            {
                while (_messageBatches.Count > 0 && _messageBatches[0].Last <= Taken)
                    _messageBatches.RemoveAt(0);
                _unread = _messageBatches is [var first, ..] && first.First <= Taken + 1 ? Records.Skip(first.Messages, (int)(Taken + 1 - first.First)) : default;
            }
            Next = _unread.IsEmpty ? null : Records.ReadOne(ref _unread);
            return Next is not null;
        }
    }
}
