using Exchange.Actors.Durability;
using Exchange.Actors.Journal;
using Exchange.Actors.Supervisors;

namespace Exchange.Node.BackOffice.Audit;

/// <summary>Checks that every actor to which an operator's action was passed has reported its part.</summary>
internal sealed class ActionLedger(Place place) : ILedger
{
    private readonly Dictionary<long, Unfinished> _unfinished = [];
    private readonly Checklist<long> _steps = new((from, action, fault) => place.Flag(Check.Actions, $"its record of {from}'s part in action {action} is {fault}"));
    private long _last;

    public void Read(List<PeerMessage> taken, List<object> events, List<PeerMessage> sent)
    {
        foreach (var (from, message) in taken)
        {
            if (message is InstructionDone done)
                _steps.Add(from, done.Action);
        }
        foreach (object @event in events)
        {
            if (@event is ActionRecord action)
                Begin(action);
            else if (@event is ActionAdvanced advanced)
                Advance(advanced.By, advanced.Step);
        }
        _steps.EndRow();
    }

    public void Close(InFlight inFlight)
    {
        foreach (var (number, action) in _unfinished.Where(action => !inFlight.Actions.Contains(action.Key)))
            place.Flag(Check.Actions, action.Row, $"action {number} never finished: nothing is on its way to or from {string.Join(", ", action.Awaited.Keys)}");
    }

    private void Begin(ActionRecord record)
    {
        place.Counts.Actions++;
        if (record.Number != _last + 1)
            place.Flag(Check.Actions, $"action {record.Number} follows action {_last}");
        _last = record.Number;
        if (record.Awaited.Length > 0)
            _unfinished[_last] = new Unfinished(place.Row, record.Awaited.ToDictionary(part => part.Actor, part => part.Count));
    }

    // A report can overtake that of the actor that passed the action on, so a count may be below zero for a while.
    private void Advance(ActorId by, InstructionDone step)
    {
        if (!_steps.Tick(by, step.Action) || !_unfinished.TryGetValue(step.Action, out var action))
        {
            place.Flag(Check.Actions, $"it records a part of {by} in action {step.Action} that was not sent or not awaited");
            return;
        }
        foreach (var (actor, more) in step.PassedTo.Select(actor => (actor, 1)).Append((by, -1)))
        {
            if ((action.Awaited[actor] = action.Awaited.GetValueOrDefault(actor) + more) == 0)
                action.Awaited.Remove(actor);
        }
        if (action.Awaited.Count == 0)
            _unfinished.Remove(step.Action);
    }

    private sealed record Unfinished(long Row, Dictionary<ActorId, int> Awaited);
}
