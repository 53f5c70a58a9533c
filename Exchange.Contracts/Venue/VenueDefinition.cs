namespace Exchange.Contracts;

[MessagePackObject]
internal sealed record CurrencyRate([property: Key(0)] string Currency, [property: Key(1)] FxRate PerEuro)
{
    /// <summary>The rate for a trading currency, if the list gives it. GBX is a hundredth of GBP.</summary>
    public static FxRate? Find(IEnumerable<CurrencyRate> rates, string currency) => currency switch
    {
        "EUR" => FxRate.Euro,
        "GBX" => Find(rates, "GBP") is { } pounds ? new FxRate(pounds.Raw * 100) : null,
        _ => rates.FirstOrDefault(rate => rate.Currency == currency)?.PerEuro,
    };
}

/// <summary>All that the venue files say, checked and consistent.</summary>
internal sealed record VenueDefinition(Instrument[] Instruments, Member[] Members, MemberSession[] Sessions, CurrencyRate[] Rates)
{
    /// <summary>The venue's own entries, which go over the built-in ones.</summary>
    public CalendarEntry[] Calendar { get; init; } = [];

    public AccessToken[] Tokens { get; init; } = [];

    /// <summary>The venue's own tick tables, whether or not an instrument has them.</summary>
    public TickTable[] OwnTicks { get; init; } = [];

    /// <summary>Which texts it was read from; null for a scenario's, which has no files.</summary>
    public VenueVersions? Versions { get; init; }
}
