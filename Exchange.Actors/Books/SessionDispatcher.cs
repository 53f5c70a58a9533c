using Exchange.Actors.Durability;
using Exchange.Actors.Journal;

namespace Exchange.Actors.Books;

/// <summary>
/// Sends a book's events to sessions. For a new order whose session wants an <see cref="EntryOutcome"/>, it holds that session's events
/// back until the order has been dealt with, and sends the outcome first. Nothing is held from one message to the next.
/// </summary>
internal sealed class SessionDispatcher(Batch batch)
{
    private readonly List<object> _held = [];
    private readonly List<Cancelled> _prevented = [];
    private OrderId? _entering;
    private EntryOutcome? _outcome;

    public void BeginEntry(in NewOrder order) => _entering = order.Stamp.Has(MemberRules.WantsOutcome) ? order.Id : null;

    public void Send<T>(SessionId to, in T e) where T : notnull
    {
        if (_outcome is { } outcome && outcome.Id.Session == to)
        {
            Hold(outcome, e);
            return;
        }
        batch.Send(ActorId.Of(to), e);
        if (_entering is { } id && e is Accepted accepted)
            _outcome = new EntryOutcome(accepted.Time, id);
    }

    /// <summary>The order being dealt with has joined the book.</summary>
    public void Shown(PublicId id)
    {
        if (_outcome is { } outcome)
            _outcome = outcome with { PublicId = id };
    }

    public void EndEntry()
    {
        if (_outcome is { } outcome)
        {
            var session = ActorId.Of(outcome.Id.Session);
            batch.Send(session, outcome);
            foreach (object held in _held)
                batch.Send(session, held);
            foreach (var cancelled in _prevented)
                batch.Send(session, cancelled);
            _held.Clear();
            _prevented.Clear();
        }
        (_entering, _outcome) = (null, null);
    }

    private void Hold(in EntryOutcome outcome, object e)
    {
        // ATP has an order's trades follow its response directly, so the member's own orders that it met on the way are reported after them.
        if (e is Cancelled { Reason: CancelReason.SelfTrade } prevented)
            _prevented.Add(prevented);
        else
            _held.Add(e);
        if (e is Traded { Aggressor: not null } trade)
            _outcome = outcome with { Traded = outcome.Traded + trade.Quantity };
        else if (e is Cancelled { Reason: CancelReason.Ioc or CancelReason.Fok or CancelReason.PostOnly } cancelled)
            _outcome = outcome with { Ended = cancelled.Reason };
    }
}
