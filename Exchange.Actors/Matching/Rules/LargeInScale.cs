namespace Exchange.Actors.Matching;

/// <summary>The thresholds of §5.6, from RTS 1, Annex II, Table 1.</summary>
internal static class LargeInScale
{
    private static readonly (long FromAdt, long Threshold)[] Bands =
    [
        (0, 15_000), (50_000, 30_000), (100_000, 60_000), (500_000, 100_000), (1_000_000, 200_000),
        (5_000_000, 300_000), (25_000_000, 400_000), (50_000_000, 500_000), (100_000_000, 650_000),
    ];

    /// <summary>A share of unknown turnover gets the highest threshold, so that the waiver is never used wrongly.</summary>
    public static Euros Threshold(InstrumentType type, Euros? adt) => Euros.Whole(
        type == InstrumentType.Etf ? 1_000_000 : Bands.Last(band => adt is not { } known || known.Raw >= Euros.Whole(band.FromAdt).Raw).Threshold);
}
