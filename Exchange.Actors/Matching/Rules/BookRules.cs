using MessagePack;

namespace Exchange.Actors.Matching;

/// <summary>What a book has to know of its instrument.</summary>
/// <param name="PerEuro">The day's rate of the trading currency.</param>
[MessagePackObject]
internal sealed record BookRules(
    [property: Key(0)] TickTable Ticks,
    [property: Key(1)] Percent Collar,
    [property: Key(2)] Percent PassiveCollar,
    [property: Key(3)] FxRate PerEuro,
    [property: Key(4)] Quantity? MaxQuantity = null);

/// <summary>The part of a day in which a book takes orders: from the open, up to but not including the close.</summary>
internal readonly record struct TradingHours(Timestamp Open, Timestamp Close)
{
    public bool Contains(Timestamp time) => time >= Open && time < Close;
}
