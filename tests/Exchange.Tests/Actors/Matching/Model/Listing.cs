using Exchange.Actors.Matching;

namespace Exchange.Tests.Actors.Matching;

/// <summary>An instrument for random trading, priced where the rules have their edges.</summary>
/// <param name="Grid">How many prices orders choose from between the reference and the collar: few for long queues, many for many levels.</param>
/// <param name="Lot">Shares worth about EUR 2,000, so that orders fall on both sides of the smallest iceberg.</param>
/// <param name="Tables">One tick table for each day, in turn.</param>
internal sealed record Listing(string Currency, string Reference, int Collar, int Grid, uint Lot, uint? MaxQuantity, params string[] Tables)
{
    public static readonly Listing[] All =
    [
        new("EUR", "10", Collar: 4, Grid: 8, Lot: 200, MaxQuantity: null, "ADNT_600_2000", "ADNT_0_10", "FESE4", "ADNT_10_80"),
        new("GBX", "500", Collar: 2, Grid: 5, Lot: 340, MaxQuantity: 10_000, "ADNT_9000+", "LEGACY_UK", "ADNT_0_10"),
        new("EUR", "100", Collar: 10, Grid: 200, Lot: 20, MaxQuantity: 1_000, "LEGACY_IRELAND", "ADNT_80_600"),

        // Next to the top and the bottom of a table, where a carried order may have no price to go to.
        new("SEK", "99900", Collar: 1, Grid: 8, Lot: 1, MaxQuantity: null, "FESE2", "LEGACY_SWEDEN"),
        new("EUR", "0.0108", Collar: 40, Grid: 8, Lot: 200_000, MaxQuantity: null, "LQB10", "LEGACY_UK", "LQB1"),
    ];

    private static readonly CurrencyRate[] Rates = [new("GBP", new FxRate(850_000)), new("SEK", new FxRate(10_673_500))];

    public BookRules RulesOn(int day) => new(
        TickTables.Find(Tables[day % Tables.Length]),
        Percent.Whole(Collar),
        Percent.Whole(2 * Collar),
        CurrencyRate.Find(Rates, Currency).Value,
        MaxQuantity is { } shares ? new Quantity(shares) : null);
}
