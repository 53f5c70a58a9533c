using MessagePack;

namespace Exchange.Actors.Matching;

/// <summary>What a book has to know of its instrument.</summary>
/// <param name="PerEuro">The day's rate of the trading currency.</param>
/// <param name="LargeInScale">The least that a large-in-scale cross is worth.</param>
/// <param name="IsEligible">Whether the instrument trades in this kind of book.</param>
/// <param name="Listing">Null in rules that the first release wrote.</param>
[MessagePackObject]
internal sealed record BookRules(
    [property: Key(0)] TickTable Ticks,
    [property: Key(1)] Percent Collar,
    [property: Key(2)] Percent PassiveCollar,
    [property: Key(3)] FxRate PerEuro,
    [property: Key(4)] Quantity? MaxQuantity = null,
    [property: Key(5)] Euros LargeInScale = default,
    [property: Key(6)] bool IsEligible = true,
    [property: Key(7)] ListingKey? Listing = null);
