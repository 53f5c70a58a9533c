using System.Globalization;
using Exchange.Actors.Journal;
using Exchange.Node.BackOffice.Audit;
using static Exchange.Tests.Support.FixText;
using static Exchange.Tests.Support.VenueSteps;

namespace Exchange.Tests.Actors.Journal;

/// <summary>Each zip in tests/journals is what <see cref="SampleWriter"/> wrote in some version. A sample is never changed once it is released.</summary>
public sealed class SampleJournalTests
{
    private static readonly string Folder = Repo.PathOf("tests", "journals");

    public static TheoryData<string> Samples => [.. Directory.GetFiles(Folder, "*.zip").Select(Path.GetFileName)];

    [SkippableTheory]
    [MemberData(nameof(Samples))]
    public Task A_stored_sample_opens_whole_from_its_snapshots_and_from_its_rows_alone(string sample) => OpenBothWaysAsync(Path.Combine(Folder, sample));

    [Fact]
    public async Task So_does_one_that_this_version_writes()
    {
        using var folder = new TempFolder();
        await SampleWriter.WriteAsync(folder["sample.zip"]);
        await OpenBothWaysAsync(folder["sample.zip"]);
    }

    [SkippableTheory]
    [InlineData("release-1-sqlite.zip")]
    [InlineData("release-1-postgresql.zip")]
    public async Task The_first_releases_samples_each_have_all_its_records_and_a_snapshot_of_each_kind_of_actor(string sample)
    {
        var (types, snapshots) = await SampleRecords.InAsync(Path.Combine(Folder, sample));

        // That release has 135 types of record, and never stores DrainNode.
        Assert.Equal(135 - 1, types.Count(Records.Types.Values.Contains));
        Assert.Equal(
            "aod capture continuous day feed instruments kills liquidity mac members operations primary records selftrades session",
            string.Join(' ', snapshots.Order(StringComparer.Ordinal)));
    }

    /// <summary>EXCHANGE_WRITE_SAMPLE=NAME adds a sample, if it opens and leaves no type out.</summary>
    [Fact]
    public async Task Every_record_type_in_the_schema_is_in_a_sample()
    {
        using var folder = new TempFolder();
        string name = Environment.GetEnvironmentVariable("EXCHANGE_WRITE_SAMPLE");
        string[] added = string.IsNullOrEmpty(name) ? [] : [folder[$"{name}.zip"]];
        foreach (string sample in added)
        {
            await SampleWriter.WriteAsync(sample);
            await OpenBothWaysAsync(sample);
        }

        var held = new HashSet<string>();
        foreach (string sample in Directory.GetFiles(Folder, "*.zip").Concat(added).Where(sample => !SampleRecords.IsDump(sample)))
            held.UnionWith((await SampleRecords.InAsync(sample)).Types.Select(type => type.Name));
        string[] stored = [.. File.ReadLines(Path.Combine(Folder, "schema.txt")).Select(line => line.Split(" is record ")).Where(parts => parts.Length == 2).Select(parts => parts[0])];
        Assert.Equal(Records.Types.Count, stored.Length);

        // It has a number as every action does, but no actor is sent it: a drain is journaled as an ActionRecord alone.
        Assert.True(held.Add(nameof(DrainNode)));
        Assert.True(
            held.IsSupersetOf(stored),
            $"No sample holds {string.Join(", ", stored.Except(held))}. See that {nameof(SampleWriter)} causes them, "
                + $"and run: EXCHANGE_WRITE_SAMPLE=NAME dotnet test --filter {nameof(Every_record_type_in_the_schema_is_in_a_sample)}");
        foreach (string sample in added)
            File.Copy(sample, Path.Combine(Folder, Path.GetFileName(sample)), overwrite: false);
    }

    private static async Task OpenBothWaysAsync(string sample) => Assert.Equal(await OpenAsync(sample, withSnapshots: true), await OpenAsync(sample, withSnapshots: false));

    /// <summary>Gives what the venue showed once it had recovered.</summary>
    private static async Task<string[]> OpenAsync(string sample, bool withSnapshots)
    {
        await using var server = SampleRecords.IsDump(sample) ? await PostgresServer.StartAsync() : null;
        await using var venue = new TestNode { Shared = server?.Connection };
        await using (var connection = await SampleRecords.UnpackAsync(sample, venue.Files, server))
        {
            using var snapshots = connection.Command(withSnapshots ? "UPDATE snapshot SET created = created" : "DELETE FROM snapshot");
            Assert.InRange(snapshots.ExecuteNonQuery(), 10, int.MaxValue);
        }

        venue.Clock.MoveTo(At(SampleWriter.End));
        await venue.StartAsync();
        Assert.Equal(["Buy 100+1800 @ 9.99", "Buy 50 @ 9.99"], await venue.BookAsync());

        // A later version may show more. The oldest sample has no such file.
        string[] state = await ShownState.ReadAsync(venue);
        if (Path.GetFileName(sample) != "format-1.zip")
        {
            string[] lost = [.. File.ReadLines(venue.Files[SampleWriter.Shown]).Except(state)];
            Assert.True(lost.Length == 0, $"From {(withSnapshots ? "snapshots" : "rows")}, the venue no longer shows:\n{string.Join('\n', lost.Take(20))}");
        }

        // A's sequence numbers carry on, and a resend gives the same reports.
        string[] told = await File.ReadAllLinesAsync(venue.Files[SampleWriter.Told]);
        var a = venue.Connect("A-FIX");
        a.Next = long.Parse(told[0], CultureInfo.InvariantCulture);
        await a.AskAsync(a.Logon(), "35=A");
        a.Send($"35=2|7=2|16={told.Length}");
        foreach (string report in told[1..])
            Assert.Equal(report, (await a.ReceiveAsync()).Content);

        // The kill, the halt, the used ClOrdIDs, the review and the orders of every book are all still there.
        var c = venue.Connect("C-FIX");
        await c.AskAsync(c.Logon("141=Y"), "35=5|58=the member has been killed");
        await a.AskAsync(Buy("11=halted|55=GAMMd|38=1|44=100"), "150=8|58=halted*");
        await a.AskAsync(Buy("11=aod|38=1|44=10"), "150=8|58=duplicate*");
        await a.AskAsync(Cancel("11=x1|41=aod"), "150=4|14=40");
        await a.AskAsync(Cancel("11=x2|41=mac"), "150=4");
        await venue.DoAsync(new ReviewTrade(TradeOf(a.Received.Last(report => report[150] == "1")), ReviewStep.Uphold));
        await a.ExpectAsync("35=B|148=* stands");
        await venue.SettleAsync();
        using var journal = venue.Node.Host.Database.Connect();
        Assert.Empty(JournalAudit.Run(journal, atRest: true).Findings);
        return state;
    }
}
