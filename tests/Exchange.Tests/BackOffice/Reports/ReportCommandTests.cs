using System.Security.Cryptography;
using Exchange.Actors.Journal;
using Npgsql;
using static Exchange.Tests.BackOffice.Reports.TwoDays;

namespace Exchange.Tests.BackOffice.Reports;

[Collection(nameof(TwoDays))]
public sealed class ReportCommandTests(TwoDays days)
{
    [Fact]
    public async Task The_reference_files_are_those_of_their_day()
    {
        using var first = await days.ReportAsync(First);
        using var second = await days.ReportAsync(Second);

        string[] securities = File.ReadAllText(first.PathOf("security")).Split('\n');
        Assert.Equal("id|description|primric|primBbg|isin|code|mic|aqxRic|aqxBbg|umtf|tick_name|rls|closing_enabled|test_stock", securities[0].Replace('\t', '|'));
        Assert.Equal(
            ["2|Beta Group, plc|||GBTEST000021|GBX|XLON|||BETAl|ADNT_9000+|1|1|0", "3|'=1+1,'@A1|||DETEST000039|EUR|XETR|||GAMMd|ADNT_9000+|1|1|0"],
            securities[2..4].Select(line => line.Replace('\t', '|')));
        Assert.Equal(7, securities.Length);
        Assert.Contains("3\tRenamed\t\t\tDETEST000039\tEUR\tXETR\t\t\tGAMMd\tADNT_9000+\t1\t0\t0", File.ReadLines(second.PathOf("security")));
        Assert.Equal(["table_id\tname\tprice\ttick", "1\tADNT_600_2000\t0\t0.0001"], File.ReadLines(first.PathOf("tick")).Take(2));
        Assert.Contains("1\tADNT_600_2000\t10\t0.01", File.ReadLines(first.PathOf("tick")));
#pragma warning disable CA5351 // The layout's own checksum.
        string sum = Convert.ToHexStringLower(MD5.HashData(File.ReadAllBytes(first.PathOf("tick"))));
#pragma warning restore CA5351
        Assert.Equal($"{sum}  tick-20260331.csv\n", File.ReadAllText($"{first.PathOf("tick")}.md5"));
        if (!OperatingSystem.IsWindows())
            Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(first.PathOf("orders")));
    }

    [Theory]
    [InlineData("UPDATE journal SET message = substr(message, 1, 9)", "of continuous-1: its checksum is wrong")]
    [InlineData("DELETE FROM journal", "of continuous-1 is missing")]
    public async Task A_damaged_row_is_named_and_the_last_runs_files_stay_as_they_were(string damage, string cause)
    {
        using var copy = days.Copy();
        using var run = await ReportRun.OfAsync("--data", copy.Path, "--date", First);
        string[] before = Contents(run);
        using (var database = Database.OpenSqlite(copy.Path))
        {
            using var connection = database.Connect();
            using var command = connection.Command($"{damage} WHERE persistence_id = 'continuous-1' AND sequence_number = 5");
            command.ExecuteNonQuery();
        }

        var (exit, output, error) = await ExchangeCli.RunAsync("report", "--data", copy.Path, "--date", First, "--out", run.Out.Path);

        Assert.Contains($"row 5 {cause}", error);
        Assert.Equal((2, ""), (exit, output));
        Assert.Equal(before, Contents(run));
    }

    [Theory]
    [InlineData("--date", "2026-04-02", "runs from 2026-03-31 to 2026-04-01")]
    [InlineData("--date", "0001-01-01", "nothing of 0001-01-01")]
    [InlineData("--date", "31/03/2026", "--date must be a date")]
    [InlineData("--db", "Host=127.0.0.1", "either --data")]
    [InlineData("--max-ratio-by-number", "x", "whole number")]
    [InlineData("--settlement-holidays", "no-such.csv", "no-such.csv: there is no such file")]
    public async Task Bad_usage_is_named_and_writes_nothing(string option, string value, string cause)
    {
        using var folder = new TempFolder();
        var (exit, _, error) = await ExchangeCli.RunAsync("report", "--data", days.Data, "--out", folder["out"], option, value);

        Assert.Contains(cause, error);
        Assert.Equal((2, false), (exit, Path.Exists(folder["out"])));
    }

    [Fact]
    public async Task A_folder_that_cannot_be_written_is_not_blamed_on_the_journal()
    {
        var (exit, _, error) = await ExchangeCli.RunAsync("report", "--data", days.Data, "--out", days.Venue.Files["fx.csv"]);

        Assert.StartsWith("The reports cannot be written to", error);
        Assert.Equal(1, exit);
    }

    [SkippableFact]
    public async Task The_same_journal_in_postgresql_gives_the_same_bytes()
    {
        PostgresServer.Require();
        await using var server = await PostgresServer.StartAsync();
        using (var target = new NpgsqlConnection($"{server.Connection};Pooling=false"))
        {
            target.Open();
            target.Command("BEGIN; CREATE TABLE journal (persistence_id text, sequence_number bigint, message bytea, deleted boolean)").ExecuteNonQuery();
            using var source = days.Venue.Node.Host.Database.Connect();
            using var rows = source.Command("SELECT persistence_id, sequence_number, message FROM journal").ExecuteReader();
            while (rows.Read())
                target.Command("INSERT INTO journal VALUES (@a, @n, @m, false)", ("a", rows[0]), ("n", rows[1]), ("m", rows[2])).ExecuteNonQuery();
            target.Command("COMMIT").ExecuteNonQuery();
        }

        using var shared = await ReportRun.OfAsync("--db", server.Connection, "--date", First);
        using var local = await days.ReportAsync(First);
        Assert.Equal(Contents(local), Contents(shared));
    }

    private static string[] Contents(ReportRun run) => [.. run.Names.Select(name => $"{name}\n{File.ReadAllText(run.Out[name])}")];
}
