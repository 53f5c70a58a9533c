using System.Text.RegularExpressions;

namespace Exchange.Node.VenueFiles;

/// <summary>Readers for cells that hold a standard code or one of the venue's own names.</summary>
internal static partial class Codes
{
    /// <summary>ISO 6166.</summary>
    public static string? Isin(this CsvRow row, string column) => row.Checked(column, capitals: true, objection: isin =>
        !IsinShape().IsMatch(isin) ? "is not an ISIN: two letters, nine letters or digits, and a check digit"
        : !HasIsinCheckDigit(isin) ? "fails the ISIN check digit"
        : null);

    public static bool HasIsinCheckDigit(string isin) =>
        Digits(isin).Reverse().Select((digit, i) => i % 2 == 0 ? digit : digit * 2).Sum(term => term / 10 + term % 10) % 10 == 0;

    /// <summary>ISO 17442.</summary>
    public static string? Lei(this CsvRow row, string column) => row.Checked(column, capitals: true, objection: lei =>
        !LeiShape().IsMatch(lei) ? "is not an LEI: 18 letters or digits, and two check digits"
        : Digits(lei).Aggregate(0, (rest, digit) => (rest * 10 + digit) % 97) != 1 ? "fails the LEI check digits"
        : null);

    public static string? Mic(this CsvRow row, string column) => row.Checked(column, capitals: true, objection: mic =>
        IsMic(mic) ? null : "is not a MIC: four letters or digits");

    public static bool IsMic(string text) => text.Length == 4 && text.All(char.IsAsciiLetterOrDigit);

    // Data vendors write pence as GBp, which in capitals would be a hundred times as much.
    public static string? Currency(this CsvRow row, string column) => row.Checked(column, capitals: true, objection: currency =>
        currency.Length != 3 || !currency.All(char.IsAsciiLetter) ? "is not a currency code: three letters"
        : currency != "GBX" && row[column] is [_, >= 'A' and <= 'Z', >= 'a' and <= 'z']
            ? "may mean a hundredth of the currency; write the code in capitals, and GBX for pence"
        : null);

    /// <summary>A member's code or a session's name.</summary>
    public static string? Name(this CsvRow row, string column) => row.Checked(column, name =>
        !NameShape().IsMatch(name) ? "is not 1 to 16 letters, digits, hyphens, underscores or points"
        : name.All(c => c == '.') ? "is only points, which paths and URLs take for a folder"
        : null);

    // The check digits of both the ISIN and the LEI count A to Z as 10 to 35.
    private static IEnumerable<int> Digits(string code) =>
        code.SelectMany<char, int>(c => char.IsAsciiDigit(c) ? [c - '0'] : [(c - 'A' + 10) / 10, (c - 'A' + 10) % 10]);

    [GeneratedRegex(@"^[A-Z]{2}[A-Z0-9]{9}[0-9]\z")]
    private static partial Regex IsinShape();

    [GeneratedRegex(@"^[A-Z0-9]{18}[0-9]{2}\z")]
    private static partial Regex LeiShape();

    [GeneratedRegex(@"^[A-Za-z0-9_.-]{1,16}\z")]
    private static partial Regex NameShape();
}
