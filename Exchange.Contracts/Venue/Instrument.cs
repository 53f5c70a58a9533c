namespace Exchange.Contracts;

internal enum InstrumentType : byte
{
    Share = 1,
    Etf = 2,
}

/// <param name="Umtf">The uniform symbol. Its case matters.</param>
/// <param name="Mic">The market of listing.</param>
/// <param name="Adt">Average daily turnover.</param>
/// <param name="Collar">The static collar of §2.2; without one, the default applies.</param>
/// <param name="Ric">The RIC on the market of listing.</param>
/// <param name="VenueRic">The RIC on this venue.</param>
/// <param name="Group">The market grouping whose default collars apply (§2.2); without one, the market of listing.</param>
/// <param name="HasPtmLevy">Whether its trades bear the PTM levy (§6); without it, its type and ISIN decide.</param>
[MessagePackObject]
internal sealed record Instrument(
    [property: Key(0)] InstrumentId Id,
    [property: Key(1)] string Umtf,
    [property: Key(2)] string Description,
    [property: Key(3)] string Isin,
    [property: Key(4)] string Currency,
    [property: Key(5)] string Mic,
    [property: Key(6)] TickTable Ticks,
    [property: Key(7)] Price? ReferencePrice = null,
    [property: Key(8)] Euros? Adt = null,
    [property: Key(9)] InstrumentType Type = InstrumentType.Share,
    [property: Key(10)] Percent? Collar = null,
    [property: Key(11)] Percent? PassiveCollar = null,
    [property: Key(12)] Quantity? MaxQuantity = null,
    [property: Key(13)] string? Ric = null,
    [property: Key(14)] string? VenueRic = null,
    [property: Key(15)] bool HasAod = true,
    [property: Key(16)] bool HasMac = true,
    [property: Key(17)] string? Group = null,
    [property: Key(18)] bool? HasPtmLevy = null)
{
    /// <summary>The MIC that stands for no market.</summary>
    public const string NoMarket = "XXXX";

    // Placeholders of our own: Aquis does not give its figures in the rulebook.
    public static readonly Percent DefaultCollar = Percent.Whole(10);
    public static readonly Percent DefaultPassiveCollar = Percent.Whole(50);
}

/// <summary>The numbers are stored.</summary>
internal enum TradingStatus : byte
{
    Active = 0,
    Halted = 1,

    /// <summary>By a regulator or the issuer (R 7.16).</summary>
    Suspended = 2,

    Removed = 3,
}
