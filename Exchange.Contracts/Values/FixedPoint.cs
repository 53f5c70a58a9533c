using System.Globalization;

namespace Exchange.Contracts;

/// <summary>Decimal text to and from scaled integers. Nothing is ever rounded.</summary>
internal static class FixedPoint
{
    /// <summary>Reads digits with an optional point. Fails on a sign, on a value above <paramref name="max"/> and on one finer than the scale.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, int decimals, long max, out long scaled)
    {
        scaled = 0;
        int point = text.IndexOf('.');
        var whole = point < 0 ? text : text[..point];
        var fraction = point < 0 ? [] : text[(point + 1)..];
        if (whole.Length + fraction.Length == 0)
            return false;
        fraction = fraction.TrimEnd('0');
        if (fraction.Length > decimals)
            return false;

        long value = 0;
        for (int i = 0; i < whole.Length + decimals; i++)
        {
            int place = i - whole.Length;
            int digit = (place < 0 ? whole[i] : place < fraction.Length ? fraction[place] : '0') - '0';
            if ((uint)digit > 9 || digit > max || value > (max - digit) / 10)
                return false;
            value = value * 10 + digit;
        }
        scaled = value;
        return true;
    }

    /// <summary>The exact value, without trailing zeros.</summary>
    public static decimal ToDecimal(long scaled, byte decimals)
    {
        while (decimals > 0 && scaled % 10 == 0)
        {
            scaled /= 10;
            decimals--;
        }
        ulong size = scaled < 0 ? 0 - (ulong)scaled : (ulong)scaled;
        return new decimal((int)size, (int)(size >> 32), 0, scaled < 0, decimals);
    }

    public static string Format(long scaled, byte decimals) => ToDecimal(scaled, decimals).ToString(CultureInfo.InvariantCulture);
}
