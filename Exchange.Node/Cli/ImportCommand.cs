using System.CommandLine;
using System.Globalization;
using System.Text.Json;
using Exchange.Node.BackOffice;
using Exchange.Node.VenueFiles.Import;

namespace Exchange.Node.Cli;

internal static class ImportCommand
{
    private const int NamesShown = 5;

    public static Command Create()
    {
        var file = new Argument<string>("FILE") { Description = "A Cboe Europe symbol file, Xetra's list of tradable instruments, or the ECB's daily or history rates." };
        var folder = new Option<string>("--venue") { Description = "The folder of venue files. It is created if missing.", HelpName = "DIR", Required = true };
        var date = new Option<string>("--date") { Description = "The day whose rates to take, such as 2026-02-06. By default, the newest.", HelpName = "DAY" };
        var table = new Option<string>("--tick-table") { Description = "The tick table for instruments whose own is unknown.", HelpName = "NAME" };
        var json = new Option<bool>("--json") { Description = "Print the report as one JSON object, with every symbol." };
        var journal = JournalOptions.Optional("With it, the ids that the venue has given are kept.");
        var command = new Command("import", "Bring a publisher's file into the venue files.")
        {
            file, folder, date, table, json, journal.Data, journal.Db,
        };
        command.SetAction(parsed =>
        {
            var console = parsed.InvocationConfiguration;
            var options = new ImportOptions(
                parsed.GetRequiredValue(file), parsed.GetRequiredValue(folder), DayOf(parsed.GetValue(date)), parsed.GetValue(table));
            var report = Run(options with { Venue = journal.ReadIfNamed(parsed, RecordedVenue.Read)?.Instruments }, console.Error);
            foreach (string line in parsed.GetValue(json) ? [JsonSerializer.Serialize(report, JsonText.Options)] : Lines(report))
                console.Output.WriteLine(line);
            int defaulted = report.Defaulted.SelectMany(each => each.Names).Distinct().Count();
            if (defaulted + report.Skipped.Count > 0)
                console.Error.WriteLine($"warning: {defaulted} defaulted and {report.Skipped.Count} skipped; the report says why");
            return CommandLine.Done;
        });
        return command;
    }

    private static DateOnly? DayOf(string? text) =>
        text is null ? null
        : DateOnly.TryParseExact(text, "yyyy-MM-dd", CultureInfo.InvariantCulture, DateTimeStyles.None, out var day) ? day
        : throw CommandException.BadInput($"--date must be a day such as 2026-02-06, not '{Printable.Short(text)}'.");

    private static ImportReport Run(ImportOptions options, TextWriter error)
    {
        try
        {
            return Importer.Run(options, warning => error.WriteLine($"warning: {warning}"));
        }
        catch (CommandException failure)
        {
            throw CommandException.BadInput($"{failure.Message}{Environment.NewLine}Nothing was changed.");
        }
    }

    private static IEnumerable<string> Lines(ImportReport report)
    {
        yield return $"Read {Importer.Title(report.Kind)}{(report.Date is { } day ? $" for {day:O}" : "")}.";
        yield return $"Took {report.Taken}: {report.Added.Count} added, {report.Updated.Count} updated, {report.Unchanged.Count} unchanged.";
        if (report.Renumbered.Count > 0)
            yield return $"Mended the ids of {report.Renumbered.Count} to agree with the venue: {Some(report.Renumbered)}.";
        if (report.TickTablesAdded.Count > 0)
            yield return $"Added tick tables: {string.Join(", ", report.TickTablesAdded)}.";
        foreach (var (cause, names) in report.Defaulted.OrderBy(each => each.Cause, StringComparer.Ordinal))
            yield return $"Defaulted {names.Count}: {cause} ({Some(names)})";
        foreach (var rows in report.Skipped.GroupBy(row => row.Cause))
            yield return $"Skipped {rows.Count()}: {rows.Key} ({Some([.. rows.Select(row => report.Date is null ? $"{row.Name} on line {row.Line}".Trim() : row.Name)])})";
        yield return report.Written.Count > 0 ? $"Wrote {string.Join(" and ", report.Written)}." : "No file needed changing.";
        yield return report.Missing.Count == 0 ? "The venue files are valid." : "Before 'exchange check' passes:";
        foreach (string missing in report.Missing)
            yield return $"  {missing}";
    }

    private static string Some(List<string> names) =>
        string.Join(", ", names.Take(NamesShown).Select(Printable.Short)) + (names.Count > NamesShown ? $" and {names.Count - NamesShown} more" : "");
}
