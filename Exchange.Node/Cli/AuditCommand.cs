using System.CommandLine;
using System.Text.Json;
using Exchange.Node.BackOffice.Audit;

namespace Exchange.Node.Cli;

internal static class AuditCommand
{
    public static Command Create()
    {
        var journal = new JournalOptions();
        var atRest = new Option<bool>("--at-rest") { Description = "Make a finding of any message that is still on its way between two actors." };
        var json = new Option<bool>("--json") { Description = "Print the outcome as one JSON object." };
        var command = new Command("audit", "Verify the journal, also while the venue trades.") { journal.Data, journal.Db, atRest, json };
        command.SetAction((parsed, stop) =>
        {
            var report = journal.Read(parsed, connection => JournalAudit.Run(connection, parsed.GetValue(atRest), stop));
            foreach (string line in parsed.GetValue(json) ? [ToJson(report)] : ToText(report))
                parsed.InvocationConfiguration.Output.WriteLine(line);
            return Task.FromResult(report.IsSound ? CommandLine.Done : CommandLine.Failed);
        });
        return command;
    }

    private static IEnumerable<string> ToText(AuditReport report)
    {
        // A finding may quote a damaged message, whose bytes must not reach the terminal as they are.
        foreach (var (check, actor, row, what) in report.Findings)
            yield return Printable.Of($"{JsonText.Word(check)}: {actor} row {row}: {what}");
        var read = report.Counts;
        yield return $"Read {read.Rows:N0} rows of {read.Actors:N0} actors: {read.Requests:N0} requests, {read.Orders:N0} orders ({read.OpenOrders:N0} open), "
            + $"{read.Trades:N0} trades ({read.BrokenTrades:N0} broken), {read.Reports:N0} reports, {read.Actions:N0} operator actions, "
            + $"{read.Messages:N0} messages between actors ({read.InFlight:N0} in flight).";
        if (read.UncheckedReports > 0)
            yield return $"Not checked: {read.UncheckedReports:N0} reports in protocols that the audit does not read.";
        yield return report.IsSound
            ? "The journal is sound."
            : $"The journal is NOT sound. Findings: {string.Join(", ", report.Found.Select(found => $"{JsonText.Word(found.Key)} {found.Value:N0}"))}."
                + (report.Found.Values.Sum() > report.Findings.Count ? $" The first {AuditReport.MostKeptForEachCheck} of each check are shown." : "");
    }

    private static string ToJson(AuditReport report) => JsonSerializer.Serialize(
        new
        {
            Sound = report.IsSound,
            report.Counts,
            Found = report.Found.ToDictionary(found => JsonText.Word(found.Key), found => found.Value),
            Findings = report.Findings.Select(finding => new { Check = JsonText.Word(finding.Check), finding.Actor, finding.Row, finding.What }),
        },
        JsonText.Options);
}
