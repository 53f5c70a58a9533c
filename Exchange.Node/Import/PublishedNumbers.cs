using System.Globalization;
using Exchange.Node.Files;

namespace Exchange.Node.Import;

internal static class PublishedNumbers
{
    /// <summary>Publishers give more decimals than the venue keeps.</summary>
    public static decimal? Amount(this Row row, string column) => row.Number(
        column,
        decimals: 8,
        (ReadOnlySpan<char> text, out decimal value) => decimal.TryParse(text, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out value) && value < 1e15m,
        "a number from 0 to below 10^15");
}
