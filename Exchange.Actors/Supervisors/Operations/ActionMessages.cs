using Exchange.Actors.Durability;
using Exchange.Actors.Journal;
using MessagePack;

namespace Exchange.Actors.Supervisors;

/// <summary>An operator's action. Answered by its <see cref="ActionRecord"/>.</summary>
/// <param name="Key">The asker's name for this one request. Sending it again does nothing more, and gives the same record.</param>
/// <param name="What">The action in words, without secrets.</param>
/// <param name="Action">One of the records in Exchange.Contracts/Control.</param>
/// <param name="Wait">Answer only once it is finished.</param>
/// <param name="Notice">Words for the public, to follow the venue's own in the action's notice.</param>
internal sealed record Act(string Key, string Who, string Why, string What, object Action, bool Wait = true, string? Notice = null);

/// <summary>Answered by <see cref="ActionRecords"/>, newest first.</summary>
/// <param name="Number">Only the action with this number.</param>
/// <param name="Key">Only the action with this key.</param>
internal sealed record GetActions(int Most, long? Number = null, string? Key = null);

internal sealed record ActionRecords(ActionRecord[] Actions);

/// <summary>Answered by <see cref="OpenReviews"/>.</summary>
internal sealed record GetOpenReviews;

internal sealed record OpenReviews(TradeReviewed[] Reviews);

/// <param name="Count">How many instructions it has yet to report. Below zero when its report overtook that of the actor that instructed it.</param>
[MessagePackObject]
internal readonly record struct Awaited([property: Key(0)] ActorId Actor, [property: Key(1)] int Count);

/// <param name="Awaited">The actors that have yet to do their part.</param>
[Stored(130), MessagePackObject]
internal sealed record ActionRecord(
    [property: Key(0)] long Number,
    [property: Key(1)] Timestamp Time,
    [property: Key(2)] string Key,
    [property: Key(3)] string Who,
    [property: Key(4)] string Why,
    [property: Key(5)] string What,
    [property: Key(6)] Awaited[] Awaited,
    [property: Key(7)] Effects Effects = default,
    [property: Key(8)] Timestamp? Finished = null);

[Stored(131), MessagePackObject]
internal sealed record ActionAdvanced([property: Key(0)] Timestamp Time, [property: Key(1)] ActorId By, [property: Key(2)] InstructionDone Step);
