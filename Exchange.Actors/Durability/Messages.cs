using Exchange.Actors.Journal;

namespace Exchange.Actors.Durability;

/// <summary>A request that would do harm if it came twice. Any other is sent again when no answer comes.</summary>
internal interface IUnrepeatable;

/// <summary>Starts an actor that is not running, and has it look at the clock.</summary>
internal sealed record Wake
{
    public static readonly Wake Instance = new();
}

/// <summary>From an actor's shard, which is moving to another node: finish the write in flight, and stop.</summary>
internal sealed record HandOver;

/// <summary>Has a supervisor wake all that it supervises, since they may have been on a node that is gone.</summary>
internal sealed record WakeAll;

/// <summary>Makes an actor drop all that it holds in memory, as in a crash, and recover. It answers with a reference to itself.</summary>
internal sealed record Crash : IUnrepeatable;

/// <summary>Answered by <see cref="Progress"/>.</summary>
/// <param name="Except">A receiver whose acknowledgements are not waited for.</param>
internal sealed record GetProgress(ActorId? Except = null);

/// <param name="IsIdle">It has dealt with all it was sent, and all it sent has been acknowledged.</param>
/// <param name="Rows">How many journal rows it has written.</param>
internal sealed record Progress(bool IsIdle, long Rows, Timestamp NextDeadline);

/// <summary>Answered by <see cref="Mark"/>. It is for those who read an actor's rows, and makes it write nothing.</summary>
internal sealed record GetMark;

/// <summary>This many of an actor's rows are on disk, and hold all that it did before this time.</summary>
internal sealed record Mark(Timestamp Time, long Rows);

/// <summary>The answer to a command whose effects are on disk.</summary>
internal sealed record Done;

/// <summary>The answer to a command that changed nothing, with the cause.</summary>
internal sealed record Declined(string Cause);

/// <summary>Has these actors started, a few at a time.</summary>
internal sealed record StartEntities(ActorId[] Actors);
