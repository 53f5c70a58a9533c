namespace Exchange.Node.VenueFiles.Import;

/// <summary>Deutsche Börse's list of all instruments tradable on Xetra.</summary>
internal static class XetraFile
{
    private const int MaxBands = 20;

    public static readonly Layout Layout = new(
        "Xetra's list of tradable instruments",
        Required: ["instrument", "isin", "mnemonic", "mic_code"],
        Optional: ["instrument_status", "instrument_type", "unit_of_quotation", "currency", "settlement_currency", "lei"])
    {
        Signature = columns => columns.Contains("mnemonic"),
        Pattern = column => column.StartsWith("tick_size_", StringComparison.Ordinal) || column.StartsWith("upper_price_limit_", StringComparison.Ordinal),
    };

    // The mnemonic, currency and ticks are those of the Xetra line, so Xetra is its market even where the issuer's home is another.
    public static Security Read(CsvRow row)
    {
        bool hasCurrency = row["currency"].Length > 0;
        string symbol = row["mnemonic"].Length == 0 ? "" : $"{string.Concat(row["mnemonic"].Take(InstrumentRow.MaxUmtfLength - 1))}d";
        return new Security(
            row.Place.Line, symbol, row["instrument"], row["isin"], row[hasCurrency ? "currency" : "settlement_currency"], row["mic_code"],
            row["instrument_type"], row["tick_size_band"])
        {
            Ladder = [.. Ladder(row)],
            Lei = row["lei"],
            Excluded = Differs(row["instrument_status"], "active") ? $"its status is '{Printable.Short(row["instrument_status"])}'"
                : row["unit_of_quotation"].StartsWith("percent", StringComparison.OrdinalIgnoreCase) ? "it is quoted in per cent, as a bond is"
                : null,
            Defaults = hasCurrency ? [] : ["no trading currency is given, so the settlement currency stands for it"],
        };
    }

    private static bool Differs(string text, string usual) => text.Length > 0 && !text.Equals(usual, StringComparison.OrdinalIgnoreCase);

    // A band starts at the upper limit of the one before. The first limit is headed "Max"; the last stands for no limit.
    private static IEnumerable<(decimal From, decimal Tick)> Ladder(CsvRow row)
    {
        for (int band = 1; band <= MaxBands; band++)
        {
            if (row.Amount($"tick_size_{band}") is not { } tick)
                continue;
            string limit = band == 2 && row["upper_price_limit_1"].Length == 0 ? "upper_price_limit_max" : $"upper_price_limit_{band - 1}";
            if (band > 1)
                row.Require([limit]);
            yield return (band == 1 ? 0 : row.Amount(limit) ?? 0, tick);
        }
    }
}
