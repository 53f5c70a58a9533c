using MessagePack;

namespace Exchange.Actors.Matching;

/// <summary>An order as it stands in the Market at Close book.</summary>
/// <param name="Quantity">As ordered.</param>
/// <param name="Leaves">After the lock, what is matched and has not traded yet.</param>
[MessagePackObject]
internal record struct MacOrder(
    [property: Key(0)] OrderId Id,
    [property: Key(1)] PublicId PublicId,
    [property: Key(2)] MemberId Member,
    [property: Key(3)] Side Side,
    [property: Key(4)] Quantity Quantity,
    [property: Key(5)] Quantity Leaves,
    [property: Key(6)] OrderMarks Marks,
    [property: Key(7)] MemberRules Rules);

/// <summary>An order joined the back of the queue: a new one, or one that lost its priority and has a new public id.</summary>
[Stored(110), MessagePackObject]
internal readonly record struct MacOrderQueued([property: Key(0)] Timestamp Time, [property: Key(1)] MacOrder Order);

/// <summary>The times of a day's closing were set.</summary>
/// <param name="Close">The end of continuous trading, which also names the day.</param>
/// <param name="LockAt">Secret until it has passed.</param>
/// <param name="GiveUpAt">When the book stops waiting for a closing price.</param>
[Stored(111), MessagePackObject]
internal readonly record struct MacScheduled(
    [property: Key(0)] Timestamp Time,
    [property: Key(1)] Timestamp Close,
    [property: Key(2)] Timestamp LockAt,
    [property: Key(3)] Timestamp GiveUpAt);

/// <summary>The book locked. Its matches follow.</summary>
[Stored(112), MessagePackObject]
internal readonly record struct MacLocked([property: Key(0)] Timestamp Time);

/// <summary>The closing of the day with this close has traded or been called off.</summary>
[Stored(113), MessagePackObject]
internal readonly record struct MacFinished([property: Key(0)] Timestamp Time, [property: Key(1)] Timestamp Close);
