namespace Exchange.Contracts;

/// <summary>Two Market at Close orders were matched at the lock, and will trade at the closing price.</summary>
[Stored(33), MessagePackObject]
internal readonly record struct Paired(
    [property: Key(0)] Timestamp Time,
    [property: Key(1)] OrderId Buy,
    [property: Key(2)] OrderId Sell,
    [property: Key(3)] Quantity Quantity);

/// <summary>How much of an order the lock matched, if any. A <see cref="Cancelled"/> for the rest follows, and leaves the order open.</summary>
[Stored(34), MessagePackObject]
internal readonly record struct Locked([property: Key(0)] Timestamp Time, [property: Key(1)] OrderId Id, [property: Key(2)] Quantity Matched);

/// <summary>What the running Auction on Demand would trade if it ended now (§5.8.6). Without a price, nothing.</summary>
/// <param name="Shares">It can be more than one order's largest quantity.</param>
[Stored(37), MessagePackObject]
internal readonly record struct AuctionIndicated([property: Key(0)] Timestamp Time, [property: Key(1)] Price? Price, [property: Key(2)] long Shares);
