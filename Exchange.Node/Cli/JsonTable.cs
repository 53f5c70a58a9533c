using System.Text.Json;

namespace Exchange.Node.Cli;

/// <summary>A listing as plain text. Nothing is wrapped or cut, so that ids can be copied and lines searched.</summary>
internal static class JsonTable
{
    /// <param name="shown">The keys of a list's objects that get a column; without any, all.</param>
    public static IEnumerable<string> Lines(JsonElement answer, string[] shown) => answer.ValueKind == JsonValueKind.Array
        ? Table([.. answer.EnumerateArray()], shown)
        : answer.EnumerateObject().SelectMany(field => field.Value.ValueKind == JsonValueKind.Array
            ? Lines(field.Value, []).Select(line => $"  {line}").Prepend($"{field.Name}:")
            : [$"{field.Name}: {Text(field.Value)}"]);

    private static IEnumerable<string> Table(JsonElement[] items, string[] shown)
    {
        if (items.Length == 0)
            return ["None."];
        string[] keys = shown.Length > 0 ? shown : [.. items[0].EnumerateObject().Select(field => field.Name)];
        string[][] rows = [keys, .. items.Select(item => keys.Select(key => Text(item.GetProperty(key))).ToArray())];
        int[] widths = [.. keys.Select((_, column) => rows.Max(row => row[column].Length))];
        return rows.Select(row => string.Join("  ", row.Zip(widths, (cell, width) => cell.PadRight(width))).TrimEnd());
    }

    private static string Text(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Null => "-",
        JsonValueKind.True => "on",
        JsonValueKind.False => "off",
        _ => Printable.Of(value.ToString()),
    };
}
