namespace Exchange.Node.VenueFiles;

/// <summary>Keeps text from being run as a formula by a spreadsheet, with a leading apostrophe that our readers take off again.</summary>
internal static class Formulas
{
    public static string Guard(string text) => NeedsGuard(text) ? $"'{text}" : text;

    public static string Unguard(string cell) => cell.StartsWith('\'') && NeedsGuard(cell) ? cell[1..] : cell;

    // Text that already looks guarded is guarded again, so that it reads back the same.
    private static bool NeedsGuard(string text) => text.AsSpan().TrimStart('\'') is ['=' or '+' or '-' or '@' or '\t' or '\r', ..];
}
