namespace Exchange.Tests.Support;

/// <summary>Requests for ALPHp, with the fields that a test does not care about filled in.</summary>
internal static class FixText
{
    /// <summary>The header fields of a message that is sent again.</summary>
    public const string Repeat = "43=Y|122=20200101-00:00:00";

    private const string Usual = "55=ALPHp|54=1|60=20260302-09:00:00";

    public static string Buy(string fields) => Over($"35=D|{Usual}|40=2", fields);

    public static string Sell(string fields) => Over(Buy("54=2"), fields);

    public static string Replace(string fields) => Over($"35=G|{Usual}|40=2", fields);

    public static string Cancel(string fields) => Over($"35=F|{Usual}", fields);

    /// <summary>A field that is among the usual ones takes its place, or without a value removes it. The rest follow as they are.</summary>
    public static string Over(string usual, string fields)
    {
        var merged = usual.Split('|').ToList();
        string[] tags = [.. merged.Select(field => field.Split('=')[0])];
        foreach (string field in fields.Split('|', StringSplitOptions.RemoveEmptyEntries))
        {
            if (Array.IndexOf(tags, field.Split('=')[0]) is >= 0 and var at)
                merged[at] = field.EndsWith('=') ? null : field;
            else
                merged.Add(field);
        }
        return string.Join('|', merged.OfType<string>());
    }
}
