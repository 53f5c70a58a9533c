namespace Exchange.Contracts;

// What happens in a book. The same records are journaled, applied on recovery and reported to sessions.

[Stored(20), MessagePackObject]
internal readonly record struct Accepted([property: Key(0)] Timestamp Time, [property: Key(1)] OrderId Id);

/// <summary>
/// What an accepted order had come to when its book had finished with it, for a protocol whose acknowledgement says so.
/// It is sent after <see cref="Accepted"/> and ahead of the events that it sums up, and the book journals it only in that message batch.
/// </summary>
/// <param name="PublicId">The default if the order is not shown.</param>
/// <param name="Ended">Why the rest of it was cancelled at once, if it was.</param>
[Stored(140), MessagePackObject]
internal readonly record struct EntryOutcome(
    [property: Key(0)] Timestamp Time,
    [property: Key(1)] OrderId Id,
    [property: Key(2)] Quantity Traded = default,
    [property: Key(3)] PublicId PublicId = default,
    [property: Key(4)] CancelReason? Ended = null);

/// <summary>A new order was turned down and changed nothing.</summary>
[Stored(21), MessagePackObject]
internal readonly record struct Rejected([property: Key(0)] Timestamp Time, [property: Key(1)] OrderId Id, [property: Key(2)] RejectReason Reason);

/// <summary>An amendment or cancel was turned down, and the order is as it was.</summary>
[Stored(22), MessagePackObject]
internal readonly record struct Refused(
    [property: Key(0)] Timestamp Time,
    [property: Key(1)] OrderId Id,
    [property: Key(2)] RequestId Request,
    [property: Key(3)] RejectReason Reason);

/// <summary>An order as it stands in the continuous book.</summary>
/// <param name="ExpireAt">For GTD only.</param>
/// <param name="Quantity">The total, fills included.</param>
/// <param name="Display">The peak of an iceberg; zero for any other order.</param>
/// <param name="Rank">Its place in time among the book's orders. An iceberg's hidden part keeps it.</param>
[MessagePackObject]
internal record struct RestingOrder(
    [property: Key(0)] OrderId Id,
    [property: Key(1)] Price Price,
    [property: Key(2)] Timestamp ExpireAt,
    [property: Key(3)] long Rank,
    [property: Key(4)] Quantity Quantity,
    [property: Key(5)] Quantity Leaves,
    [property: Key(6)] Quantity Shown,
    [property: Key(7)] Quantity Display,
    [property: Key(8)] PublicId PublicId,
    [property: Key(9)] MemberId Member,
    [property: Key(10)] Side Side,
    [property: Key(11)] OrderType Type,
    [property: Key(12)] TimeInForce TimeInForce,
    [property: Key(13)] OrderMarks Marks,
    [property: Key(14)] MemberRules Rules)
{
    [IgnoreMember]
    public readonly bool IsIceberg => !Display.IsZero;
}

/// <summary>What was left of an incoming order joined the back of the queue at its price.</summary>
[Stored(23), MessagePackObject]
internal readonly record struct Rested([property: Key(0)] Timestamp Time, [property: Key(1)] RestingOrder Order);

internal enum TradeKind : byte
{
    Lit = 1,

    /// <summary>Against the hidden part of an iceberg.</summary>
    Hidden = 2,

    /// <summary>In an Auction on Demand.</summary>
    Auction = 3,

    /// <summary>Market at Close.</summary>
    Closing = 4,

    // Trade capture reports.
    LargeInScale = 5,
    Vwap = 6,
    Twap = 7,
}

/// <summary>The post-trade flags of RTS 1, and our own for a report that came late.</summary>
[Flags]
internal enum TradeFlag : byte
{
    None = 0,

    /// <summary>BENC.</summary>
    Benchmark = 1,

    /// <summary>PRIC.</summary>
    NegotiatedOffMarket = 2,

    /// <summary>ALGO.</summary>
    Algorithmic = 4,

    Late = 8,
}

