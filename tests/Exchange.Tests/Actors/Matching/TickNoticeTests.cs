using System.Text.RegularExpressions;
using Exchange.Actors.Matching;

namespace Exchange.Tests.Actors.Matching;

/// <summary>Compares every band of the built-in tables with the published notices, which are read where they lie.</summary>
[Trait(Tier.Name, Tier.Fast)]
public class TickNoticeTests
{
    private static readonly string[] Esma = ["ADNT_0_10", "ADNT_10_80", "ADNT_80_600", "ADNT_600_2000", "ADNT_2000_9000", "ADNT_9000+"];

    private static readonly string[] FeseAndLegacy =
        ["FESE1", "FESE2", "FESE4", "LEGACY_SWEDEN", "LEGACY_EURONEXT_FINLAND", "LEGACY_SWISS", "LEGACY_ITALY", "LEGACY_UK", "LEGACY_IRELAND"];

    [SkippableFact]
    public void Every_band_of_every_table_is_as_published()
    {
        TickTable[] published =
        [
            .. EsmaTables(Notice("ticks-aquis-esma.txt")),
            .. EsmaTables(Notice("ticks-nasdaq-nordic-notice.txt")),
            .. LiquidityBandTables(Notice("ticks-liquidity-bands-0-10.txt")),
            .. FeseAndLegacyTables(Notice("ticks-fese-and-legacy.txt")),
        ];

        Assert.Equal(TickTables.All.Select(table => table.Name), published.Select(table => table.Name).Distinct());
        Assert.All(published, table =>
        {
            Assert.Equal(table.Bands, TickTables.Find(table.Name).Bands);
            Assert.Equal(table.Highest, TickTables.Find(table.Name).Highest);
        });
    }

    private static string Notice(string name) => File.ReadAllText(Repo.Shared("rules", name)).ReplaceLineEndings("\n");

    private static Price Number(string text) => text is "0" or "-" ? default : Price.Parse(text);

    private static IEnumerable<TickTable> EsmaTables(string notice) => Columns(Esma, Regex.Matches(notice, @"(?m)^([\d.]+) ≤ price[^\t]*(?:\t([\d.]+))+"));

    private static IEnumerable<TickTable> LiquidityBandTables(string notice)
    {
        // The flat tick of band 0 is one merged cell, which stands on a line of its own inside the first row.
        var flat = Regex.Match(notice, @"(?m)^(\d\.\d+) *$");
        string grid = notice.Remove(flat.Index, flat.Length).Replace(".", "").Replace(',', '.');
        var rows = Regex.Matches(grid, @"(?m)^([\d.]+)<= Price(?: <[\d.]+)?(?:\s+([\d.]+)){10}");
        return Columns([.. Enumerable.Range(1, 10).Select(band => $"LQB{band}")], rows)
            .Prepend(new TickTable("LQB0", [new TickBand(default, Number(flat.Groups[1].Value))], Price.Max));
    }

    private static IEnumerable<TickTable> Columns(string[] names, MatchCollection rows) => names.Select((name, column) =>
        new TickTable(name, [.. rows.Select(row => new TickBand(Number(row.Groups[1].Value), Number(row.Groups[2].Captures[column].Value)))], Price.Max));

    private static IEnumerable<TickTable> FeseAndLegacyTables(string notice)
    {
        string[] sections = Regex.Split(notice.Replace(",", ""), @"Tick Size\t*\n")[1..];
        Assert.Equal(FeseAndLegacy.Length, sections.Length);
        return FeseAndLegacy.Zip(sections, (name, section) =>
        {
            var rows = Regex.Matches(section, @"(?m)(?:^|\t)(?<from>-|[\d.]+)\+?\t-\t(?:(?<to>[\d.]+)?\t)?(?<tick>[\d.]+)\t*$");
            var highest = rows[^1].Groups["to"] is { Success: true } to ? Number(to.Value) : Price.Max;
            return new TickTable(name, [.. rows.Select(row => new TickBand(Number(row.Groups["from"].Value), Number(row.Groups["tick"].Value)))], highest);
        });
    }
}
