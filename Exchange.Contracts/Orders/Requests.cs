namespace Exchange.Contracts;

[Flags]
internal enum MemberRules : byte
{
    None = 0,

    /// <summary>§2.4.</summary>
    PreventSelfTrades = 1,

    /// <summary>R 2.5: may only trade passively on the continuous book.</summary>
    Proprietary = 2,

    /// <summary>May not enter or amend orders.</summary>
    Blocked = 4,

    /// <summary>Its auction trades with itself do not go to clearing.</summary>
    SuppressSelfClearing = 8,

    /// <summary>A carried order that a new tick table leaves off tick is cancelled, not rounded.</summary>
    CancelOffTick = 16,

    /// <summary>Its session is sent an <see cref="EntryOutcome"/> for each order that is accepted.</summary>
    WantsOutcome = 32,

    /// <summary>Set by a book, on a GTD order that names its own time. No change of the calendar moves that.</summary>
    HasOwnExpiry = 64,
}

/// <summary>The member's settings, put on each request by its session so that a book needs no table of members.</summary>
[MessagePackObject]
internal readonly record struct MemberStamp(
    [property: Key(0)] MemberId Member,
    [property: Key(1)] MemberRules Rules,
    [property: Key(2)] Euros ConsiderationLimit)
{
    public bool Has(MemberRules rule) => (Rules & rule) != 0;
}

/// <summary>Answered by <see cref="Accepted"/> or <see cref="Rejected"/>.</summary>
/// <param name="NamedAs">For an order by ISIN, whose fills repeat that name.</param>
[Stored(10), MessagePackObject]
internal readonly record struct NewOrder(
    [property: Key(0)] OrderId Id,
    [property: Key(1)] MemberStamp Stamp,
    [property: Key(2)] OrderTerms Terms,
    [property: Key(3)] OrderMarks Marks = OrderMarks.None,
    [property: Key(4)] ListingKey? NamedAs = null);

/// <summary>
/// Answered by <see cref="Amended"/>, <see cref="Refused"/> or, when nothing is left open, <see cref="Cancelled"/>.
/// What is left out stays as it is. The quantity is the new total, fills included.
/// </summary>
[Stored(11), MessagePackObject]
internal readonly record struct AmendOrder(
    [property: Key(0)] OrderId Id,
    [property: Key(1)] RequestId Request,
    [property: Key(2)] MemberStamp Stamp,
    [property: Key(3)] Quantity? Quantity = null,
    [property: Key(4)] Price? Price = null,
    [property: Key(5)] Quantity? Display = null,
    [property: Key(6)] DetailsChange? Details = null);

/// <summary>Answered by <see cref="Cancelled"/> or <see cref="Refused"/>.</summary>
[Stored(12), MessagePackObject]
internal readonly record struct CancelOrder([property: Key(0)] OrderId Id, [property: Key(1)] RequestId Request);

/// <summary>Cancels a session's orders in one book, or on one side of it. Answered by <see cref="Withdrawn"/>, after the cancels.</summary>
[Stored(13), MessagePackObject]
internal readonly record struct WithdrawOrders(
    [property: Key(0)] SessionId Session,
    [property: Key(1)] RequestId Request,
    [property: Key(2)] CancelReason Reason,
    [property: Key(3)] Side? Side = null);

/// <summary>What a trade capture report says beside its price and quantity (§5.6, §5.7).</summary>
/// <param name="Kind">Large in scale, VWAP or TWAP.</param>
/// <param name="Clear">Whether the trade goes to the CCP.</param>
/// <param name="TradeDate">As the report gave it, for the acknowledgement to repeat.</param>
[MessagePackObject]
internal sealed record CrossTerms(
    [property: Key(0)] TradeKind Kind,
    [property: Key(1)] bool Clear,
    [property: Key(2)] Timestamp AgreedAt,
    [property: Key(3)] DateOnly? TradeDate = null);

/// <summary>Answered by <see cref="Rejected"/>, or by <see cref="Accepted"/> and <see cref="Traded"/>.</summary>
[Stored(14), MessagePackObject]
internal sealed record NewCross([property: Key(0)] NewOrder Order, [property: Key(1)] CrossTerms Terms);
