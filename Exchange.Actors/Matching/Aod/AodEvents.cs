using MessagePack;

namespace Exchange.Actors.Matching;

/// <summary>An order as it stands in the Auction on Demand book.</summary>
/// <param name="Minimum">Its MAQ; zero for none.</param>
[MessagePackObject]
internal record struct AodOrder(
    [property: Key(0)] OrderId Id,
    [property: Key(1)] MemberId Member,
    [property: Key(2)] Side Side,
    [property: Key(3)] Price Limit,
    [property: Key(4)] Quantity Leaves,
    [property: Key(5)] Quantity Minimum,
    [property: Key(6)] OrderType Type = OrderType.Limit,
    [property: Key(7)] TimeInForce TimeInForce = TimeInForce.Day,
    [property: Key(8)] OrderMarks Marks = OrderMarks.None,
    [property: Key(9)] MemberRules Rules = MemberRules.None)
{
    /// <summary>The price at which it takes part, if it does (§5.8.2).</summary>
    public readonly Price? PriceAt(Price midpoint) =>
        Type != OrderType.Peg ? Limit : (Side == Side.Buy ? midpoint <= Limit : midpoint >= Limit) ? midpoint : null;
}

[Stored(100), MessagePackObject]
internal readonly record struct AodOrderAdded([property: Key(0)] Timestamp Time, [property: Key(1)] AodOrder Order);

/// <param name="EndsAt">Secret until it has passed.</param>
[Stored(101), MessagePackObject]
internal readonly record struct AuctionStarted([property: Key(0)] Timestamp Time, [property: Key(1)] Timestamp EndsAt);

/// <summary>Follows the auction's trades and expiries, if it had any.</summary>
[Stored(102), MessagePackObject]
internal readonly record struct AuctionEnded([property: Key(0)] Timestamp Time);
