namespace Exchange.Contracts;

/// <summary>A market's best bid and offer. Either side may be missing.</summary>
[MessagePackObject]
internal readonly record struct Quote([property: Key(0)] Price? Bid, [property: Key(1)] Price? Ask);

/// <summary>The primary market's closing auction. The numbers are stored.</summary>
internal enum ClosingStatus : byte
{
    AsScheduled = 0,
    Delayed = 1,
    Extended = 2,
    Cancelled = 3,
}

/// <summary>What a feed handler says of one instrument on its primary market. What is left out stays as it is.</summary>
/// <param name="Auction">The price of an opening or intraday auction.</param>
/// <param name="Indicative">The closing auction's indicative price.</param>
[MessagePackObject]
internal sealed record PrimaryUpdate(
    [property: Key(0)] InstrumentId Instrument,
    [property: Key(1)] Quote? Quote = null,
    [property: Key(2)] Price? Auction = null,
    [property: Key(3)] ClosingStatus? ClosingAuction = null,
    [property: Key(4)] Price? Indicative = null,
    [property: Key(5)] Price? Close = null);
