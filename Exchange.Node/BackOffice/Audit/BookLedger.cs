using Exchange.Actors.Durability;
using Exchange.Actors.Journal;

namespace Exchange.Node.BackOffice.Audit;

/// <summary>Checks that a book answers each request once, in order and in the same row, and sends each event to its sessions.</summary>
internal sealed class BookLedger(ActorKind kind, Place place, DayIds ids) : ILedger
{
    private readonly BookBalances _balances = new(kind, place, ids);
    private readonly OutcomeLedger _outcomes = new(place);
    private readonly Dictionary<RequestKey, object> _requests = [];
    private readonly Checklist<RequestKey> _answers = new(Unanswered(place));
    private readonly Checklist<RequestKey> _withdrawals = new(Unanswered(place));
    private readonly Checklist<object> _bookEvents = new(Unsent(place));
    private readonly Checklist<object> _postponed = new(Unsent(place));

    public void Read(List<PeerMessage> taken, List<object> events, List<PeerMessage> sent)
    {
        foreach (var item in taken)
        {
            // The venue's own withdrawal of a damaged session's orders has no answer.
            if (item.Peer.Kind != ActorKind.Session || RequestKey.Of(item.Content) is not { } key)
                continue;
            (item.Content is WithdrawOrders ? _withdrawals : _answers).Add(item.Peer, key);
            _requests[key] = item.Content;
        }
        foreach (object @event in events)
        {
            object? request = BookEvents.OrdersOf(@event) is var (first, second) ? Owe(@event, first.Session, second.Session) : null;
            _balances.Apply(@event, request);
            _outcomes.Apply(@event, request);
        }
        foreach (var (to, message) in sent)
        {
            // Withdrawn and EntryOutcome are journaled only as messages, never as the book's events.
            if (message is Withdrawn done)
                Answer(_withdrawals, RequestKey.For(new SessionId(to.Number), done.Request), message);
            else if (message is EntryOutcome outcome)
                _outcomes.Sent(to, outcome);
            else if (to.Kind == ActorKind.Session && BookEvents.OrdersOf(message) is not null && !_bookEvents.Tick(to, message) && !_postponed.Tick(to, message))
                place.Flag(CheckOf(message), $"it sent {to} {BookEvents.Describe(message)}, which is not among its events for that session");
        }

        _balances.EndRow();
        _outcomes.EndRow();
        _answers.EndRow();
        _withdrawals.EndRow();
        _bookEvents.EndRow();
        _postponed.EndRow();
        _requests.Clear();
    }

    public void Close(InFlight inFlight) => place.Counts.OpenOrders += _balances.OpenOrders;

    private static Check CheckOf(object @event) => @event is Traded or Busted ? Check.Trades : Check.Sessions;

    private static Action<ActorId, RequestKey, string> Unanswered(Place place) =>
        (_, request, fault) => place.Flag(Check.Answers, $"its answer to {request} is {fault}");

    private static Action<ActorId, object, string> Unsent(Place place) =>
        (to, @event, fault) => place.Flag(CheckOf(@event), $"{BookEvents.Describe(@event)} is {fault} in what it sent to {to}");

    /// <summary>Notes who must be sent an event, and gives the request that it answers, if any.</summary>
    private object? Owe(object @event, SessionId first, SessionId second)
    {
        (_outcomes.Postpones(@event) ? _postponed : _bookEvents).Add(ActorId.Of(first), @event);
        if (second != first)
            _bookEvents.Add(ActorId.Of(second), @event);
        return RequestKey.AnsweredBy(@event, first) is { } key ? Answer(_answers, key, @event) : null;
    }

    private object? Answer(Checklist<RequestKey> due, RequestKey key, object answer)
    {
        if (due.Tick(ActorId.Of(key.Session), key))
            return _requests[key];
        place.Flag(Check.Answers, $"{answer.GetType().Name} answers {key}, which was not waiting for an answer");
        return null;
    }
}
