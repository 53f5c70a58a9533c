using Exchange.Actors.Durability;
using Exchange.Actors.Journal;

namespace Exchange.Node.BackOffice.Audit;

/// <summary>Checks exactly-once delivery for every pair of actors, and holds each message from the row that sent it to the row that took it.</summary>
internal sealed class Deliveries
{
    private readonly Dictionary<(ActorId From, ActorId To), Lane> _lanes = [];

    public bool HasSent(ActorId to, in Taken note) => LaneOf(note.From, to).Sent >= note.UpTo;

    /// <summary>The messages that the cursor's row took.</summary>
    public List<Letter> Take(ActorId actor, Cursor row)
    {
        var taken = new List<Letter>();
        foreach (var (from, upTo) in row.Taken)
        {
            var lane = LaneOf(from, actor);
            if (upTo <= lane.Taken)
                row.Place.Find(Check.Delivery, $"it took up to message {upTo} from {from}, but had taken up to {lane.Taken} already");
            else if (upTo > lane.Sent)
                row.Place.Find(Check.Delivery, $"it took up to message {upTo} from {from}, which had sent only {lane.Sent}");
            lane.Taken = Math.Max(lane.Taken, upTo);
            while (lane.Waiting.TryPeek(out var next) && next.Number <= upTo)
                taken.Add(new Letter(from, lane.Waiting.Dequeue().Message));
        }
        return taken;
    }

    /// <summary>The messages that the cursor's row sent.</summary>
    public List<Letter> Send(ActorId actor, Cursor row)
    {
        var (place, sent) = (row.Place, new List<Letter>());
        foreach (var (to, upTo) in row.Receipts)
        {
            var lane = LaneOf(actor, to);
            if (upTo > lane.Sent)
                place.Find(Check.Delivery, $"it notes that {to} has message {upTo}, but had sent only {lane.Sent}");
            if (upTo > lane.Acknowledged)
                (lane.Acknowledged, lane.AcknowledgedIn, lane.Sender) = (upTo, place.Row, place);
        }
        foreach (var (messageBatch, messages) in row.MessageBatches)
        {
            var lane = LaneOf(actor, messageBatch.To);
            if (messageBatch.From != actor || messageBatch.Count != messages.Length)
                place.Find(Check.Delivery, $"its parcel to {messageBatch.To} has {messages.Length} messages, and is marked as {messageBatch.Count} from {messageBatch.From}");
            if (messageBatch.First != lane.Sent + 1)
                place.Find(Check.Delivery, $"its parcel to {messageBatch.To} starts at message {messageBatch.First} where {lane.Sent + 1} is due");
            for (int i = 0; i < messages.Length; i++)
            {
                sent.Add(new Letter(messageBatch.To, messages[i]));
                if (messageBatch.First + i > Math.Max(lane.Sent, lane.Taken))
                    lane.Waiting.Enqueue((messageBatch.First + i, place.Row, messages[i]));
            }
            (lane.Sent, lane.Sender) = (Math.Max(lane.Sent, messageBatch.Last), place);
        }
        place.Counts.Messages += sent.Count;
        return sent;
    }

    // A sender notes an acknowledgement only with its next write, so it is the receiver's note that ends a message's flight.
    public InFlight Close(bool atRest)
    {
        var inFlight = new InFlight();
        foreach (var ((from, to), lane) in _lanes)
        {
            if (lane.Sender is not { } sender)
                continue;
            if (lane.Acknowledged > lane.Taken)
                sender.Find(Check.Delivery, lane.AcknowledgedIn, $"{to} acknowledged message {lane.Acknowledged}, but its journal has taken only {lane.Taken}");
            if (atRest && lane.Waiting.TryPeek(out var first))
                sender.Find(Check.InFlight, first.Row, $"{to} has not taken messages {first.Number} to {lane.Sent}; the first is {first.Message.GetType().Name}");
            sender.Counts.InFlight += lane.Waiting.Count;
            foreach (var waiting in lane.Waiting)
                inFlight.Add(from, to, waiting.Message);
        }
        return inFlight;
    }

    private Lane LaneOf(ActorId from, ActorId to) => _lanes.TryGetValue((from, to), out var lane) ? lane : _lanes[(from, to)] = new Lane();

    private sealed class Lane
    {
        public Queue<(long Number, long Row, object Message)> Waiting { get; } = new();
        public Place? Sender { get; set; }
        public long Sent { get; set; }
        public long Taken { get; set; }
        public long Acknowledged { get; set; }
        public long AcknowledgedIn { get; set; }
    }
}
