namespace Exchange.Contracts;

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
/// <param name="ProviderIn">The symbols in which it is a liquidity provider, with spaces between them.</param>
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
