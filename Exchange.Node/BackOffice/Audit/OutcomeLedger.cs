using Exchange.Actors.Journal;
using Exchange.Actors.Matching;

namespace Exchange.Node.BackOffice.Audit;

/// <summary>Checks that a book sends each entry outcome that a session wants, and that it sums up the order's events.</summary>
internal sealed class OutcomeLedger(Place place)
{
    private readonly Dictionary<OrderId, EntryOutcome> _due = [];
    private OrderId _entering;

    /// <summary>Whether an event is a self-trade cancel that its session is sent only after the trades of the order being entered.</summary>
    public bool Postpones(object @event) =>
        @event is Cancelled { Reason: CancelReason.SelfTrade } cancelled && _due.ContainsKey(_entering) && cancelled.Id.Session == _entering.Session;

    /// <param name="request">The request that the event answers, if any.</param>
    public void Apply(object @event, object? request)
    {
        if (request is not null)
            _entering = default;
        if (@event is Accepted accepted && request is NewOrder order && order.Stamp.Has(MemberRules.WantsOutcome))
            _due[_entering = accepted.Id] = new EntryOutcome(accepted.Time, accepted.Id);
        if (!_due.TryGetValue(_entering, out var sum))
            return;
        _due[_entering] = @event switch
        {
            Traded { Aggressor: { } side } e when e.OrderOn(side) == _entering => sum with { Traded = sum.Traded + e.Quantity },
            Rested e when e.Order.Id == _entering => sum with { PublicId = e.Order.PublicId },
            MacOrderQueued e when e.Order.Id == _entering => sum with { PublicId = e.Order.PublicId },
            Cancelled { Reason: CancelReason.Ioc or CancelReason.Fok or CancelReason.PostOnly } e when e.Id == _entering => sum with { Ended = e.Reason },
            _ => sum,
        };
    }

    public void Sent(ActorId to, in EntryOutcome outcome)
    {
        if (!_due.Remove(outcome.Id, out var due) || due != outcome || to != ActorId.Of(outcome.Id.Session))
            place.Flag(Check.Sessions, $"it sent {to} {outcome}, which is not what the order's events come to");
    }

    public void EndRow()
    {
        foreach (var order in _due.Keys)
            place.Flag(Check.Sessions, $"it sent no outcome for order {order}");
        _due.Clear();
    }
}
