using MessagePack;

namespace Exchange.Actors.Matching;

/// <summary>What a book has to know of its instrument.</summary>
/// <param name="PerEuro">The day's rate of the trading currency.</param>
/// <param name="LargeInScale">The least that a large-in-scale cross is worth.</param>
/// <param name="IsEligible">Whether the instrument trades in this kind of book.</param>
[MessagePackObject]
internal sealed record BookRules(
    [property: Key(0)] TickTable Ticks,
    [property: Key(1)] Percent Collar,
    [property: Key(2)] Percent PassiveCollar,
    [property: Key(3)] FxRate PerEuro,
    [property: Key(4)] Quantity? MaxQuantity = null,
    [property: Key(5)] Euros LargeInScale = default,
    [property: Key(6)] bool IsEligible = true);

/// <summary>The part of a day in which a book takes orders: from the open, up to but not including the close.</summary>
/// <param name="AuctionEnd">When the primary market's closing auction, which starts at the close, is scheduled to end.</param>
/// <param name="CaptureClose">When trade capture reports stop being taken.</param>
internal readonly record struct TradingHours(Timestamp Open, Timestamp Close, Timestamp AuctionEnd = default, Timestamp CaptureClose = default)
{
    /// <summary>Through the primary market's closing auction.</summary>
    public Timestamp Halfway => Close + (AuctionEnd - Close) / 2;

    public bool Contains(Timestamp time) => time >= Open && time < Close;
}
