using System.Collections.Frozen;

namespace Exchange.Actors.Matching;

/// <summary>The 26 built-in tick tables.</summary>
internal static class TickTables
{
    private static readonly (long FromAdnt, string Name)[] EsmaBands =
    [
        (0, "ADNT_0_10"), (10, "ADNT_10_80"), (80, "ADNT_80_600"),
        (600, "ADNT_600_2000"), (2000, "ADNT_2000_9000"), (9000, "ADNT_9000+"),
    ];

    public static IReadOnlyList<TickTable> All { get; } =
    [
        .. EsmaBands.Select((band, i) => Ladder(band.Name, liquidityBand: i + 1)),
        Table("LQB0", "0:0.001"),
        .. Enumerable.Range(1, 10).Select(band => Ladder($"LQB{band}", band)),
        Table("FESE1", "0:0.0001 1:0.0005 5:0.001 10:0.005 50:0.01 100:0.05 500:0.1 1000:0.5 5000:1 10000:5"),
        Table("FESE2", "0:0.0001 0.5:0.0005 1:0.001 5:0.005 10:0.01 50:0.05 100:0.1 500:0.5 1000:1 5000:5 10000:10"),
        Table("FESE4", "0:0.001 10:0.005 50:0.01 100:0.05"),
        Table("LEGACY_SWEDEN", "0.005:0.005 15:0.01 100:0.05 500:0.25 5000:0.5") with { Highest = Price.Parse("99999.5") },
        Table("LEGACY_EURONEXT_FINLAND", "0.001:0.001 10:0.005"),
        Table("LEGACY_SWISS", "0.005:0.005 100:0.01 250:0.025 500:0.05 1000:0.1 5000:0.5"),
        Table("LEGACY_ITALY", "0.0001:0.0001 0.25:0.0005 1:0.001 2:0.0025 5:0.005 10:0.01"),
        Table("LEGACY_UK", "0.01:0.01 10:0.25 500:0.5 1000:1"),
        Table("LEGACY_IRELAND", "0.001:0.001"),
    ];

    private static readonly FrozenDictionary<string, TickTable> ByName = All.ToFrozenDictionary(table => table.Name, StringComparer.OrdinalIgnoreCase);

    public static TickTable? Find(string name) => ByName.GetValueOrDefault(name);

    /// <summary>
    /// The table of an instrument that names none (RTS 11, Art. 2): the most liquid band for an ETF,
    /// and otherwise the band of its average daily number of transactions, if that is known.
    /// </summary>
    public static TickTable? Assign(InstrumentType type, decimal? adnt) =>
        type == InstrumentType.Etf ? ByName[EsmaBands[^1].Name]
        : adnt >= 0 ? ByName[EsmaBands.Last(band => band.FromAdnt <= adnt).Name]
        : null;

    // Prices and ticks both climb the series 1, 2, 5, 10. The first band starts at a tick of 0.0005,
    // and each more liquid one is a step finer, down to 0.0001.
    private static TickTable Ladder(string name, int liquidityBand)
    {
        const int Ranges = 19, StepOfOneTenth = 9, FirstTickStep = 2;
        var bands = Enumerable.Range(0, Ranges).Select(range => new TickBand(
            range == 0 ? default : Series(StepOfOneTenth + range - 1),
            Series(Math.Max(0, FirstTickStep + range - (liquidityBand - 1)))));
        return new TickTable(name, [.. bands], Price.Max);
    }

    private static Price Series(int step) => step < 3 ? new Price(step switch { 0 => 10, 1 => 20, _ => 50 }) : new Price(Series(step - 3).Raw * 10);

    private static TickTable Table(string name, string fromAndTick)
    {
        var bands = fromAndTick.Split(' ').Select(band => band.Split(':'))
            .Select(band => new TickBand(band[0] == "0" ? default : Price.Parse(band[0]), Price.Parse(band[1])));
        return new TickTable(name, [.. bands], Price.Max);
    }
}
