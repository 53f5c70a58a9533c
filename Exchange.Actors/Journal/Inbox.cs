using System.Buffers;
using Akka.Actor;

namespace Exchange.Actors.Journal;

/// <summary>The receiving half of exactly-once delivery: takes only the next number from each sender, and the senders in turn.</summary>
internal sealed class Inbox(ActorId self)
{
    private readonly Dictionary<ActorId, Lane> _lanes = [];
    private readonly Queue<Lane> _waiting = new();
    private readonly List<Lane> _advanced = [];

    public bool HasUnwritten => _advanced.Count > 0;

    public bool IsEmpty => _waiting.Count == 0;

    public void Receive(Parcel parcel, IActorRef sender)
    {
        var lane = LaneFrom(parcel.From);
        lane.Sender = sender;
        long received = lane.Taken + lane.Messages.Count;

        // A repeat means that our acknowledgement may have been lost. After a gap the sender will go back by itself.
        if (parcel.First <= lane.Confirmed)
            sender.Tell(new Delivered(self, lane.Confirmed), ActorRefs.NoSender);
        if (parcel.First > received + 1 || parcel.Last <= received)
            return;

        if (lane.Messages.Count == 0)
            _waiting.Enqueue(lane);
        foreach (object message in Records.Read(parcel.Messages).Skip((int)(received + 1 - parcel.First)))
            lane.Messages.Enqueue(message);
    }

    /// <summary>Takes the next message that can be dealt with. One that cannot holds up only its own sender.</summary>
    public bool TryTake(Func<object, bool> canTake, out ActorId from, out object message)
    {
        for (int tries = _waiting.Count; tries > 0; tries--)
        {
            var lane = _waiting.Dequeue();
            if (!canTake(lane.Messages.Peek()))
            {
                _waiting.Enqueue(lane);
                continue;
            }
            (from, message) = (lane.From, lane.Messages.Dequeue());
            if (lane.Taken++ == lane.Written)
                _advanced.Add(lane);
            if (lane.Messages.Count > 0)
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
            lane.Sender.Tell(new Delivered(self, note.UpTo), ActorRefs.NoSender);
        }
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
        public ActorId From { get; } = from;
        public Queue<object> Messages { get; } = new();
        public IActorRef Sender { get; set; } = ActorRefs.Nobody;

        // Message numbers: the last dealt with, the last handed to the journal, and the last on disk.
        public long Taken { get; set; }
        public long Written { get; set; }
        public long Confirmed { get; set; }
    }
}
