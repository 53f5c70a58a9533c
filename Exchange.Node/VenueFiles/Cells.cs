namespace Exchange.Node.VenueFiles;

/// <summary>Readers for the kinds of value that a cell can hold. Each gives null for a blank cell, and for a bad one after faulting it.</summary>
internal static class Cells
{
    private const int MaxTextLength = 200;

    private static readonly (string, bool)[] Switches =
        [("on", true), ("off", false), ("yes", true), ("no", false), ("true", true), ("false", false), ("y", true), ("n", false), ("1", true), ("0", false)];

    public delegate bool Parser<T>(ReadOnlySpan<char> text, out T value);

    /// <param name="objection">Gives what is wrong with the text, in words that follow it, or null.</param>
    public static string? Checked(this CsvRow row, string column, Func<string, string?> objection, bool capitals = false)
    {
        string text = capitals ? row[column].ToUpperInvariant() : row[column];
        if (text.Length == 0)
            return null;
        if (objection(text) is not { } predicate)
            return row.Accept(column, text);
        row.Refuse(column, predicate);
        return null;
    }

    /// <summary>Free text in any script, on one line.</summary>
    public static string? Text(this CsvRow row, string column, int maxLength = MaxTextLength) => row.Checked(column, text =>
        text.Any(c => char.IsControl(c) || c is '\u2028' or '\u2029') ? "holds a line break or another control character" : TooLong(text, maxLength));

    /// <summary>Text that goes on the wire as it is.</summary>
    public static string? Ascii(this CsvRow row, string column, int maxLength) => row.Checked(column, text =>
        text.AsSpan().ContainsAnyExceptInRange(' ', '~') ? "holds a character that is not printable ASCII" : TooLong(text, maxLength));

    /// <summary>One of a few words, in any case, with a space or an underscore allowed for a hyphen.</summary>
    public static T? Choice<T>(this CsvRow row, string column, (string Word, T Value)[] choices, string? expected = null) where T : struct
    {
        if (row[column].Length == 0)
            return null;
        string given = Layout.ColumnOf(row[column]);
        foreach (var (word, value) in choices)
        {
            if (Layout.ColumnOf(word) == given)
                return row.Accept(column, value);
        }
        row.Refuse(column, $"is not {expected ?? $"{string.Join(", ", choices[..^1].Select(choice => choice.Word))} or {choices[^1].Word}"}");
        return null;
    }

    /// <summary>The word that <see cref="Choice"/> reads as this value.</summary>
    public static string? WordFor<T>(this (string Word, T Value)[] choices, T? value) where T : struct => Array.Find(choices, choice => choice.Value.Equals(value)).Word;

    public static bool? Switch(this CsvRow row, string column, string expected = "on or off") =>
        row.Choice(column, Switches, expected);

    public static T? Number<T>(this CsvRow row, string column, int decimals, Parser<T> parse, string expected, char? unit = null) where T : struct
    {
        string text = row[column];
        if (text.Length == 0)
            return null;
        string? plain = NumberText.ToPlain(text[^1] == unit ? text[..^1].TrimEnd() : text, row.DecimalMark, decimals, out string cause);
        if (plain is not null && parse(plain, out var value))
            return row.Accept(column, value);
        row.Refuse(column, plain is null ? cause : $"is not {expected}");
        return null;
    }

    public static long? Whole(this CsvRow row, string column, long min, long max) => row.Number(
        column, 0, (ReadOnlySpan<char> text, out long value) => FixedPoint.TryParse(text, 0, max, out value) && value >= min,
        $"a whole number from {min} to {max}");

    public static Price? Price(this CsvRow row, string column) => row.Number<Price>(
        column, Contracts.Price.Decimals, Contracts.Price.TryParse, "a price above 0 and below 10000000000, with at most five decimals");

    public static Euros? Euros(this CsvRow row, string column) =>
        row.Number<Euros>(column, 2, Contracts.Euros.TryParse, "an amount of euros from 0 to 10^15, with at most two decimals");

    public static Percent? Percent(this CsvRow row, string column) =>
        row.Number<Percent>(column, 2, Contracts.Percent.TryParse, "a percentage above 0 and up to 1000, with at most two decimals", unit: '%');

    private static string? TooLong(string text, int maxLength) => text.Length > maxLength ? $"is longer than {maxLength} characters" : null;
}
