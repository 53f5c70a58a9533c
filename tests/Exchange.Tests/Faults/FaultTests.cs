using System.Globalization;
using Xunit.Abstractions;

namespace Exchange.Tests.Faults;

[Collection(nameof(Alone))]
public sealed class FaultTests(ITestOutputHelper output)
{
    /// <summary>One fault of each kind, unless EXCHANGE_FAULTS asks for more. docs/reliability.md has the method.</summary>
    [SkippableFact]
    public async Task Nothing_is_lost_duplicated_or_reordered_whatever_fails()
    {
        int faults = Setting("EXCHANGE_FAULTS") ?? Enum.GetValues<Fault>().Length, seed = Setting("EXCHANGE_SEED") ?? 1;
        var findings = new Findings();
        using var files = Floor.VenueFiles();
        await using var server = await PostgresServer.StartAsync();
        await using var fleet = new Fleet(server, files.Path, $"seed-{seed}", "books-1", "gateway-1", "books-2", "gateway-2", "books-3");
        await using var floor = new Floor(fleet, findings);
        using var journals = new SessionJournals(server);

        await new FaultRun(fleet, floor, journals, findings, seed, line =>
        {
            output.WriteLine(FormattableString.Invariant(line));
            File.AppendAllLines(Path.Combine(fleet.Logs, "run.log"), [FormattableString.Invariant(line)]);
        }).RunAsync(faults);
    }

    private static int? Setting(string name) => Environment.GetEnvironmentVariable(name) is { Length: > 0 } text ? int.Parse(text, CultureInfo.InvariantCulture) : null;
}
