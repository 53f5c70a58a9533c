using System.Globalization;

namespace Exchange.Contracts;

/// <summary>A number of shares. Arithmetic throws rather than wraps.</summary>
public readonly record struct Quantity(uint Shares) : IScalar<Quantity>, IComparable<Quantity>
{
    public static Quantity Zero => default;

    public long Raw => Shares;

    public bool IsZero => Shares == 0;

    public static Quantity FromRaw(long raw) => new(checked((uint)raw));

    /// <summary>Reads a whole number from 1 to 4,294,967,295.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, out Quantity quantity)
    {
        bool read = FixedPoint.TryParse(text, 0, uint.MaxValue, out long raw);
        quantity = new Quantity((uint)raw);
        return read && raw > 0;
    }

    public static Quantity Min(Quantity a, Quantity b) => new(Math.Min(a.Shares, b.Shares));

    public int CompareTo(Quantity other) => Shares.CompareTo(other.Shares);

    public override string ToString() => Shares.ToString(CultureInfo.InvariantCulture);

    public static Quantity operator +(Quantity a, Quantity b) => new(checked(a.Shares + b.Shares));
    public static Quantity operator -(Quantity a, Quantity b) => new(checked(a.Shares - b.Shares));
    public static bool operator <(Quantity a, Quantity b) => a.Shares < b.Shares;
    public static bool operator >(Quantity a, Quantity b) => a.Shares > b.Shares;
    public static bool operator <=(Quantity a, Quantity b) => a.Shares <= b.Shares;
    public static bool operator >=(Quantity a, Quantity b) => a.Shares >= b.Shares;
}
