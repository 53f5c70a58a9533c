using Exchange.Actors.Durability;
using Exchange.Actors.Journal;

namespace Exchange.Node.BackOffice.Audit;

/// <summary>Checks exactly-once delivery for every pair of actors, and holds each message from the row that sent it to the row that took it.</summary>
internal sealed class Deliveries
{
    private readonly Dictionary<(ActorId From, ActorId To), Route> _routes = [];

    public bool HasSent(ActorId to, in Taken note) => RouteOf(note.From, to).Sent >= note.UpTo;

    /// <summary>The messages that the cursor's row took.</summary>
    public List<PeerMessage> Take(ActorId actor, Cursor row)
    {
        var taken = new List<PeerMessage>();
        foreach (var (from, upTo) in row.Taken)
        {
            var route = RouteOf(from, actor);
            if (upTo <= route.Taken)
                row.Place.Flag(Check.Delivery, $"it took up to message {upTo} from {from}, but had taken up to {route.Taken} already");
            else if (upTo > route.Sent)
                row.Place.Flag(Check.Delivery, $"it took up to message {upTo} from {from}, which had sent only {route.Sent}");
            route.Taken = Math.Max(route.Taken, upTo);
            while (route.Waiting.TryPeek(out var next) && next.Number <= upTo)
                taken.Add(new PeerMessage(from, route.Waiting.Dequeue().Message));
        }
        return taken;
    }

    /// <summary>The messages that the cursor's row sent.</summary>
    public List<PeerMessage> Send(ActorId actor, Cursor row)
    {
        var (place, sent) = (row.Place, new List<PeerMessage>());
        foreach (var (to, upTo) in row.Receipts)
        {
            var route = RouteOf(actor, to);
            if (upTo > route.Sent)
                place.Flag(Check.Delivery, $"it notes that {to} has message {upTo}, but had sent only {route.Sent}");
            if (upTo > route.Acknowledged)
                (route.Acknowledged, route.AcknowledgedIn, route.Sender) = (upTo, place.Row, place);
        }
        foreach (var (messageBatch, messages) in row.MessageBatches)
        {
            var route = RouteOf(actor, messageBatch.To);
            if (messageBatch.From != actor || messageBatch.Count != messages.Length)
                place.Flag(Check.Delivery, $"its parcel to {messageBatch.To} has {messages.Length} messages, and is marked as {messageBatch.Count} from {messageBatch.From}");
            if (messageBatch.First != route.Sent + 1)
                place.Flag(Check.Delivery, $"its parcel to {messageBatch.To} starts at message {messageBatch.First} where {route.Sent + 1} is due");
            for (int i = 0; i < messages.Length; i++)
            {
                sent.Add(new PeerMessage(messageBatch.To, messages[i]));
                if (messageBatch.First + i > Math.Max(route.Sent, route.Taken))
                    route.Waiting.Enqueue((messageBatch.First + i, place.Row, messages[i]));
            }
            (route.Sent, route.Sender) = (Math.Max(route.Sent, messageBatch.Last), place);
        }
        place.Counts.Messages += sent.Count;
        return sent;
    }

    // A message is in flight until its receiver journals it. The sender's record of the acknowledgement lags by a write.
    public InFlight Close(bool atRest)
    {
        var inFlight = new InFlight();
        foreach (var ((from, to), route) in _routes)
        {
            if (route.Sender is not { } sender)
                continue;
            if (route.Acknowledged > route.Taken)
                sender.Flag(Check.Delivery, route.AcknowledgedIn, $"{to} acknowledged message {route.Acknowledged}, but its journal has taken only {route.Taken}");
            if (atRest && route.Waiting.TryPeek(out var first))
                sender.Flag(Check.InFlight, first.Row, $"{to} has not taken messages {first.Number} to {route.Sent}; the first is {first.Message.GetType().Name}");
            sender.Counts.InFlight += route.Waiting.Count;
            foreach (var waiting in route.Waiting)
                inFlight.Add(from, to, waiting.Message);
        }
        return inFlight;
    }

    private Route RouteOf(ActorId from, ActorId to) => _routes.TryGetValue((from, to), out var route) ? route : _routes[(from, to)] = new Route();

    private sealed class Route
    {
        public Queue<(long Number, long Row, object Message)> Waiting { get; } = new();
        public Place? Sender { get; set; }
        public long Sent { get; set; }
        public long Taken { get; set; }
        public long Acknowledged { get; set; }
        public long AcknowledgedIn { get; set; }
    }
}
