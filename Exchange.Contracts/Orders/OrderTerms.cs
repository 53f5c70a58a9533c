namespace Exchange.Contracts;

public enum Side : byte
{
    Buy = 1,
    Sell = 2,
}

internal enum OrderType : byte
{
    Limit = 1,
    PostOnly = 2,

    /// <summary>Post-only cancel replace (§5.4).</summary>
    Pocr = 3,

    /// <summary>Pegged to the midpoint (§5.5).</summary>
    Peg = 4,
}

internal enum TimeInForce : byte
{
    Day = 1,
    Gtd = 2,
    Ioc = 3,
    Fok = 4,
    Gfa = 5,
}

/// <summary>What an order asks of a book. Nothing here has been checked yet: the book does that, in the rulebook's order.</summary>
/// <param name="Display">The peak of an iceberg.</param>
/// <param name="ExpireAt">When a GTD order ends.</param>
/// <param name="ExpireOn">The day at whose close a GTD order ends, in place of a time.</param>
[MessagePackObject]
internal readonly record struct OrderTerms(
    [property: Key(0)] Side Side,
    [property: Key(1)] Quantity Quantity,
    [property: Key(2)] Price? Price,
    [property: Key(3)] OrderType Type = OrderType.Limit,
    [property: Key(4)] TimeInForce TimeInForce = TimeInForce.Day,
    [property: Key(5)] Quantity? Display = null,
    [property: Key(6)] Quantity? MinQuantity = null,
    [property: Key(7)] Timestamp? ExpireAt = null,
    [property: Key(8)] DateOnly? ExpireOn = null);

internal static class Sides
{
    public static Side Opposite(this Side side) => (Side)(3 - (int)side);
}
