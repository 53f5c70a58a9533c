namespace Exchange.Node.BackOffice.Reports;

/// <summary>The levy of the Panel on Takeovers and Mergers (§6), which each side of a qualifying trade pays.</summary>
internal static class PtmLevy
{
    private const decimal ThresholdInPounds = 10_000;

    private static readonly DateOnly Raised = new(2024, 12, 2);

    /// <summary>The levy in pounds, or null if it depends on a rate that the venue does not have.</summary>
    /// <param name="consideration">In the instrument's major currency.</param>
    public static decimal? On(Instrument instrument, decimal consideration, DateOnly day, Func<string, FxRate?> perEuro)
    {
        if (!(instrument.HasPtmLevy ?? IsBritishShare(instrument)))
            return 0;
        if (perEuro("GBP") is not { } pounds || perEuro(instrument.MajorCurrency()) is not { } own)
            return null;
        return consideration * pounds.ToDecimal() <= ThresholdInPounds * own.ToDecimal() ? 0 : day < Raised ? 1 : 1.5m;
    }

    // The ISIN's country stands in for the place of incorporation: the United Kingdom, Guernsey, Jersey or the Isle of
    // Man. It shows neither a preference share, which is exempt, nor the company behind a depositary receipt.
    private static bool IsBritishShare(Instrument instrument) => instrument.Type == InstrumentType.Share
        && instrument.Isin is ['G', 'B' or 'G', ..] or ['J', 'E', ..] or ['I', 'M', ..];
}
