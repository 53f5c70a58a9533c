using Akka.Actor;
using Akka.Event;
using MessagePack;

namespace Exchange.Actors.Journal;

/// <summary>
/// A run of messages from one durable actor to another, numbered without gaps for that pair.
/// The sender journals it with the events that caused it, and sends it until it is acknowledged.
/// </summary>
[Stored(1), MessagePackObject]
internal sealed record Parcel(
    [property: Key(0)] ActorId From,
    [property: Key(1)] ActorId To,
    [property: Key(2)] long First,
    [property: Key(3)] int Count,
    [property: Key(4)] byte[] Messages) : IDeadLetterSuppression
{
    [IgnoreMember]
    public long Last => First + Count - 1;
}

/// <summary>The acknowledgement: a receiver has every message up to this number on disk. The sender journals it with its next write.</summary>
[Stored(2), MessagePackObject]
internal sealed record Delivered([property: Key(0)] ActorId To, [property: Key(1)] long UpTo) : IDeadLetterSuppression;

/// <summary>The receiver's own note, in the same row as what came of the messages.</summary>
[Stored(3), MessagePackObject]
internal readonly record struct Taken([property: Key(0)] ActorId From, [property: Key(1)] long UpTo);

/// <summary>Ends every row, so that an actor's time never runs backwards, even across a restart.</summary>
[Stored(4), MessagePackObject]
internal readonly record struct ClockRead([property: Key(0)] Timestamp Time);

/// <summary>A request that would do harm if it came twice. Any other is sent again when no answer comes.</summary>
internal interface IUnrepeatable;

/// <summary>Starts an actor that is not running, and has it look at the clock.</summary>
internal sealed record Wake : IDeadLetterSuppression
{
    public static readonly Wake Instance = new();
}

/// <summary>From an actor's shard, which is moving to another node: finish the write in flight, and stop.</summary>
internal sealed record HandOver : IDeadLetterSuppression, INoSerializationVerificationNeeded;

/// <summary>Has a supervisor wake all that it supervises, since they may have been on a node that is gone.</summary>
internal sealed record WakeAll : IDeadLetterSuppression;

/// <summary>Makes an actor drop all that it holds in memory, as in a crash, and recover. Answered by <see cref="Crashing"/>.</summary>
internal sealed record Crash : IUnrepeatable;

internal sealed record Crashing(IActorRef Actor) : INoSerializationVerificationNeeded;

/// <summary>Answered by <see cref="Progress"/>.</summary>
/// <param name="Except">A receiver whose acknowledgements are not waited for.</param>
internal sealed record GetProgress(ActorId? Except = null) : IDeadLetterSuppression;

/// <param name="IsIdle">It has dealt with all it was sent, and all it sent has been acknowledged.</param>
/// <param name="Rows">How many journal rows it has written.</param>
internal sealed record Progress(bool IsIdle, long Rows, Timestamp NextDeadline) : IDeadLetterSuppression;

/// <summary>Answered by <see cref="Mark"/>. It is for those who read an actor's rows, and makes it write nothing.</summary>
internal sealed record GetMark : IDeadLetterSuppression;

/// <summary>This many of an actor's rows are on disk, and hold all that it did before this time.</summary>
internal sealed record Mark(Timestamp Time, long Rows) : IDeadLetterSuppression;

/// <summary>The answer to a command whose effects are on disk.</summary>
internal sealed record Done : IDeadLetterSuppression;

/// <summary>The answer to a command that changed nothing, with the cause.</summary>
internal sealed record Declined(string Cause) : IDeadLetterSuppression;
