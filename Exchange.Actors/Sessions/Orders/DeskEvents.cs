using MessagePack;

namespace Exchange.Actors.Sessions;

[Stored(80), MessagePackObject]
internal sealed record OrderEntered([property: Key(0)] Timestamp Time, [property: Key(1)] OrderId Id, [property: Key(2)] Ticket Ticket);

/// <summary>A request that the session turned down itself, since it could not be put to a book.</summary>
/// <param name="Id">For a new order, the id that it was given all the same.</param>
/// <param name="ClientId">Its id, if that was usable and new.</param>
[Stored(81), MessagePackObject]
internal sealed record RequestDeclined(
    [property: Key(0)] Timestamp Time,
    [property: Key(1)] OrderId? Id,
    [property: Key(2)] string? ClientId,
    [property: Key(3)] string Cause,
    [property: Key(4)] Attempt? Attempt = null);

[Stored(82), MessagePackObject]
internal sealed record ChangeRequested(
    [property: Key(0)] Timestamp Time,
    [property: Key(1)] RequestId Request,
    [property: Key(2)] OrderId Id,
    [property: Key(3)] Change Change);

/// <param name="Books">How many books have yet to answer.</param>
/// <param name="Cancelled">How many orders those that have answered cancelled.</param>
[Stored(83), MessagePackObject]
internal sealed record WithdrawalRequested(
    [property: Key(0)] Timestamp Time,
    [property: Key(1)] RequestId Request,
    [property: Key(2)] Withdrawal Withdrawal,
    [property: Key(3)] int Books,
    [property: Key(4)] int Cancelled = 0);

/// <summary>A new trading day: orders that have ended are forgotten, and their client ids may be used again.</summary>
[Stored(87), MessagePackObject]
internal sealed record DeskCleared([property: Key(0)] Timestamp Time);

// The records below appear only in snapshots.

[Stored(84), MessagePackObject]
internal sealed record OrderProgress(
    [property: Key(0)] OrderId Id,
    [property: Key(1)] OrderStatus Status,
    [property: Key(2)] Quantity Filled,
    [property: Key(3)] decimal FilledValue,
    [property: Key(4)] Quantity Broken,
    [property: Key(5)] bool IsLocked,
    [property: Key(6)] bool IsIdFree,
    [property: Key(7)] PublicId FirstPublicId = default);

[Stored(85), MessagePackObject]
internal sealed record ClientIdUsed([property: Key(0)] string ClientId, [property: Key(1)] OrderId? Id);

[Stored(86), MessagePackObject]
internal sealed record DeskCounters([property: Key(0)] OrderId LastOrder, [property: Key(1)] RequestId LastRequest);
