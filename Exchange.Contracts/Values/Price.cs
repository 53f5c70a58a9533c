namespace Exchange.Contracts;

/// <summary>A count of 0.00001 of the trading currency, so of a penny for a line quoted in GBX.</summary>
public readonly record struct Price(long Raw) : IScalar<Price>, IComparable<Price>
{
    public const byte Decimals = 5;
    public const long Scale = 100_000;

    /// <summary>Just under ten thousand million, which leaves room to scale a price within 64 bits.</summary>
    public static readonly Price Max = new(999_999_999_999_999);

    public static Price FromRaw(long raw) => new(raw);

    /// <summary>Reads a price above zero with at most five decimals.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, out Price price)
    {
        bool read = FixedPoint.TryParse(text, Decimals, Max.Raw, out long raw);
        price = new Price(raw);
        return read && raw > 0;
    }

    public static Price Parse(string text) =>
        TryParse(text, out var price) ? price : throw new FormatException($"'{text}' is not a price above zero with at most five decimals.");

    public bool IsValid => Raw > 0 && Raw <= Max.Raw;

    public decimal ToDecimal() => FixedPoint.ToDecimal(Raw, Decimals);

    public int CompareTo(Price other) => Raw.CompareTo(other.Raw);

    public override string ToString() => FixedPoint.Format(Raw, Decimals);

    public static bool operator <(Price a, Price b) => a.Raw < b.Raw;
    public static bool operator >(Price a, Price b) => a.Raw > b.Raw;
    public static bool operator <=(Price a, Price b) => a.Raw <= b.Raw;
    public static bool operator >=(Price a, Price b) => a.Raw >= b.Raw;
}
