using static Exchange.Tests.Support.FixText;

namespace Exchange.Tests.VenueFiles.Import;

/// <summary>The publishers' own files, which are not in the repository.</summary>
public sealed class PublishedFileTests : ImportTest
{
    [SkippableFact]
    public async Task A_venue_imported_from_Cboe_and_the_ECB_starts_and_trades()
    {
        string[] files = [Repo.Shared("refdata", "cboe-cxe-symbols-2015-12-21.csv"), Repo.Shared("refdata", "ecb-eurofxref-2026-02-06.csv")];
        await using var venue = new TestNode();
        File.Delete(venue.Files["instruments.csv"]);
        File.Delete(venue.Files["fx.csv"]);
        foreach (string file in files)
            Assert.Equal(0, (await ExchangeCli.RunAsync("import", file, "--venue", venue.Files.Path)).Exit);

        await venue.StartAsync();
        var (a, b) = (await venue.LogOnAsync("A-FIX"), await venue.LogOnAsync("B-FIX"));
        var vodafone = await venue.InstrumentAsync("VODl");
        await b.AskAsync(Sell("11=b|55=VODl|38=1000|44=212"), "150=0");
        await a.AskAsync(Buy("11=a|55=VODl|38=1000|44=212"), "150=0", "150=2|31=212|32=1000");

        await b.ExpectAsync("150=2|31=212|32=1000");
        Assert.Equal(("GB00BH4HKS39", "GBX", "XLON", "211.75"), (vodafone.Isin, vodafone.Currency, vodafone.Mic, $"{vodafone.ReferencePrice}"));
    }

    [SkippableFact]
    public async Task Every_row_is_taken_or_accounted_for_and_the_lists_merge()
    {
        await ExchangeCli.RunAsync("init", "--venue", Folder);
        (string File, int Added, int Updated, int Skipped)[] imports =
        [
            ("ecb-eurofxref-hist-excerpt.csv", 26, 3, 12),
            ("cboe-cxe-symbols-2015-12-21.csv", 173, 0, 7),
            ("cboe-bxe-symbols-2018-06-16.csv", 4, 1, 0),
            ("xetra-t7-instruments-2019-04-18.csv", 79, 1, 0),
        ];
        foreach (var import in imports)
        {
            var report = await ImportFileAsync(Repo.Shared("refdata", import.File));
            int Count(string key) => report.GetProperty(key).GetArrayLength();

            Assert.Equal(import, (import.File, Count("added"), Count("updated"), Count("skipped")));
            Assert.Equal("", Names(report, "missing"));
            Assert.Equal("", Names(await ImportFileAsync(Repo.Shared("refdata", import.File)), "written"));
        }
    }

    [SkippableFact]
    public async Task Each_of_Xetras_ladders_is_a_built_in_table()
    {
        await ImportFileAsync(Repo.Shared("refdata", "xetra-t7-instruments-2019-04-18.csv"));

        Assert.Equal(
            ["ADNT_0_10 10", "ADNT_10_80 10", "ADNT_2000_9000 10", "ADNT_600_2000 11", "ADNT_80_600 10", "ADNT_9000+ 14", "LQB10 6", "LQB7 6", "LQB8 3"],
            Understood.Instruments.CountBy(each => each.Ticks.Name).Select(table => $"{table.Key} {table.Value}").Order(StringComparer.Ordinal));
    }
}
