using Akka.Actor;
using Akka.Event;

namespace Exchange.Actors.Journal;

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
