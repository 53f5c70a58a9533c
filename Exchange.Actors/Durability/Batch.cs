using System.Buffers;
using Exchange.Actors.Journal;

namespace Exchange.Actors.Durability;

/// <summary>What an actor has done since its last write began: events to journal, and outputs to hold until they are on disk.</summary>
internal sealed class Batch(ActorId actor, Outbox outbox, IDriver driver, CoreSettings settings)
{
    /// <summary>At this size an actor takes in nothing more until the write before has finished.</summary>
    private const int FullBytes = 512 * 1024;

    private ArrayBufferWriter<byte> _records = new();
    private List<HeldOutput> _held = [];

    public ActorId Actor => actor;

    public IMachineLog Log => driver;

    /// <summary>Who sent the request being dealt with.</summary>
    public Recipient Sender { get; set; }

    /// <summary>The time by the clock of heartbeats and rate limits.</summary>
    public Timestamp Elapsed => settings.Elapsed.Now;

    /// <summary>Reads the clock, and has the state machine do what has fallen due.</summary>
    public required System.Action CatchUp { get; init; }

    /// <summary>The size of all that other actors have yet to acknowledge.</summary>
    public long UndeliveredBytes => outbox.Bytes;

    /// <summary>The time of the message being dealt with.</summary>
    public Timestamp Now { get; set; }

    /// <summary>The number that this batch's row will have in the actor's journal.</summary>
    public long RowNumber { get; set; } = 1;

    /// <summary>The last row whose outputs have been let go.</summary>
    public long ReleasedRow { get; set; }

    public required Workload Workload { get; init; }

    public bool IsFull => _records.WrittenCount >= FullBytes || _held.Count >= 10_000;

    public bool HasEvents => _records.WrittenCount > 0;

    public bool HasHeld => _held.Count > 0;

    internal ActionInProgress? Action { get; set; }

    internal IBufferWriter<byte> Buffer => _records;

    /// <summary>Journals something that the actor has applied already.</summary>
    public void Record<T>(in T @event) where T : notnull => Records.Write(_records, @event);

    /// <summary>Sends to another durable actor: after the write, in order and exactly once.</summary>
    public void Send<T>(ActorId to, in T message) where T : notnull => outbox.Send(to, message);

    /// <summary>Sends as <see cref="Send"/> does. If an operator's action is the cause, that is not finished until the receiver has done its part.</summary>
    public void Pass(ActorId to, object message)
    {
        Action?.PassedTo.Add(to);
        Send(to, Action is null ? message : new Instruction(Action.Number, message));
    }

    /// <summary>Adds to what the operator is told, if an operator's action is the cause.</summary>
    public void Account(in Effects effects) => Action?.Effects = Action.Effects.Plus(effects);

    public void Refuse(string cause) => Account(new Effects(Refusal: cause));

    public void Note(string note) => Account(new Effects(Note: note));

    /// <summary>Has the operations desk publish a notice, exactly once, and before the action that caused it counts as done.</summary>
    /// <param name="isOptional">The rulebook does not ask for it, so it is published only if the operator gave words for it.</param>
    public void Announce(PublicNotice notice, bool isOptional = false)
    {
        if (!isOptional || Action is not null)
            Send(ActorId.Operations, new NoticeDrafted(notice, Action?.Number, isOptional));
    }

    /// <summary>Tells any actor, once all that has happened so far is on disk. It is not sent again if it is lost.</summary>
    public void Tell(Recipient to, object message) => _held.Add(new HeldOutput(to, message));

    /// <summary>Tells any actor at once. The message must not rest on anything that has yet to be written.</summary>
    public void TellNow(Recipient to, object message) => driver.Tell(to, message);

    /// <summary>Starts another durable actor if it is not running, and has it look at the clock.</summary>
    public void Wake(ActorId other) => driver.Route(other, Durability.Wake.Instance);

    /// <summary>
    /// Makes this batch write a row where nodes share the journal. If another node has the actor too, the unique index
    /// rejects one of their writes, and nothing in the rejected batch leaves.
    /// </summary>
    public void Fence()
    {
        if (settings.IsShared)
            Record(new ClockRead(Now));
    }

    internal List<HeldOutput> TakeHeld()
    {
        var held = _held;
        _held = [];
        return held;
    }

    internal byte[] Seal()
    {
        byte[] row = RowFormat.Seal(_records.WrittenSpan);
        if (_records.Capacity > 4 * FullBytes)
            _records = new ArrayBufferWriter<byte>();
        _records.ResetWrittenCount();
        RowNumber++;
        return row;
    }
}
