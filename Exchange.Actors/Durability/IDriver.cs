using Exchange.Actors.Journal;

namespace Exchange.Actors.Durability;

/// <summary>Whom a message that is not journaled goes to, such as an asker or a socket. Only the driver knows what the handle is.</summary>
internal readonly struct Recipient(object? handle)
{
    public object? Handle => handle;

    public bool Is(Recipient other) => Equals(handle, other.Handle);
}

/// <summary>A message, and its recipient, that waits for a write.</summary>
internal readonly struct HeldOutput(Recipient to, object message)
{
    public Recipient To => to;

    public object Message => message;
}

/// <summary>A state machine's log. A template names its arguments {0}, {1} and so on.</summary>
internal interface IMachineLog
{
    void Info(string template, params object[] arguments);

    void Warning(string template, params object[] arguments);
}

/// <summary>
/// What a <see cref="DurableCore"/> has done for it: by an Akka actor in a running node, or on one thread in a scenario.
/// No call may come back into the core before it returns.
/// </summary>
internal interface IDriver : IMachineLog
{
    /// <summary>Whether other messages are waiting for this core.</summary>
    bool HasMessages { get; }

    /// <summary>Appends a row to the actor's journal, and then calls <see cref="DurableCore.OnWritten"/>. If that fails, the core is discarded.</summary>
    void Write(byte[] row);

    /// <summary>Saves a snapshot of the state as of the row that has just been confirmed.</summary>
    void SaveSnapshot(byte[] snapshot);

    /// <summary>Sends to another durable actor, at most once, starting it if need be.</summary>
    void Route(ActorId to, object message);

    /// <summary>Sends at once, and at most once.</summary>
    void Tell(Recipient to, object message);

    /// <summary>Sends outputs whose rows are confirmed, in order, once those rows are on disk.</summary>
    void Release(List<HeldOutput> outputs);

    /// <summary>Gives the core a <see cref="Tick"/>, behind the messages that are waiting.</summary>
    void Enqueue(Tick tick);

    /// <summary>Gives the core <see cref="Tick.Retry"/> after a while.</summary>
    void ScheduleRetry();

    /// <summary>Ends the core, which has nothing more to write.</summary>
    void Stop();
}
