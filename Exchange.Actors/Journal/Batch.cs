using System.Buffers;
using Akka.Actor;

namespace Exchange.Actors.Journal;

/// <summary>What an actor has done since its last write began: events to journal, and outputs to hold until they are on disk.</summary>
internal sealed class Batch(Outbox outbox)
{
    /// <summary>At this size an actor takes in nothing more until the write before has finished.</summary>
    private const int FullBytes = 512 * 1024;

    private ArrayBufferWriter<byte> _records = new();
    private List<(IActorRef To, object Message)> _held = [];

    /// <summary>The time of the message being dealt with.</summary>
    public Timestamp Now { get; set; }

    /// <summary>The number that this batch's row will have in the actor's journal.</summary>
    public long RowNumber { get; set; } = 1;

    public required Workload Workload { get; init; }

    public bool IsFull => _records.WrittenCount >= FullBytes || _held.Count >= 10_000;

    public bool HasEvents => _records.WrittenCount > 0;

    public bool HasHeld => _held.Count > 0;

    internal Errand? Errand { get; set; }

    internal IBufferWriter<byte> Buffer => _records;

    /// <summary>Journals something that the actor has applied already.</summary>
    public void Record<T>(in T @event) where T : notnull => Records.Write(_records, @event);

    /// <summary>Sends to another durable actor: after the write, in order and exactly once.</summary>
    public void Send<T>(ActorId to, in T message) where T : notnull => outbox.Send(to, message);

    /// <summary>Sends as <see cref="Send"/> does. If an operator's action is the cause, that is not finished until the receiver has done its part.</summary>
    public void Pass(ActorId to, object message)
    {
        Errand?.PassedTo.Add(to);
        Send(to, Errand is null ? message : new Instruction(Errand.Action, message));
    }

    /// <summary>Adds to what the operator is told, if an operator's action is the cause.</summary>
    public void Account(in Effects effects) => Errand?.Effects = Errand.Effects.Plus(effects);

    public void Refuse(string cause) => Account(new Effects(Refusal: cause));

    public void Note(string note) => Account(new Effects(Note: note));

    /// <summary>Has the operations desk publish a notice, exactly once, and before the action that caused it counts as done.</summary>
    /// <param name="isOptional">The rulebook does not ask for it, so it is published only if the operator gave words for it.</param>
    public void Announce(PublicNotice notice, bool isOptional = false)
    {
        if (!isOptional || Errand is not null)
            Send(ActorId.Operations, new NoticeDrafted(notice, Errand?.Action, isOptional));
    }

    /// <summary>Tells any actor, once all that has happened so far is on disk. It is not sent again if it is lost.</summary>
    public void Tell(IActorRef to, object message) => _held.Add((to, message));

    internal List<(IActorRef To, object Message)> TakeHeld()
    {
        var held = _held;
        _held = [];
        return held;
    }

    internal byte[] Seal()
    {
        byte[] row = Row.Seal(_records.WrittenSpan);
        if (_records.Capacity > 4 * FullBytes)
            _records = new ArrayBufferWriter<byte>();
        _records.ResetWrittenCount();
        RowNumber++;
        return row;
    }
}
