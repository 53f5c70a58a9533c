using MessagePack;

namespace Exchange.Actors.Intake;

/// <summary>
/// One <see cref="FileSet"/> from a node's files, for the supervisor that owns its subject.
/// Answered by <c>Done</c>, <see cref="FilesHeld"/> or <c>Declined</c>.
/// </summary>
internal interface IFileOffer
{
    FileSet Set { get; }

    /// <summary>Null for a scenario's declarations, which come from no file and which no operator could confirm.</summary>
    FileVersion[]? Versions { get; }
}

/// <summary>The venue has not taken all that the files say, and goes on as it was.</summary>
/// <param name="Code">Names these files, for <see cref="ConfirmFiles"/>.</param>
/// <param name="IsOlder">The venue has newer ones, so nothing is missing from it.</param>
/// <param name="Text">Why, and what an operator can do.</param>
internal sealed record FilesHeld(string Code, bool IsOlder, string Text);

/// <summary>Has files that were held back judged anew. They are taken only if they are the ones in force.</summary>
internal sealed record RenewOffer(IFileOffer Files);

/// <summary>Answered by <see cref="HoldState"/>.</summary>
internal sealed record GetHoldState(string Code);

/// <param name="Stands">False if the files have been confirmed, or have to be offered again to be judged anew.</param>
internal sealed record HoldState(bool Stands);

/// <summary>These versions have come into force, in this order.</summary>
[Stored(217), MessagePackObject]
internal sealed record FilesTaken([property: Key(0)] FileVersion[] Versions);