/// <param name="Aggressor">The side of the incoming order.</param>
/// <param name="Marks">The marks of both orders together.</param>
/// <param name="AgreedAt">When a cross was executed, before it was reported. A cross has its one id on both sides.</param>
[Stored(24), MessagePackObject]
internal readonly record struct Traded(
    [property: Key(0)] Timestamp Time,
    [property: Key(1)] TradeId Id,
    [property: Key(2)] OrderId Buy,
    [property: Key(3)] OrderId Sell,
    [property: Key(4)] Price Price,
    [property: Key(5)] Quantity Quantity,
    [property: Key(6)] TradeKind Kind,
    [property: Key(7)] Side? Aggressor,
    [property: Key(8)] bool Cleared,
    [property: Key(9)] OrderMarks Marks,
    [property: Key(10)] Timestamp AgreedAt = default)
{
    [IgnoreMember]
    public bool IsCross => Kind >= TradeKind.LargeInScale;

    [IgnoreMember]
    public Timestamp ExecutedAt => IsCross ? AgreedAt : Time;

    /// <summary>A large-in-scale cross is published at once, so it has no LRGS. A report is due within a minute (§5.7).</summary>
    [IgnoreMember]
    public TradeFlag Flags =>
        (Kind is TradeKind.Vwap or TradeKind.Twap ? TradeFlag.Benchmark | TradeFlag.NegotiatedOffMarket : 0)
        | ((Marks & OrderMarks.Algorithmic) != 0 ? TradeFlag.Algorithmic : 0)
        | (Time - ExecutedAt > TimeSpan.FromMinutes(1) ? TradeFlag.Late : 0);

    public OrderId OrderOn(Side side) => side == Side.Buy ? Buy : Sell;
}

/// <summary>An iceberg drew a new peak, which joined the back of the queue.</summary>
[Stored(25), MessagePackObject]
internal readonly record struct Refreshed(
    [property: Key(0)] Timestamp Time,
    [property: Key(1)] OrderId Id,
    [property: Key(2)] Quantity Shown,
    [property: Key(3)] PublicId PublicId,
    [property: Key(4)] long Rank);

/// <summary>An order has new terms. Unless it keeps its priority it left the book, and what follows is as for an incoming order.</summary>
[Stored(26), MessagePackObject]
internal readonly record struct Amended(
    [property: Key(0)] Timestamp Time,
    [property: Key(1)] OrderId Id,
    [property: Key(2)] RequestId Request,
    [property: Key(3)] Price? Price,
    [property: Key(4)] Quantity Quantity,
    [property: Key(5)] Quantity Leaves,
    [property: Key(6)] Quantity Display,
    [property: Key(7)] OrderMarks Marks,
    [property: Key(8)] bool KeepsPriority);

/// <param name="Quantity">What was taken away.</param>
/// <param name="Request">The cancel or amendment that this answers, if any.</param>
[Stored(27), MessagePackObject]
internal readonly record struct Cancelled(
    [property: Key(0)] Timestamp Time,
    [property: Key(1)] OrderId Id,
    [property: Key(2)] Quantity Quantity,
    [property: Key(3)] CancelReason Reason,
    [property: Key(4)] RequestId Request = default);

/// <summary>For the self-trade supervisor's record; the resting order's <see cref="Cancelled"/> follows.</summary>
/// <param name="Quantity">What the two orders could have traded.</param>
[Stored(28), MessagePackObject]
internal readonly record struct SelfTradePrevented(
    [property: Key(0)] Timestamp Time,
    [property: Key(1)] MemberId Member,
    [property: Key(2)] OrderId Resting,
    [property: Key(3)] OrderId Incoming,
    [property: Key(4)] Price Price,
    [property: Key(5)] Quantity Quantity);

[Stored(29), MessagePackObject]
internal readonly record struct Withdrawn([property: Key(0)] Timestamp Time, [property: Key(1)] RequestId Request, [property: Key(2)] int Count);

/// <summary>A carried order was rounded onto a new tick table, and keeps its place in time.</summary>
[Stored(30), MessagePackObject]
internal readonly record struct Restated([property: Key(0)] Timestamp Time, [property: Key(1)] OrderId Id, [property: Key(2)] Price Price);

/// <summary>A carried order has a public id for the new day.</summary>
[Stored(31), MessagePackObject]
internal readonly record struct Renumbered([property: Key(0)] Timestamp Time, [property: Key(1)] OrderId Id, [property: Key(2)] PublicId PublicId);
