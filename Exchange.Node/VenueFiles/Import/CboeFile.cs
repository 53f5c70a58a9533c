namespace Exchange.Node.VenueFiles.Import;

/// <summary>Cboe Europe's symbol files, from before and after MiFID II.</summary>
internal static class CboeFile
{
    public static readonly Layout Layout = new(
        "a Cboe Europe symbol file",
        Required: ["bats_name", "isin", "currency", "mic"],
        Optional: ["company_name", "live", "tick_type", "reference_price", "asset_class", "reference_adt_eur", "reuters_ric_primary", "lei"])
    {
        Signature = columns => columns.Contains("bats_name"),
    };

    private static readonly (string, bool)[] Flags =
        [("t", true), ("f", false), ("true", true), ("false", false), ("y", true), ("n", false), ("yes", true), ("no", false), ("1", true), ("0", false)];

    public static Security Read(CsvRow row) =>
        new(row.Place.Line, row["bats_name"], row["company_name"], row["isin"], row["currency"], row["mic"], row["asset_class"], row["tick_type"])
        {
            ReferencePrice = row.Amount("reference_price"),
            Adt = row.Amount("reference_adt_eur"),
            Ric = row["reuters_ric_primary"],
            Lei = row["lei"],
            Excluded = row.Choice("live", Flags, "t or f") == false ? "it is not live" : null,
        };
}
