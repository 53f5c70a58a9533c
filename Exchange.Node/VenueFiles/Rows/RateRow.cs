namespace Exchange.Node.VenueFiles;

internal static class RateRow
{
    public static readonly Layout Layout = new("fx.csv", Required: ["currency", "per_euro"], Optional: []);

    /// <summary>The rate, or null after faults.</summary>
    public static CurrencyRate? Parse(CsvRow row)
    {
        row.Require(Layout.Required);
        string? currency = row.Currency("currency");
        if (currency == "EUR")
            row.Refuse("currency", "takes no rate, as all rates are for one euro; remove the row");
        if (currency == "GBX")
            row.Refuse("currency", "takes no rate of its own; give GBP in pounds per euro, and pence follow from it");
        var rate = row.Number<FxRate>("per_euro", 6, FxRate.TryParse, "a rate above 0 and up to 1000000, with at most six decimals");
        return row.IsSound ? new CurrencyRate(currency!, rate!.Value) : null;
    }
}
