using Exchange.Actors.Journal;

namespace Exchange.Actors.Durability;

/// <summary>
/// The logic of one book, session or supervisor, as plain C#. It is handed each message with the time, changes its state by events,
/// and puts those and its outputs into the open <see cref="Batch"/>. It knows no actor, thread, timer or database.
/// </summary>
internal abstract class StateMachine(Batch batch) : EventSourced(batch)
{
    /// <summary>When <see cref="OnDeadline"/> is next due. It is checked before every message, so a late timer changes no outcome.</summary>
    public virtual Timestamp NextDeadline => Timestamp.Never;

    /// <summary>When the machine wants another turn, by the clock of heartbeats and rate limits.</summary>
    public virtual Timestamp NextTimeout => Timestamp.Never;

    /// <summary>Whether it is waiting for work that its driver does for it.</summary>
    public virtual bool IsBusy => false;

    /// <summary>Deals with a message from another durable actor. Each comes exactly once, in the order sent.</summary>
    public abstract void OnMessage(ActorId from, object message);

    /// <summary>Deals with a message from anything else, and says whether it was understood.</summary>
    public virtual bool OnRequest(object request) => false;

    /// <summary>False leaves a message, and those behind it from the same sender, waiting.</summary>
    public virtual bool CanTake(object message) => true;

    /// <summary>Does all that is due by <see cref="Now"/>.</summary>
    public virtual void OnDeadline()
    {
    }

    public virtual void OnRecovered()
    {
    }

    /// <summary>Runs after every message, before the batch is written.</summary>
    public virtual void OnTurnEnding()
    {
    }

    /// <summary>The machine is being discarded, and its open batch with it.</summary>
    public virtual void OnStopped()
    {
    }

    /// <summary>Answers the present request, once all that the answer rests on is on disk.</summary>
    protected void Reply(object answer) => Batch.Tell(Batch.Sender, answer);

    /// <summary>Replies if there is an answer, and says whether there was one.</summary>
    protected bool Answer(object? answer)
    {
        if (answer is not null)
            Reply(answer);
        return answer is not null;
    }

    protected InvalidOperationException Unexpected(object message) => new($"{Id} does not take {message.GetType().Name}.");
}
