using System.Globalization;
using System.IO.Compression;
using Exchange.Actors.Journal;
using Exchange.Node.Audit;
using Microsoft.Data.Sqlite;
using static Exchange.Tests.Support.FixText;
using static Exchange.Tests.Support.VenueSteps;

namespace Exchange.Tests.Journal;

/// <summary>
/// Each zip in tests/journals holds a venue's files, its journal with snapshots as a crash left it, and what member A had been told.
/// A sample is never changed once it is released. EXCHANGE_WRITE_SAMPLE=NAME writes a new one.
/// </summary>
public sealed class SampleJournalTests
{
    private const string Told = "told.txt";

    private static readonly string Journal = Path.Combine("data-0", Database.FileName);

    public static TheoryData<string> Samples => [.. Directory.GetFiles(Repo.PathOf("tests", "journals"), "*.zip").Select(Path.GetFileName)];

    [Theory]
    [MemberData(nameof(Samples))]
    public async Task A_stored_sample_opens_whole_from_its_snapshots_and_from_its_rows_alone(string sample)
    {
        await OpenAsync(Repo.PathOf("tests", "journals", sample), withSnapshots: true);
        await OpenAsync(Repo.PathOf("tests", "journals", sample), withSnapshots: false);
    }

    [Fact]
    public async Task So_does_one_that_this_version_writes()
    {
        using var folder = new TempFolder();
        string sample = Environment.GetEnvironmentVariable("EXCHANGE_WRITE_SAMPLE") is { Length: > 0 } name ? Repo.PathOf("tests", "journals", $"{name}.zip") : folder["sample.zip"];
        await WriteAsync(sample);
        await OpenAsync(sample, withSnapshots: true);
    }

    private static async Task OpenAsync(string sample, bool withSnapshots)
    {
        await using var venue = new TestVenue();
        await ZipFile.ExtractToDirectoryAsync(sample, venue.Files.Path, overwriteFiles: true);
        using (var connection = new SqliteConnection($"Data Source={venue.Files[Journal]};Pooling=false"))
        {
            connection.Open();
            using var snapshots = connection.Command(withSnapshots ? "UPDATE snapshot SET created = created" : "DELETE FROM snapshot");
            Assert.InRange(snapshots.ExecuteNonQuery(), 10, int.MaxValue);
        }

        venue.Clock.MoveTo(At("03-03 10:01"));
        await venue.StartAsync();
        Assert.Equal(["Buy 100+1800 @ 9.99", "Buy 50 @ 9.99"], await venue.BookAsync());

        // A's sequence numbers carry on, and a resend gives the same reports.
        string[] told = await File.ReadAllLinesAsync(venue.Files[Told]);
        var a = venue.Connect("A-FIX");
        a.Next = long.Parse(told[0], CultureInfo.InvariantCulture);
        await a.AskAsync(a.Logon(), "35=A");
        a.Send($"35=2|7=2|16={told.Length}");
        foreach (string report in told[1..])
            Assert.Equal(report, (await a.ReceiveAsync()).Content);

        // The kill, the halt, the used ClOrdIDs, the review and the orders of every book are all still there.
        await venue.Connect("C-FIX").LogOnAgainAsync("35=5|58=the member has been killed");
        await a.AskAsync(Buy("11=halted|55=GAMMd|38=1|44=100"), "150=8|58=halted*");
        await a.AskAsync(Buy("11=aod|38=1|44=10"), "150=8|58=duplicate*");
        await a.AskAsync(Cancel("11=x1|41=aod"), "150=4|14=40");
        await a.AskAsync(Cancel("11=x2|41=mac"), "150=4");
        await venue.DoAsync(new ReviewTrade(TradeOf(a.Received.Last(report => report[150] == "1")), ReviewStep.Uphold));
        await a.ExpectAsync("35=B|148=* stands");
        await venue.SettleAsync();
        using var journal = venue.Node.Host.Database.Connect();
        Assert.Empty(JournalAudit.Run(journal, atRest: true).Findings);
    }

    private static async Task WriteAsync(string sample)
    {
        await using var venue = await new TestVenue { Config = "exchange.snapshot-after = 1b" }.StartAsync();
        RawFix a = await venue.LogOnAsync("A-FIX"), b = await venue.LogOnAsync("B-FIX");
        await a.AskAsync(Buy("11=iceberg|38=2000|44=9.99|111=100|59=6|432=20260306"), "150=0");
        await b.AskAsync(Sell("11=b1|38=100|44=9.99"), "150=0", "150=2");
        await venue.DoAsync(new ReviewTrade(TradeOf(b.Received[^1]), ReviewStep.Break));
        await a.AskAsync(Buy("11=mac|38=100|40=5"), "150=1", "150=D", "35=B", "20=1", "35=B", "150=0");
        await b.AskAsync(Sell("11=mac|38=60|40=5"), "35=B", "20=1", "35=B", "150=0");
        await a.AskAsync("35=AE|571=x|828=6|829=2|55=ALPHp|31=10|32=5|75=20260302|60=20260302-09:00:00", "35=AR|150=F");
        await venue.GoToAsync("03-02 17:35");
        await venue.FeedAsync(new PrimaryUpdate(Alpha, Close: Px("10.01")));
        await venue.GoToAsync("03-03 10:00");

        (a, b) = (await venue.LogOnAsync("A-FIX"), await venue.LogOnAsync("B-FIX"));
        await venue.QuoteAsync("9.95", "10.05");
        await a.AskAsync(Buy("11=day|38=80|44=9.99"), "150=0");
        await a.AskAsync(Replace("11=less|41=day|38=50|44=9.99"), "150=5");
        await a.AskAsync(Buy("11=mac|38=100|40=5"), "150=0");
        await a.AskAsync(Buy("11=aod|38=100|44=10|27010=3"), "150=0");
        await b.AskAsync(Sell("11=aod|38=40|44=10|27010=3"), "150=0");
        await venue.GoToAsync("03-03 10:00:01");
        await venue.DoAsync(new ReviewTrade(TradeOf(await a.ExpectAsync("150=1|30=AQXA")), ReviewStep.Open));
        await a.ExpectAsync("35=B");
        await (await venue.Atp("B-ATP").LogInAsync()).AskAsync("add security=5 price=570", "added status=0x40");
        await venue.DoAsync(new SetBar("C", IsSession: false, Bar.Killed));
        await venue.DoAsync(new SetStatus(Scope.Instrument, "GAMMd", TradingStatus.Halted));
        await venue.SettleAsync();

        using var copy = TempFolder.WithTestVenue();
        Directory.CreateDirectory(copy["data-0"]);
        using (var connection = venue.Node.Host.Database.Connect())
        using (var vacuum = connection.Command("VACUUM INTO @file", ("file", copy[Journal])))
            vacuum.ExecuteNonQuery();
        await File.WriteAllLinesAsync(copy[Told], a.Received.Skip(1).Select(report => report.Content).Prepend($"{a.Next}"));
        await ZipFile.CreateFromDirectoryAsync(copy.Path, sample);
    }
}
