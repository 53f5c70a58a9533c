namespace Exchange.Contracts;

internal enum Capacity : byte
{
    /// <summary>AOTC.</summary>
    Agency = 1,

    /// <summary>DEAL.</summary>
    Principal = 2,

    /// <summary>MTCH.</summary>
    MatchedPrincipal = 3,
}

[Flags]
internal enum OrderMarks : byte
{
    None = 0,
    LiquidityProvision = 1,
    Algorithmic = 2,
    DirectAccess = 4,
}

internal enum PartyQualifier : byte
{
    None = 0,
    Algorithm = 1,
    Firm = 2,
    Person = 3,
}

/// <summary>A MiFID short code. Codes 0 to 3 are reserved: none, aggregated, pending allocation, decided by the client.</summary>
[MessagePackObject]
internal readonly record struct Party([property: Key(0)] uint ShortCode, [property: Key(1)] PartyQualifier Qualifier = PartyQualifier.None);

/// <summary>What regulators and clearing houses need to know of an order. None of it changes how the order matches.</summary>
/// <param name="Account">H for the house, C for the default client account, or C: and a name.</param>
[MessagePackObject]
internal sealed record OrderDetails(
    [property: Key(0)] Capacity Capacity = Capacity.Principal,
    [property: Key(1)] string Account = "H",
    [property: Key(2)] OrderMarks Marks = OrderMarks.None,
    [property: Key(3)] Party? Client = null,
    [property: Key(4)] Party? Decider = null,
    [property: Key(5)] Party? Executor = null)
{
    public static readonly OrderDetails Default = new();

    public OrderDetails With(DetailsChange? change) => change is null
        ? this
        : new(change.Capacity ?? Capacity, Account, change.Marks ?? Marks, change.Client ?? Client, change.Decider ?? Decider, change.Executor ?? Executor);
}

/// <summary>The details that came with an amendment or cancel. What is left out keeps the order's value.</summary>
[MessagePackObject]
internal sealed record DetailsChange(
    [property: Key(0)] Capacity? Capacity = null,
    [property: Key(1)] OrderMarks? Marks = null,
    [property: Key(2)] Party? Client = null,
    [property: Key(3)] Party? Decider = null,
    [property: Key(4)] Party? Executor = null);
