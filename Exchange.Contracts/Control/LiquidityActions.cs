namespace Exchange.Contracts;

/// <summary>Grants or suspends a member's status as a liquidity provider in one security (R 10.1, R 10.2).</summary>
[Stored(200), MessagePackObject]
internal sealed record SetProvider([property: Key(0)] string Member, [property: Key(1)] string Symbol, [property: Key(2)] bool IsProvider);

/// <summary>Declares or ends exceptional circumstances (§3.2).</summary>
/// <param name="Member">Null for the whole venue.</param>
[Stored(201), MessagePackObject]
internal sealed record SetExceptional([property: Key(0)] string? Member, [property: Key(1)] bool IsOn);

/// <summary>Amends the Liquidity Provider Scheme (R 10.3). What is left out stays as it is.</summary>
[Stored(202), MessagePackObject]
internal sealed record SetScheme([property: Key(0)] Euros? Size, [property: Key(1)] Percent? Spread, [property: Key(2)] Percent? Time);

/// <summary>From the session supervisor to the instrument supervisor: the securities in which a member is a provider.</summary>
/// <param name="Symbols">With spaces between them; empty for none.</param>
[Stored(203), MessagePackObject]
internal sealed record ProviderListed([property: Key(0)] MemberId Member, [property: Key(1)] string Symbols);

/// <summary>A <see cref="SetExceptional"/> whose member has been looked up.</summary>
[Stored(204), MessagePackObject]
internal sealed record SetExemption([property: Key(0)] MemberId? Member, [property: Key(1)] bool IsOn);

/// <summary>From the instrument supervisor to the session supervisor: instruments were renamed, all in one step, so two may have swapped symbols.</summary>
/// <param name="New">In the order of <paramref name="Old"/>. Empty for a symbol that a member's list cannot hold.</param>
[Stored(233), MessagePackObject]
internal sealed record SymbolsChanged([property: Key(0)] string[] Old, [property: Key(1)] string[] New);
