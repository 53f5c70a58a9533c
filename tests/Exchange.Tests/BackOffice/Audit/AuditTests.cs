using System.Security.Cryptography;
using System.Text.Json.Nodes;
using Exchange.Actors.Journal;
using Exchange.Node.BackOffice.Audit;
using static Exchange.Tests.Support.FixText;

namespace Exchange.Tests.BackOffice.Audit;

[CollectionDefinition(nameof(BusyDays))]
public sealed class SharedBusyDays : ICollectionFixture<BusyDays>;

[Collection(nameof(BusyDays))]
public sealed class AuditTests(BusyDays days)
{
    [Fact]
    public void Two_busy_days_are_sound()
    {
        using var journal = new Doctor(days.Data.Path);
        var report = journal.Audit(atRest: true);

        Assert.Empty(report.Findings);
        string[] books = ["continuous-1", "aod-1", "mac-1", "capture-1"];
        var trades = books.SelectMany(journal.All<Traded>).ToArray();
        Assert.Equal(
            [TradeKind.Lit, TradeKind.Hidden, TradeKind.Auction, TradeKind.Closing, TradeKind.LargeInScale],
            trades.Select(trade => trade.Kind).Distinct().Order());
        Assert.Equal(
            (trades.Length, 2, 4, 1, 0),
            (report.Counts.Trades, report.Counts.BrokenTrades, report.Counts.Actions, report.Counts.OpenOrders, report.Counts.UncheckedReports));
        Assert.Equal(2, journal.All<Amended>("mac-1").Length);
        Assert.Single(journal.All<Renumbered>("continuous-1"));
    }

    [Fact]
    public async Task A_journal_is_sound_at_every_moment_under_load()
    {
        const int Rounds = 20, Orders = 50;
        await using var venue = await new TestNode().StartAsync();
        RawFix[] members = [await venue.LogOnAsync("A-FIX"), await venue.LogOnAsync("B-FIX")];
        var load = Task.WhenAll(members.Select((member, side) => Task.Run(async () =>
        {
            for (int round = 0; round < Rounds; round++)
            {
                member.Send(Enumerable.Range(round * Orders, Orders).Select(id => Buy($"11={id}|54={side + 1}|38=10|44=10")));
                while ((await member.ReceiveAsync())[11] != $"{(round + 1) * Orders - 1}")
                    Assert.Equal("8", member.Received[^1][35]);
            }
        })));

        do
            Assert.Empty((await Task.Run(() => Journals.Audit(venue.Files["data-0"]))).Findings);
        while (!load.IsCompleted);
        await load;
        await venue.SettleAsync();
        var report = Journals.Audit(venue.Files["data-0"], atRest: true);
        Assert.Empty(report.Findings);

        // Two acknowledgements, two fills and A's drop copy.
        Assert.Equal((Rounds * Orders, 5 * Rounds * Orders), (report.Counts.Trades, report.Counts.Reports));
    }

    [Fact]
    public async Task The_command_leaves_a_stopped_nodes_folder_as_it_was()
    {
        using var parent = new TempFolder();
        string folder = Directory.CreateDirectory(parent["odd ?#%; é"]).FullName;
        File.Copy(days.Data[Database.FileName], Path.Combine(folder, Database.FileName));
        string[] Contents() => [.. Directory.GetFiles(folder).Select(file => $"{file} {Convert.ToHexString(SHA256.HashData(File.ReadAllBytes(file)))}")];
        string[] before = Contents();

        var (exit, output, error) = await ExchangeCli.RunAsync("audit", "--data", folder, "--at-rest");

        Assert.Equal((0, ""), (exit, error));
        Assert.EndsWith("The journal is sound.", output.TrimEnd());
        Assert.Equal(before, Contents());
    }

    [Fact]
    public async Task The_command_prints_some_findings_and_counts_all()
    {
        using var journal = new Doctor(days.Data.Path);
        journal.Run("UPDATE journal SET message = x'00'");

        var (exit, output, _) = await ExchangeCli.RunAsync("audit", "--data", journal.Folder, "--json");
        var report = JsonNode.Parse(output);
        Assert.Equal((1, false, AuditReport.MostKeptForEachCheck), (exit, (bool)report["sound"], report["findings"].AsArray().Count));
        Assert.Equal((long)report["counts"]["rows"], (long)report["found"]["rows"]);
        Assert.StartsWith("rows: aod-1 row 1: the row cannot be read: it is cut short", (await ExchangeCli.RunAsync("audit", "--data", journal.Folder)).Output);
    }

    [Fact]
    public async Task Bad_usage_and_an_unreadable_journal_are_told_apart_from_findings()
    {
        using var empty = new TempFolder();
        using var junk = new TempFolder();
        junk.Write(Database.FileName, new string('x', 4096));
        (string[] Arguments, string Cause)[] cases =
        [
            ([], "Give either"),
            (["--data", empty.Path, "--db", "Host=localhost"], "Give either"),
            (["--data", empty.Path], "there is no"),
            (["--data", junk.Path], "not a database"),
            (["--db", "secret"], "--db must be"),
        ];
        foreach (var (arguments, cause) in cases)
        {
            var (exit, output, error) = await ExchangeCli.RunAsync(["audit", .. arguments]);
            Assert.Equal((2, ""), (exit, output));
            Assert.Contains(cause, error);
        }
        Assert.Empty(Directory.GetFileSystemEntries(empty.Path));
    }
}
