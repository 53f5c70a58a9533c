using System.Globalization;

namespace Exchange.Node;

/// <summary>Makes text from a member, a file or a server fit for a terminal.</summary>
internal static class Printable
{
    private const int ShortLength = 40;

    /// <summary>Text that can neither start a line nor steer a terminal: what cannot be seen is spelt out.</summary>
    public static string Of(string text) => string.Concat(text.Select(c => IsUnseen(c) ? $"\\u{(int)c:X4}" : c.ToString()));

    /// <summary>The same, cut short for a one-line message.</summary>
    public static string Short(string text) => text.Length > ShortLength ? $"{Of(text[..ShortLength])}..." : Of(text);

    public static bool IsUnseen(char c) =>
        char.GetUnicodeCategory(c) is UnicodeCategory.Control or UnicodeCategory.Format or UnicodeCategory.LineSeparator or UnicodeCategory.ParagraphSeparator;
}
