using Exchange.Actors.Journal;

namespace Exchange.Actors.Durability;

/// <summary>State that changes only by events: a whole state machine, or a part of one that has events of its own.</summary>
internal abstract class EventSourced(Batch batch)
{
    protected Batch Batch => batch;

    protected ActorId Id => batch.Actor;

    protected Timestamp Now => batch.Now;

    protected IMachineLog Log => batch.Log;

    /// <summary>Changes the state by an event, from the journal or from a snapshot. It decides nothing and tells nobody.</summary>
    public abstract void Apply(object @event);

    /// <summary>Events that rebuild the present state from nothing.</summary>
    public abstract IEnumerable<object> Snapshot();

    /// <summary>Applies an event, and adds it to the open batch.</summary>
    protected void Emit<T>(in T @event) where T : notnull
    {
        Apply(@event);
        batch.Record(@event);
    }
}
