namespace Exchange.Node.VenueFiles.Import;

/// <summary>Holds a publisher's rows to the rules of instruments.csv. Only a security that cannot be identified, or is not for trading, is left out.</summary>
internal static class SecurityChecks
{
    /// <summary>The securities to take, in standard form.</summary>
    public static List<Security> Sift(IEnumerable<Security> securities, ImportReport report)
    {
        var sound = new List<Security>();
        var lines = new Dictionary<(string, string, string), int>();
        foreach (var given in securities)
        {
            var security = Standard(given);
            var listing = (security.Isin, security.Currency, security.Mic);
            string? cause = security.Excluded ?? (lines.TryAdd(listing, security.Line) ? null : $"line {lines[listing]} has the same ISIN, currency and market");
            if (cause is null)
                sound.Add(security);
            else
                report.Skipped.Add(new SkippedRow(given.Line, given.Symbol, cause));
        }
        return sound;
    }

    private static Security Standard(Security given)
    {
        var faults = new Faults();
        var row = new CsvRow(
            [
                new("umtf", given.Symbol), new("isin", given.Isin), new("currency", given.Currency), new("mic", given.Mic),
                new("description", given.Description.ReplaceLineEndings(" ").Replace('\t', ' ')), new("ric", given.Ric), new("lei", given.Lei),
            ],
            default,
            faults);
        row.Require(["umtf", "isin", "currency"]);
        var (symbol, isin, currency) = (row.Ascii("umtf", InstrumentRow.MaxUmtfLength), row.Isin("isin"), row.Currency("currency"));
        row.Lei("lei");
        if (symbol is null || isin is null || currency is null || !row.IsSound)
            return given with { Excluded = given.Excluded ?? string.Join("; ", faults.All.Select(fault => $"{fault.Place.Column}: {fault.Cause}")) };

        string? mic = row.Mic("mic"), ric = row.Ascii("ric", InstrumentRow.MaxRicLength);
        if (mic is null)
            given.Defaults.Add($"the market '{Printable.Short(given.Mic)}' is not a MIC, so it is {Instrument.NoMarket}");
        if (row.IsRefused("ric"))
            given.Defaults.Add($"the RIC is not up to {InstrumentRow.MaxRicLength} printable ASCII characters, so it is left out");
        return given with
        {
            Symbol = symbol,
            Isin = isin,
            Currency = currency,
            Mic = mic ?? Instrument.NoMarket,
            Description = row.Text("description") ?? "",
            Ric = ric ?? "",
            ReferencePrice = PriceOf(given),

            // The turnover is rounded down, so that it stays in its large-in-scale band.
            Adt = given.Adt is { } adt ? decimal.Round(adt, 2, MidpointRounding.ToZero) : null,
        };
    }

    private static decimal? PriceOf(Security given)
    {
        decimal price = decimal.Round(given.ReferencePrice ?? 0, Price.Decimals, MidpointRounding.AwayFromZero);
        if (price == 0 || price > Price.Max.ToDecimal())
            return null;
        if (price != given.ReferencePrice)
            given.Defaults.Add($"the reference price is rounded to {Price.Decimals} decimals");
        return price;
    }
}
