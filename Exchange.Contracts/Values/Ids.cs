using System.Globalization;

namespace Exchange.Contracts;

/// <summary>The number that the venue files give an instrument; 16 bits on the wire.</summary>
public readonly record struct InstrumentId(ushort Value) : IScalar<InstrumentId>
{
    public long Raw => Value;

    public static InstrumentId FromRaw(long raw) => new(checked((ushort)raw));

    public override string ToString() => Value.ToString(CultureInfo.InvariantCulture);
}

/// <summary>The number that the venue gives a member on admission.</summary>
internal readonly record struct MemberId(ushort Value) : IScalar<MemberId>
{
    public long Raw => Value;

    public static MemberId FromRaw(long raw) => new(checked((ushort)raw));

    public override string ToString() => Value.ToString(CultureInfo.InvariantCulture);
}

/// <summary>The number that the venue gives a session on admission.</summary>
internal readonly record struct SessionId(ushort Value) : IScalar<SessionId>
{
    public long Raw => Value;

    public static SessionId FromRaw(long raw) => new(checked((ushort)raw));

    public override string ToString() => Value.ToString(CultureInfo.InvariantCulture);
}

/// <summary>An order's number for life, never used again. It names the session that owns the order, so no two sessions need agree on it.</summary>
internal readonly record struct OrderId(long Raw) : IScalar<OrderId>
{
    private const long PerSession = 1_000_000_000_000;

    public SessionId Session => new((ushort)(Raw / PerSession));

    public static OrderId Of(SessionId session, long number) => new(session.Value * PerSession + number);

    public static OrderId FromRaw(long raw) => new(raw);

    public override string ToString() => Raw.ToString(CultureInfo.InvariantCulture);
}

/// <summary>Numbers a session's amendments, cancels and withdrawals. The default stands for something that nobody asked for.</summary>
internal readonly record struct RequestId(long Raw) : IScalar<RequestId>
{
    public bool IsNone => Raw == 0;

    public static RequestId FromRaw(long raw) => new(raw);

    public override string ToString() => Raw.ToString(CultureInfo.InvariantCulture);
}

/// <summary>What the market knows a displayed order or peak by. Unique for the day, and anonymous.</summary>
public readonly record struct PublicId(uint Value) : IScalar<PublicId>
{
    public long Raw => Value;

    public static PublicId FromRaw(long raw) => new(checked((uint)raw));

    public override string ToString() => Value.ToString(CultureInfo.InvariantCulture);
}

/// <summary>The venue transaction code of a trade. Unique for the day across all books.</summary>
public readonly record struct TradeId(uint Value) : IScalar<TradeId>
{
    public long Raw => Value;

    public static TradeId FromRaw(long raw) => new(checked((uint)raw));

    public override string ToString() => Value.ToString(CultureInfo.InvariantCulture);
}
