using System.CommandLine;
using System.Globalization;
using System.Text.Json;
using Exchange.Node.BackOffice.Reports;
using Exchange.Node.VenueFiles;

namespace Exchange.Node.Cli;

internal static class ReportCommand
{
    public static Command Create()
    {
        var journal = new JournalOptions();
        var date = new Option<string>("--date") { Description = "The trading day; by default the journal's latest.", HelpName = "YYYY-MM-DD" };
        var folder = new Option<string>("--out") { Description = "Where the files go. Those of the same day are replaced.", HelpName = "DIR", Required = true };
        var byNumber = Options.Number("--max-ratio-by-number", "N", 0, int.MaxValue, $"The order-to-trade limit by number: {RatioLimits.Default.ByNumber} by default.");
        var byVolume = Options.Number("--max-ratio-by-volume", "N", 0, int.MaxValue, $"The order-to-trade limit by volume: {RatioLimits.Default.ByVolume} by default.");
        var holidays = new Option<string>("--settlement-holidays")
        {
            Description = "CSV of mic, date and closed: yes adds a settlement holiday, and no lifts a built-in one.",
            HelpName = "FILE",
        };
        var json = new Option<bool>("--json") { Description = "Print the summary as one JSON object." };
        var command = new Command("report", "Write a day's clearing and regulatory files from the journal.")
        {
            journal.Data, journal.Db, date, folder, byNumber, byVolume, holidays, json,
        };
        command.SetAction((parsed, stop) =>
        {
            var console = parsed.InvocationConfiguration;
            var settings = new ReportSettings(
                DateOf(parsed.GetValue(date)),
                new RatioLimits(parsed.GetValue(byNumber) ?? RatioLimits.Default.ByNumber, parsed.GetValue(byVolume) ?? RatioLimits.Default.ByVolume),
                new SettlementCalendar(parsed.GetValue(holidays) is { } file ? HolidayRows.Read(file, console.Error.WriteLine) : []));
            using var files = new ReportFolder(parsed.GetValue(folder)!);
            var summary = journal.Read(parsed, connection => DayReports.Write(connection, settings, files, stop));
            files.Publish();
            foreach (string warning in summary.Warnings)
                console.Error.WriteLine(warning);
            foreach (string line in parsed.GetValue(json) ? [JsonSerializer.Serialize(summary, JsonText.Options)] : ToText(summary))
                console.Output.WriteLine(line);
            return Task.FromResult(CommandLine.Done);
        });
        return command;
    }

    private static DateOnly? DateOf(string? text) =>
        text is null ? null
        : DateOnly.TryParseExact(text, "yyyy-MM-dd", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date) ? date
        : throw CommandException.BadInput($"--date must be a date such as 2026-03-02, not '{Printable.Short(text)}'.");

    private static IEnumerable<string> ToText(ReportSummary summary) =>
    [
        summary.IsOver ? $"Trading day {summary.Date:O}." : $"Trading day {summary.Date:O}, so far: until 04:00 on the next day a trade can still be broken.",
        .. summary.Files.Select(file => $"{file.Rows,12:N0}  {file.Name}"),
        string.Join(", ", summary.Counts.Select(count => $"{count.Key.Replace('_', ' ')}: {count.Value:N0}")),
    ];
}
