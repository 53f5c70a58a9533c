using System.CommandLine;
using System.Data.Common;
using System.Text.Json;
using Exchange.Node.BackOffice.Repair;

namespace Exchange.Node.Cli;

internal static class RepairCommand
{
    public static Command Create()
    {
        var journal = new JournalOptions();
        var fromData = new Option<string>("--from-data") { Description = "A folder with a backup, as journal.db, to take rows from.", HelpName = "DIR" };
        var fromDb = new Option<string>("--from-db") { Description = "A standby or a restored backup in PostgreSQL to take rows from.", HelpName = "CONNECTION" };
        var dryRun = new Option<bool>("--dry-run") { Description = "Say what would be mended, and change nothing." };
        var json = new Option<bool>("--json") { Description = "Print one JSON object for each bad row." };
        var command = new Command("repair", "Put the journal's damaged and missing rows back, also while the venue trades.")
        {
            journal.Data, journal.Db, fromData, fromDb, dryRun, json,
        };
        command.SetAction((parsed, stop) =>
        {
            var (folder, connection, isDryRun) = (parsed.GetValue(fromData), parsed.GetValue(fromDb), parsed.GetValue(dryRun));
            if (folder is not null && connection is not null)
                throw CommandException.BadInput("Give either --from-data DIR or --from-db CONNECTION, not both.");

            int Repair(DbConnection? copy) => journal.Change(
                parsed, own => Print(new JournalRepair(own, copy, isDryRun).Run(stop), isDryRun, parsed.GetValue(json), parsed.InvocationConfiguration.Output));
            return Task.FromResult((folder ?? connection) is null ? Repair(null) : JournalOptions.Open(folder, connection, "The copy", Repair));
        });
        return command;
    }

    private static int Print(IEnumerable<BadRow> rows, bool isDryRun, bool asJson, TextWriter output)
    {
        var (bad, mendable) = (0, 0);
        foreach (var (actor, number, fault, remedy) in rows)
        {
            (bad, mendable) = (bad + 1, mendable + (remedy is null ? 0 : 1));
            string outcome = remedy is null ? "It cannot be mended without a copy that has it." : $"It {(isDryRun ? "can be" : "has been")} mended {remedy}.";
            output.WriteLine(asJson
                ? JsonSerializer.Serialize(new { Actor = actor, Row = number, Fault = fault, Remedy = remedy, Mended = remedy is not null && !isDryRun }, JsonText.Options)
                : Printable.Of($"Row {number} of {actor}: {fault}. {outcome}"));
        }

        if (!asJson)
        {
            output.WriteLine(
                bad == 0 ? "No row is damaged or missing."
                : isDryRun ? $"Bad rows: {bad}, of which {mendable} can be mended. Nothing was changed."
                : $"Bad rows: {bad}, of which {mendable} mended. " + (mendable < bad ? "Name a backup or a standby with --from-data or --from-db." : "Now run exchange audit."));
        }
        return bad == (isDryRun ? 0 : mendable) ? CommandLine.Done : CommandLine.Failed;
    }
}
