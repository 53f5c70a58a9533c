using System.Globalization;
using System.Text.RegularExpressions;

namespace Exchange.Node.VenueFiles;

internal enum DecimalMark
{
    Unknown,
    Point,
    Comma,
}

/// <summary>Numbers as people and spreadsheets write them, turned into digits with an optional point.</summary>
internal static partial class NumberText
{
    /// <summary>The decimal mark that these cells show. It is unknown if they disagree.</summary>
    public static DecimalMark MarkOf(IEnumerable<string> cells, DecimalMark withoutEvidence)
    {
        var marks = cells.Select(MarkOf).Where(mark => mark != DecimalMark.Unknown).Distinct().ToArray();
        return marks switch { [] => withoutEvidence, [var only] => only, _ => DecimalMark.Unknown };
    }

    /// <summary>The plain form, or null with the cause. Text that is no number comes back as it is, for the caller's parser to refuse.</summary>
    /// <param name="mark">What the rest of the source uses.</param>
    /// <param name="decimals">How many decimals the value may have.</param>
    public static string? ToPlain(string text, DecimalMark mark, int decimals, out string cause)
    {
        cause = "";
        if (Exponent().Match(text) is { Success: true } scientific)
        {
            // 1E-05 shows all its digits, but 1.23457E+11 is how a spreadsheet saves 123456789012.
            if (int.Parse(scientific.Groups["power"].ValueSpan, CultureInfo.InvariantCulture) <= scientific.Groups["part"].Length)
                return decimal.Parse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture).ToString(CultureInfo.InvariantCulture);
            cause = "has an exponent that hides digits, which a spreadsheet may have rounded away; write it in full";
            return null;
        }

        var (withPoint, withComma) = Readings(text);
        if (withPoint is null || withComma is null || withPoint == withComma)
            return withPoint ?? withComma ?? text;

        // 1,234 or 1.234: a decimal only where the source's other numbers and the column both bear that out.
        var own = text.Contains('.', StringComparison.Ordinal) ? DecimalMark.Point : DecimalMark.Comma;
        if (own == mark && decimals >= 3)
            return own == DecimalMark.Point ? withPoint : withComma;
        cause = $"is ambiguous: the {(own == DecimalMark.Point ? "point" : "comma")} may mark thousands or decimals; "
            + (decimals >= 3 ? "leave it out, or add a fourth decimal" : "write the number without it");
        return null;
    }

    private static DecimalMark MarkOf(string text) => Readings(text) switch
    {
        (not null, null) => DecimalMark.Point,
        (null, not null) => DecimalMark.Comma,
        _ => DecimalMark.Unknown,
    };

    private static (string? WithPoint, string? WithComma) Readings(string text) => (Plain(WithPoint().Match(text)), Plain(WithComma().Match(text)));

    private static string? Plain(Match number) => !number.Success ? null
        : string.Concat(number.Groups["whole"].Value.Where(char.IsAsciiDigit)) + (number.Groups["part"] is { Success: true } part ? $".{part.Value}" : "");

    [GeneratedRegex(@"^(?<whole>[0-9]*|[1-9][0-9]{0,2}(?<gap>[, '\u2019\u00A0\u202F])[0-9]{3}(\k<gap>[0-9]{3})*)(\.(?<part>[0-9]+))?\z")]
    private static partial Regex WithPoint();

    [GeneratedRegex(@"^(?<whole>[0-9]*|[1-9][0-9]{0,2}(?<gap>[. '\u2019\u00A0\u202F])[0-9]{3}(\k<gap>[0-9]{3})*)(,(?<part>[0-9]+))?\z")]
    private static partial Regex WithComma();

    // The bounds keep every match exact as a decimal.
    [GeneratedRegex(@"^[0-9]([.,](?<part>[0-9]{1,18}))?[eE](?<power>-0?[0-9]|\+?[0-9]{1,3})\z")]
    private static partial Regex Exponent();
}
