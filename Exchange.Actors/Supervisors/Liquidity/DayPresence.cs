using MessagePack;

namespace Exchange.Actors.Supervisors;

/// <summary>One member's day in one instrument. Each figure is a part of <see cref="DayPresence.Obliged"/>, in microseconds.</summary>
/// <param name="Exempt">In exceptional circumstances of its own, or their notice. No other figure includes this time.</param>
/// <param name="Quoted">With the scheme's size on both sides.</param>
/// <param name="TwoWay">With comparable sizes on both sides, however small.</param>
/// <param name="ProviderObliged">While it had the status.</param>
/// <param name="ProviderQuoted">While it had the status, with the scheme's size on both sides.</param>
[MessagePackObject]
internal record struct MemberPresence(
    [property: Key(0)] MemberId Member,
    [property: Key(1)] long Exempt = 0,
    [property: Key(2)] long Quoted = 0,
    [property: Key(3)] long TwoWay = 0,
    [property: Key(4)] long ProviderObliged = 0,
    [property: Key(5)] long ProviderQuoted = 0);

/// <summary>One instrument's day so far. A later record of the same day replaces it.</summary>
/// <param name="IsOver">Continuous trading has closed.</param>
/// <param name="Obliged">Microseconds of continuous trading with a two-sided reference quote, outside halts and the venue's exceptional circumstances.</param>
/// <param name="TradingDays">In the whole month, by the instrument's calendar.</param>
[Stored(209), MessagePackObject]
internal sealed record DayPresence(
    [property: Key(0)] DateOnly Day,
    [property: Key(1)] bool IsOver,
    [property: Key(2)] long Obliged,
    [property: Key(3)] int TradingDays,
    [property: Key(4)] Percent RequiredTime,
    [property: Key(5)] MemberPresence[] Members);
