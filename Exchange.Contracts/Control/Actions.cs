namespace Exchange.Contracts;

// What an operator can do. Each is journaled with who, when and why, and doing one twice changes no more than doing it once.

/// <summary>The numbers are stored.</summary>
internal enum Bar : byte
{
    None = 0,

    /// <summary>R 2.10: its orders go and new ones are rejected, but it stays connected.</summary>
    Suspended = 1,

    /// <summary>§2.5: its connections are cut as well.</summary>
    Killed = 2,
}

/// <summary>A member's own request for a kill (§2.5).</summary>
/// <param name="Reference">Of the written request.</param>
[MessagePackObject]
internal sealed record KillRequest([property: Key(0)] string Contact, [property: Key(1)] string Reference);

/// <summary>Kills, suspends or, with no bar, reinstates a member or one session.</summary>
[Stored(120), MessagePackObject]
internal sealed record SetBar(
    [property: Key(0)] string Name,
    [property: Key(1)] bool IsSession,
    [property: Key(2)] Bar Bar,
    [property: Key(3)] KillRequest? Request = null);

/// <summary>The numbers are stored.</summary>
internal enum Scope : byte
{
    Instrument = 1,
    Market = 2,
    Venue = 3,
}

/// <summary>Halts, suspends, removes or resumes. Each scope is set apart from the others, and an instrument goes by the gravest of its three.</summary>
/// <param name="Name">A symbol or a market's MIC; empty for the venue.</param>
/// <param name="Since">Trades made at or after this time are broken (R 7.16, R 7.18). A suspension without it counts from now.</param>
/// <param name="OnlyBookKind">An actor kind. If it is given, the instrument's other books keep their trades.</param>
[Stored(121), MessagePackObject]
internal sealed record SetStatus(
    [property: Key(0)] Scope Scope,
    [property: Key(1)] string Name,
    [property: Key(2)] TradingStatus Status,
    [property: Key(3)] Timestamp? Since = null,
    [property: Key(4)] byte? OnlyBookKind = null);

/// <summary>§2.2.</summary>
[Stored(122), MessagePackObject]
internal sealed record ResetReference([property: Key(0)] string Symbol, [property: Key(1)] Price Price);

/// <summary>The collars of a market group's instruments that have none of their own (§2.2). One that is left out stays as it is.</summary>
[Stored(123), MessagePackObject]
internal sealed record SetGroupCollars([property: Key(0)] string Group, [property: Key(1)] Percent? Collar, [property: Key(2)] Percent? PassiveCollar);

/// <summary>R 7.9.</summary>
[Stored(124), MessagePackObject]
internal sealed record DeleteOrder([property: Key(0)] OrderId Id);

/// <summary>The numbers are stored.</summary>
internal enum ReviewStep : byte
{
    // The venue's own steps, which need nobody's consent (R 7.9).
    Open = 1,
    Break = 2,
    Uphold = 3,

    // A member's request, and the counterparty's answer (R 7.12, R 7.14).
    Request = 4,
    Consent = 5,
    Decline = 6,
}

/// <param name="Member">The member on whose word a request, consent or refusal is entered.</param>
[Stored(125), MessagePackObject]
internal sealed record ReviewTrade([property: Key(0)] TradeId Trade, [property: Key(1)] ReviewStep Step, [property: Key(2)] string? Member = null);

/// <summary>A step of a review on its way to the trade's book.</summary>
/// <param name="Sessions">Those of the member that it names, since a book knows a trade's sides by their sessions.</param>
[Stored(38), MessagePackObject]
internal sealed record ReviewForBook([property: Key(0)] ReviewTrade Review, [property: Key(1)] SessionId[] Sessions);

/// <summary>Admits an instrument or, given it as the operator saw it, changes the fields that differ.</summary>
/// <remarks>An instrument that is admitted with the id 0 is given one by the venue.</remarks>
[Stored(126), MessagePackObject]
internal sealed record PutInstrument([property: Key(0)] Instrument? Before, [property: Key(1)] Instrument After);

/// <summary>As <see cref="PutInstrument"/>.</summary>
[Stored(127), MessagePackObject]
internal sealed record PutMember([property: Key(0)] Member? Before, [property: Key(1)] Member After);

/// <summary>As <see cref="PutInstrument"/>. The password has been hashed.</summary>
[Stored(128), MessagePackObject]
internal sealed record PutSession([property: Key(0)] MemberSession? Before, [property: Key(1)] MemberSession After);

[Stored(129), MessagePackObject]
internal sealed record SetRate([property: Key(0)] CurrencyRate Rate);

/// <summary>Has a node hand its work to the others and exit.</summary>
/// <param name="Node">As host:port.</param>
[Stored(132), MessagePackObject]
internal sealed record DrainNode([property: Key(0)] string Node);

/// <summary>On the dates that it covers, a mapping replaces any earlier one of its code.</summary>
[Stored(180), MessagePackObject]
internal sealed record MapShortCodes([property: Key(0)] string Member, [property: Key(1)] ShortCodeMapping[] Mappings);
