using System.Globalization;
using Exchange.Actors.Matching;

namespace Exchange.Tests.Actors.Matching;

[Trait(Tier.Name, Tier.Fast)]
public class TickTableTests
{
    private static readonly string[] SpotPrices = ["0.07", "3.3", "64", "777", "23456"];

    /// <summary>Each table's tick at the spot prices.</summary>
    public static TheoryData<string, string> Spots { get; } = new()
    {
        { "ADNT_0_10", "0.0005 0.02 0.5 5 200" },
        { "ADNT_10_80", "0.0002 0.01 0.2 2 100" },
        { "ADNT_80_600", "0.0001 0.005 0.1 1 50" },
        { "ADNT_600_2000", "0.0001 0.002 0.05 0.5 20" },
        { "ADNT_2000_9000", "0.0001 0.001 0.02 0.2 10" },
        { "ADNT_9000+", "0.0001 0.0005 0.01 0.1 5" },
        { "LQB0", "0.001 0.001 0.001 0.001 0.001" },
        { "LQB1", "0.0005 0.02 0.5 5 200" },
        { "LQB2", "0.0002 0.01 0.2 2 100" },
        { "LQB3", "0.0001 0.005 0.1 1 50" },
        { "LQB4", "0.0001 0.002 0.05 0.5 20" },
        { "LQB5", "0.0001 0.001 0.02 0.2 10" },
        { "LQB6", "0.0001 0.0005 0.01 0.1 5" },
        { "LQB7", "0.0001 0.0002 0.005 0.05 2" },
        { "LQB8", "0.0001 0.0001 0.002 0.02 1" },
        { "LQB9", "0.0001 0.0001 0.001 0.01 0.5" },
        { "LQB10", "0.0001 0.0001 0.0005 0.005 0.2" },
        { "FESE1", "0.0001 0.0005 0.01 0.1 5" },
        { "FESE2", "0.0001 0.001 0.05 0.5 10" },
        { "FESE4", "0.001 0.001 0.01 0.05 0.05" },
        { "LEGACY_SWEDEN", "0.005 0.005 0.01 0.25 0.5" },
        { "LEGACY_EURONEXT_FINLAND", "0.001 0.001 0.005 0.005 0.005" },
        { "LEGACY_SWISS", "0.005 0.005 0.005 0.05 0.5" },
        { "LEGACY_ITALY", "0.0001 0.0025 0.01 0.01 0.01" },
        { "LEGACY_UK", "0.01 0.01 0.25 0.5 1" },
        { "LEGACY_IRELAND", "0.001 0.001 0.001 0.001 0.001" },
    };

    [Theory, MemberData(nameof(Spots))]
    public void Each_table_has_its_ticks(string name, string ticks)
    {
        var table = TickTables.Find(name);

        Assert.Equal(ticks, string.Join(' ', SpotPrices.Select(price => table.Bands[table.BandOf(Price.Parse(price))].Tick)));
    }

    [Fact]
    public void There_are_26_tables_and_no_others()
    {
        Assert.Equal(26, TickTables.All.Count);
        Assert.Equal(Spots.Select(row => (string)row[0]), TickTables.All.Select(table => table.Name));
        Assert.Null(TickTables.Find("FESE3"));
    }

    [Theory]
    [InlineData("ADNT_80_600", "49.95", true)]
    [InlineData("ADNT_80_600", "50", true)]
    [InlineData("ADNT_80_600", "50.05", false)]
    [InlineData("LEGACY_UK", "0.005", false)]
    [InlineData("LEGACY_SWEDEN", "99999.5", true)]
    [InlineData("LEGACY_SWEDEN", "100000", false)]
    public void A_price_is_a_multiple_of_its_own_bands_tick_and_inside_the_table(string name, string price, bool allowed) =>
        Assert.Equal(allowed, TickTables.Find(name).Allows(Price.Parse(price)));

    [Theory]
    [InlineData("0", "ADNT_0_10")]
    [InlineData("9.99", "ADNT_0_10")]
    [InlineData("10", "ADNT_10_80")]
    [InlineData("79.99", "ADNT_10_80")]
    [InlineData("80", "ADNT_80_600")]
    [InlineData("599.99", "ADNT_80_600")]
    [InlineData("600", "ADNT_600_2000")]
    [InlineData("1999.99", "ADNT_600_2000")]
    [InlineData("2000", "ADNT_2000_9000")]
    [InlineData("8999.99", "ADNT_2000_9000")]
    [InlineData("9000", "ADNT_9000+")]
    [InlineData("-1", null)]
    [InlineData(null, null)]
    public void A_share_gets_the_band_of_its_daily_transactions_and_an_ETF_always_the_finest(string transactions, string band)
    {
        decimal? adnt = transactions is null ? null : decimal.Parse(transactions, CultureInfo.InvariantCulture);

        Assert.Equal(band, TickTables.Assign(InstrumentType.Share, adnt)?.Name);
        Assert.Equal("ADNT_9000+", TickTables.Assign(InstrumentType.Etf, adnt).Name);
    }

    [Fact]
    public void Rounding_finds_the_same_prices_as_trying_them_all()
    {
        // Operators' tables may have bands that start off their tick, or that hold no valid price at all.
        var random = new Random(1);
        for (int round = 0; round < 300; round++)
        {
            TickBand[] bands =
            [
                .. Enumerable.Range(0, random.Next(1, 6)).Select(_ => random.Next(80)).Distinct().Order()
                    .Select(from => new TickBand(new Price(from), new Price(random.Next(1, 25)))),
            ];
            var table = new TickTable("made up", bands, new Price(bands[^1].From.Raw + random.Next(40)));
            var checks = new EntryChecks(new BookRules(table, Percent.Hundred, Percent.Hundred, FxRate.Euro), new Price(100));
            Price[] prices = [.. Enumerable.Range(1, 130).Select(raw => new Price(raw))];
            Price?[] valid = [.. prices.Where(price => price <= table.Highest && bands.Any(band => band.From <= price)
                && price.Raw % bands.Last(band => band.From <= price).Tick.Raw == 0)];
            random.Shuffle(prices);
            foreach (var price in prices)
            {
                Assert.Equal(valid.Contains(price), table.Allows(price));
                Assert.Equal(valid.Contains(price), checks.Limits(price, new Quantity(1), default) != RejectReason.Tick);
                Assert.Equal(valid.LastOrDefault(other => other <= price)?.Raw, table.RoundDown(price)?.Raw);
                Assert.Equal(valid.FirstOrDefault(other => other >= price)?.Raw, table.RoundUp(price)?.Raw);
            }
        }
    }
}
