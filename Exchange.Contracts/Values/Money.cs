namespace Exchange.Contracts;

/// <summary>An amount in euros, counted in cents.</summary>
internal readonly record struct Euros(long Raw) : IScalar<Euros>
{
    private const byte Decimals = 2;
    private const long MaxCents = 100_000_000_000_000_000;

    public static Euros FromRaw(long raw) => new(raw);

    public static Euros Whole(long euros) => new(checked(euros * 100));

    public static bool TryParse(ReadOnlySpan<char> text, out Euros amount)
    {
        bool read = FixedPoint.TryParse(text, Decimals, MaxCents, out long raw);
        amount = new Euros(raw);
        return read;
    }

    public decimal ToDecimal() => FixedPoint.ToDecimal(Raw, Decimals);

    public override string ToString() => FixedPoint.Format(Raw, Decimals);
}

/// <summary>Units of a currency for one euro, counted in millionths.</summary>
internal readonly record struct FxRate(long Raw) : IScalar<FxRate>
{
    private const byte Decimals = 6;

    public static readonly FxRate Euro = new(1_000_000);

    public static FxRate FromRaw(long raw) => new(raw);

    /// <summary>Reads a rate above zero and up to a million, with at most six decimals.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, out FxRate rate)
    {
        bool read = FixedPoint.TryParse(text, Decimals, 1_000_000_000_000, out long raw);
        rate = new FxRate(raw);
        return read && raw > 0;
    }

    /// <summary>Compares price times quantity with a euro amount, exactly: below zero if it is worth less.</summary>
    public int Compare(Price price, Quantity quantity, Euros amount)
    {
        // Both sides are in 10^-8 of the currency.
        var value = Math.BigMul((ulong)price.Raw * 1000, (ulong)quantity.Shares);
        return value.CompareTo(Math.BigMul((ulong)amount.Raw, (ulong)Raw));
    }

    public decimal ToDecimal() => FixedPoint.ToDecimal(Raw, Decimals);

    public override string ToString() => FixedPoint.Format(Raw, Decimals);
}

/// <summary>A percentage, counted in hundredths of a per cent.</summary>
internal readonly record struct Percent(long Raw) : IScalar<Percent>
{
    private const byte Decimals = 2;

    public static readonly Percent Hundred = Whole(100);

    public static Percent FromRaw(long raw) => new(raw);

    public static Percent Whole(int percent) => new(percent * 100L);

    /// <summary>Reads a percentage above zero and up to 1,000, with at most two decimals.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, out Percent percent)
    {
        bool read = FixedPoint.TryParse(text, Decimals, 100_000, out long raw);
        percent = new Percent(raw);
        return read && raw > 0;
    }

    public decimal ToDecimal() => FixedPoint.ToDecimal(Raw, Decimals);

    public override string ToString() => FixedPoint.Format(Raw, Decimals);
}
