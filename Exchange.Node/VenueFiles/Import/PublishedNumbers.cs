using System.Globalization;

namespace Exchange.Node.VenueFiles.Import;

internal static class PublishedNumbers
{
    /// <summary>Publishers give more decimals than the venue keeps.</summary>
    public static decimal? Amount(this CsvRow row, string column) => row.Number(
        column,
        decimals: 8,
        (ReadOnlySpan<char> text, out decimal value) => decimal.TryParse(text, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out value) && value < 1e15m,
        "a number from 0 to below 10^15");
}
