using MessagePack;

namespace Exchange.Actors.MarketData;

/// <summary>The feeds that have sequence numbers of their own. The numbers are stored.</summary>
internal enum FeedKind : byte
{
    RealTime = 0,
    Mac = 1,
    MacPublic = 2,
    Snapshot = 3,
}

/// <summary>Every sequence starts again at 1, and every book is empty.</summary>
[Stored(167), MessagePackObject]
internal sealed record FeedDayBegun([property: Key(0)] DateOnly Day);

/// <summary>Numbered messages, exactly as they are sent and replayed.</summary>
[Stored(168), MessagePackObject]
internal sealed record FeedPublished(
    [property: Key(0)] DateOnly Day,
    [property: Key(1)] FeedKind Feed,
    [property: Key(2)] Timestamp Time,
    [property: Key(3)] byte[] Messages);

/// <summary>The oldest <see cref="FeedPublished"/> of the MaC feed that was still held back went out on its public copy.</summary>
[Stored(169), MessagePackObject]
internal sealed record MacReleased([property: Key(0)] Timestamp Time);

/// <summary>The journal row that holds a real-time message, so that a replay need not read from the start.</summary>
[Stored(170), MessagePackObject]
internal readonly record struct FeedCheckpoint([property: Key(0)] uint Sequence, [property: Key(1)] long Row);

/// <summary>A round of the snapshot feed went out. Its messages are never sent again, so only their last number is kept.</summary>
[Stored(230), MessagePackObject]
internal sealed record SnapshotSent([property: Key(0)] uint Last);

/// <summary>In snapshots only: a feed's last number, and messages that rebuild what it has said.</summary>
[Stored(171), MessagePackObject]
internal sealed record FeedKept([property: Key(0)] FeedKind Feed, [property: Key(1)] uint Last, [property: Key(2)] byte[] Messages);

/// <summary>In snapshots only: messages that the public copy has yet to send.</summary>
[Stored(172), MessagePackObject]
internal sealed record MacHeld([property: Key(0)] Timestamp Due, [property: Key(1)] byte[] Messages);
