namespace Exchange.Contracts;

/// <summary>What a trade is cleared under, beside the currency, which an instrument can never change.</summary>
/// <param name="Mic">The market of listing.</param>
[MessagePackObject]
internal sealed record ListingKey([property: Key(0)] string Isin, [property: Key(1)] string Mic);
