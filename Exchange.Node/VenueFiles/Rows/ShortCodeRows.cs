namespace Exchange.Node.VenueFiles;

/// <summary>A member's short code file. Long codes are personal data, so no fault quotes a cell.</summary>
internal static class ShortCodeRows
{
    public const int MaxRows = 10_000;

    private const int MaxLongCodeLength = 50;

    private static readonly Layout Layout = new("file", Required: ["short_code", "type", "long_code", "valid_from"], Optional: ["valid_to"], HoldsSecrets: true);

    private static readonly (string, PartyQualifier)[] Kinds = [("LEI", PartyQualifier.Firm), ("PERSON", PartyQualifier.Person), ("ALGO", PartyQualifier.Algorithm)];

    /// <summary>The mappings, which are of no use if there are faults.</summary>
    public static (ShortCodeMapping[] Mappings, string[] Faults) Parse(string text)
    {
        // A misspelt valid_to that was only warned of would leave a code mapped for ever.
        var unknownColumns = new List<string>();
        var faults = new Faults(warning => unknownColumns.AddRange(warning.Split("not a known column") is [var place, _] ? [$"{place}not a known column"] : []));
        var file = CsvFile.Parse(text, Layout, faults);
        if (file.IsWhole && file.Rows.Count is 0 or > MaxRows)
            return ([], [$"{Layout.File}: it has {file.Rows.Count} rows, and an upload takes 1 to {MaxRows}"]);

        var read = file.Rows.Select(row => (Row: row, Mapping: Parse(row)!)).Where(each => each.Row.IsSound).ToList();
        foreach (var code in read.OrderBy(each => each.Mapping.From).GroupBy(each => each.Mapping.ShortCode))
        {
            foreach (var (earlier, later) in code.Zip(code.Skip(1), (a, b) => (A: a, B: b)).Where(pair => pair.A.Mapping.Covers(pair.B.Mapping.From)))
                later.Row.Fault("short_code", $"line {earlier.Row.Place.Line} maps it for some of the same dates");
        }
        return ([.. read.Select(each => each.Mapping)], [.. unknownColumns, .. faults.Lines]);
    }

    private static ShortCodeMapping? Parse(CsvRow row)
    {
        row.Conceal();
        row.Require(Layout.Required);
        long? code = row.Whole("short_code", ShortCodeMapping.FirstOwn, uint.MaxValue);
        var kind = row.Choice("type", Kinds);
        string? longCode = kind switch
        {
            PartyQualifier.Firm => row.Lei("long_code"),
            PartyQualifier.Person => row.Checked("long_code", capitals: true, objection: id =>
                id.Length is >= 3 and <= 35 && id[..2].All(char.IsAsciiLetter) && id.All(c => char.IsAsciiLetterOrDigit(c) || c is '#' or '+' or '-')
                    ? null
                    : "is not a national identifier: a country's two letters and up to 33 letters, digits, #, + or -"),
            _ => row.Ascii("long_code", MaxLongCodeLength),
        };
        var (from, to) = (row.Date("valid_from"), row.Date("valid_to"));
        if (to < from)
            row.Refuse("valid_to", "is before valid_from");
        return row.IsSound ? new ShortCodeMapping((uint)code!.Value, kind!.Value, longCode!, from!.Value, to) : null;
    }
}
