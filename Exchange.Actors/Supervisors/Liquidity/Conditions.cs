using MessagePack;

namespace Exchange.Actors.Supervisors;

/// <summary>What a provider has to display on each side, how near the reference quote, and for how much of the month (§3.1).</summary>
[MessagePackObject]
internal sealed record Scheme([property: Key(0)] Euros Size, [property: Key(1)] Percent Spread, [property: Key(2)] Percent Time)
{
    public static readonly Scheme Standard = new(Euros.Whole(5000), Percent.Whole(1), Percent.Whole(50));

    /// <summary>§3.2: from the end of exceptional circumstances until obligations resume.</summary>
    public static readonly TimeSpan Notice = TimeSpan.FromMinutes(60);
}

/// <summary>Exceptional circumstances, with the notice that follows them.</summary>
/// <param name="Member">Null for the whole venue.</param>
/// <param name="Until">When obligations resume; never, while the circumstances last.</param>
[MessagePackObject]
internal readonly record struct Exemption([property: Key(0)] MemberId? Member, [property: Key(1)] Timestamp Until);

[Stored(205), MessagePackObject]
internal sealed record SchemeRecorded([property: Key(0)] Scheme Scheme, [property: Key(1)] Exemption[] Exemptions);

/// <summary>All that presence in one instrument is measured by, apart from its orders and its reference quote.</summary>
[MessagePackObject]
internal sealed record Conditions(
    [property: Key(0)] bool IsTrading,
    [property: Key(1)] MarketCalendar Calendar,
    [property: Key(2)] FxRate PerEuro,
    [property: Key(3)] Scheme Scheme,
    [property: Key(4)] MemberId[] Providers,
    [property: Key(5)] Exemption[] Exemptions)
{
    /// <summary>Those of an instrument that has yet to be admitted.</summary>
    public static readonly Conditions None = new(false, new MarketCalendar(MarketCalendar.StandardHours, []), FxRate.Euro, Scheme.Standard, [], []);

    public bool Equals(Conditions? other) => other is not null && (IsTrading, Calendar, PerEuro, Scheme) == (other.IsTrading, other.Calendar, other.PerEuro, other.Scheme)
        && Providers.SequenceEqual(other.Providers) && Exemptions.SequenceEqual(other.Exemptions);

    public override int GetHashCode() => Providers.Aggregate(HashCode.Combine(IsTrading, Calendar, PerEuro), HashCode.Combine);
}

[Stored(206), MessagePackObject]
internal sealed record ConditionsChanged([property: Key(0)] Timestamp Time, [property: Key(1)] Conditions Conditions, [property: Key(2)] InstrumentId[] Instruments);

/// <summary>From the instrument supervisor to a liquidity supervisor: on this day its instrument has orders, or a provider.</summary>
[Stored(207), MessagePackObject]
internal sealed record WatchDay([property: Key(0)] InstrumentId Instrument, [property: Key(1)] DateOnly Day);

/// <summary>Answered by <see cref="ConditionsSince"/>.</summary>
internal sealed record GetConditions(InstrumentId Instrument, Timestamp Since);

/// <param name="Until">No later change will bear an earlier time.</param>
/// <param name="HasBook">False if the continuous book has never held an order.</param>
/// <param name="Changes">The last one up to the time asked for, and all after it.</param>
internal sealed record ConditionsSince(Timestamp Until, bool HasBook, ConditionsChanged[] Changes);

/// <summary>Answered by <see cref="SchemeState"/>.</summary>
internal sealed record GetScheme;

/// <param name="Exemptions">Those still in force.</param>
/// <param name="UnknownSymbols">Those that a member is to provide liquidity in, and that no instrument has.</param>
internal sealed record SchemeState(Scheme Scheme, Exemption[] Exemptions, string[] UnknownSymbols);
