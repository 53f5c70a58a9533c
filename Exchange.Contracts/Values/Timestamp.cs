using System.Globalization;

namespace Exchange.Contracts;

/// <summary>An instant on the venue's clock, in microseconds since 1970-01-01 UTC.</summary>
public readonly record struct Timestamp(long Raw) : IScalar<Timestamp>, IComparable<Timestamp>
{
    /// <summary>Later than every deadline.</summary>
    public static Timestamp Never => new(long.MaxValue);

    public static Timestamp FromRaw(long raw) => new(raw);

    public static Timestamp FromUtc(DateTime utc) => new((utc - DateTime.UnixEpoch).Ticks / TimeSpan.TicksPerMicrosecond);

    public static Timestamp Min(Timestamp a, Timestamp b) => a < b ? a : b;

    public static Timestamp Max(Timestamp a, Timestamp b) => a > b ? a : b;

    public DateTime ToUtc() => DateTime.UnixEpoch.AddTicks(Raw * TimeSpan.TicksPerMicrosecond);

    public int CompareTo(Timestamp other) => Raw.CompareTo(other.Raw);

    public override string ToString() => this == Never ? "never" : ToUtc().ToString("yyyy-MM-dd'T'HH:mm:ss.ffffff'Z'", CultureInfo.InvariantCulture);

    public static Timestamp operator +(Timestamp time, TimeSpan span) => new(time.Raw + span.Ticks / TimeSpan.TicksPerMicrosecond);
    public static Timestamp operator -(Timestamp time, TimeSpan span) => time + -span;
    public static TimeSpan operator -(Timestamp a, Timestamp b) => TimeSpan.FromMicroseconds(a.Raw - b.Raw);
    public static bool operator <(Timestamp a, Timestamp b) => a.Raw < b.Raw;
    public static bool operator >(Timestamp a, Timestamp b) => a.Raw > b.Raw;
    public static bool operator <=(Timestamp a, Timestamp b) => a.Raw <= b.Raw;
    public static bool operator >=(Timestamp a, Timestamp b) => a.Raw >= b.Raw;
}
