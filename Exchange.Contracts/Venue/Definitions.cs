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
    [property: Key(17)] string? Group = null)
{
    /// <summary>The MIC that stands for no market.</summary>
    public const string NoMarket = "XXXX";

    // Placeholders of our own: Aquis does not give its figures in the rulebook.
    public static readonly Percent DefaultCollar = Percent.Whole(10);
    public static readonly Percent DefaultPassiveCollar = Percent.Whole(50);
}

/// <summary>The kind of business declared under R 2.5.</summary>
internal enum Flow : byte
{
    Client = 1,
    Proprietary = 2,
}

/// <param name="Code">The name by which files and operators know the member.</param>
/// <param name="ConsiderationLimit">Without one, <see cref="DefaultConsiderationLimit"/> applies.</param>
/// <param name="Ccp">The central counterparty that its trades go to.</param>
/// <param name="Contacts">Who may ask for a kill (§2.5), with semicolons between them.</param>
/// <param name="Markets">The markets of listing for which it has clearing (§4), with spaces between them; without any, all.</param>
[MessagePackObject]
internal sealed record Member(
    [property: Key(0)] string Code,
    [property: Key(1)] string Name,
    [property: Key(2)] string Lei,
    [property: Key(3)] bool PreventSelfTrades = false,
    [property: Key(4)] Flow Flow = Flow.Client,
    [property: Key(5)] Euros? ConsiderationLimit = null,
    [property: Key(6)] string Ccp = Member.DefaultCcp,
    [property: Key(7)] bool SuppressSelfClearing = false,
    [property: Key(8)] bool CancelOffTick = false,
    [property: Key(9)] string? Contacts = null,
    [property: Key(10)] string? Markets = null,
    [property: Key(11)] string? ProviderIn = null)
{
    public const string DefaultCcp = "EUROCCP";

    /// <summary>Of <see cref="ProviderIn"/>: the symbols in which it is a liquidity provider, with spaces between them.</summary>
    public const int MaxProviderInLength = 32_000;

    /// <summary>§2.3.</summary>
    public static readonly Euros DefaultConsiderationLimit = Euros.Whole(20_000_000);
}

internal enum SessionProtocol : byte
{
    Fix = 1,
    Atp = 2,
    DropCopy = 3,
    Replay = 4,

    /// <summary>No socket: requests come from a scenario in the same process.</summary>
    Scenario = 5,
}

/// <param name="Name">The member's CompID.</param>
/// <param name="Password">As the file gives it, plain or hashed. It is hashed before it is stored.</param>
/// <param name="Flow">Overrides the member's.</param>
/// <param name="AllowedAddresses">The IP addresses and CIDR blocks that it may connect from, with spaces between them; without any, all.</param>
/// <param name="CopiesOrders">A drop copy of orders and trades, and not of trades only.</param>
[MessagePackObject]
internal sealed record MemberSession(
    [property: Key(0)] string Name,
    [property: Key(1)] string Member,
    [property: Key(2)] SessionProtocol Protocol,
    [property: Key(3)] string Password,
    [property: Key(4)] bool CancelOnDisconnect = true,
    [property: Key(5)] int MaxMessagesPerSecond = MemberSession.DefaultMessagesPerSecond,
    [property: Key(6)] Flow? Flow = null,
    [property: Key(7)] string? AllowedAddresses = null,
    [property: Key(8)] bool CopiesOrders = false)
{
    public const int DefaultMessagesPerSecond = 5_000;

    public override string ToString() => Name;
}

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
}
