using Exchange.Actors.Journal;
using MessagePack;

namespace Exchange.Actors.Sessions;

/// <summary>How an order named its instrument and its sender, for its reports to repeat.</summary>
/// <param name="OnBehalfOf">The member that a service bureau named.</param>
[MessagePackObject]
internal sealed record Naming(
    [property: Key(0)] string Symbol,
    [property: Key(1)] string Currency,
    [property: Key(2)] string? IdSource = null,
    [property: Key(3)] string? SecurityId = null,
    [property: Key(4)] string? Exchange = null,
    [property: Key(5)] string? OnBehalfOf = null)
{
    /// <summary>For a protocol that names an instrument by its id.</summary>
    public static readonly Naming None = new("", "");
}

/// <summary>How ATP names a request, which has no client id: by its sequence number. The tag is the member's own.</summary>
[MessagePackObject]
internal readonly record struct RequestRef([property: Key(0)] uint Number, [property: Key(1)] ulong UserTag);

/// <summary>A new order as a member gave it, whatever the protocol.</summary>
/// <param name="Cross">Makes it a trade capture report.</param>
/// <param name="Ref">In place of a client id, which is then empty. An amendment changes its tag and not its number.</param>
[MessagePackObject]
internal sealed record Ticket(
    [property: Key(0)] string ClientId,
    [property: Key(1)] ActorId Book,
    [property: Key(2)] Naming Naming,
    [property: Key(3)] OrderTerms Terms,
    [property: Key(4)] OrderDetails Details,
    [property: Key(5)] CrossTerms? Cross = null,
    [property: Key(6)] RequestRef? Ref = null)
{
    /// <summary>A cross's id is apart from the orders', so it stands behind a character that none of those can have.</summary>
    public const char CrossIdPrefix = '\t';
}

/// <summary>An amendment or cancel as a member gave it. What is left out stays as it is.</summary>
/// <param name="NamedId">The id by which it named the order.</param>
[MessagePackObject]
internal sealed record Change(
    [property: Key(0)] bool IsCancel,
    [property: Key(1)] string ClientId,
    [property: Key(2)] string NamedId,
    [property: Key(3)] Quantity? Quantity = null,
    [property: Key(4)] Price? Price = null,
    [property: Key(5)] Quantity? Display = null,
    [property: Key(6)] DetailsChange? Details = null,
    [property: Key(7)] RequestRef? Ref = null);

/// <summary>Which orders to cancel all at once, and why.</summary>
/// <param name="ClientId">The id of the member's request, if it made one.</param>
/// <param name="OnBehalfOf">As in <see cref="Naming"/>.</param>
[MessagePackObject]
internal sealed record Withdrawal(
    [property: Key(0)] CancelReason Reason,
    [property: Key(1)] string? ClientId = null,
    [property: Key(2)] InstrumentId? Instrument = null,
    [property: Key(3)] Side? Side = null,
    [property: Key(4)] string? OnBehalfOf = null);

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

// The rest appear only in snapshots.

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
