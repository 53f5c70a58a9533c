using System.CommandLine;
using System.Text.Json;
using Exchange.Actors.Hosting;
using Exchange.Actors.Time;
using Exchange.Node.BackOffice;
using Exchange.Node.VenueFiles;

namespace Exchange.Node.Cli;

internal static class CheckCommand
{
    public static Command Create()
    {
        var folder = new Option<string>("--venue") { Description = "The folder of venue files.", HelpName = "DIR", Required = true };
        var json = new Option<bool>("--json") { Description = "Print each instrument as understood, one JSON object a line." };
        var journal = JournalOptions.Optional("With it, all that a node would hold back is a fault too.");
        var command = new Command("check", "Check the venue files and list every fault.") { folder, json, journal.Data, journal.Db };
        command.SetAction(parsed =>
        {
            var console = parsed.InvocationConfiguration;
            string[] ccps = MemberRow.CcpsIn(SystemSetup.Shipped(null).GetConfig("exchange"));
            var venue = VenueFolder.Load(parsed.GetRequiredValue(folder), warning => console.Error.WriteLine($"warning: {warning}"), ccps);
            if (journal.ReadIfNamed(parsed, RecordedVenue.Read)?.Objections(venue).Take(Faults.MaxListed).ToArray() is [_, ..] objections)
                throw CommandException.BadInput(string.Join(Environment.NewLine, objections));
            var calendars = new Calendars(venue.Calendar, venue.Instruments.Select(instrument => instrument.Mic));
            if (calendars.Warning(TradingDay.Of(Timestamp.FromUtc(DateTime.UtcNow))) is { } unknown)
                console.Error.WriteLine($"warning: {unknown}");
            foreach (string line in parsed.GetValue(json) ? venue.Instruments.Select(ToJson) : [Summary(venue)])
                console.Output.WriteLine(line);
            return CommandLine.Done;
        });
        return command;
    }

    private static string Summary(VenueDefinition venue) =>
        $"The venue files are valid: {Count(venue.Instruments.Length, "instrument")}, {Count(venue.Members.Length, "member")}, "
        + $"{Count(venue.Sessions.Length, "session")}, {Count(venue.Rates.Length, "exchange rate")}"
        + (venue.Calendar.Length > 0 ? $", {Count(venue.Calendar.Length, "calendar row")}" : "")
        + (venue.Tokens.Length > 0 ? $", {Count(venue.Tokens.Length, "token")}." : ".");

    private static string Count(int count, string noun) => $"{count} {noun}{(count == 1 ? "" : "s")}";

    private static string ToJson(Instrument instrument) => JsonSerializer.Serialize(
        InstrumentRow.Cells(instrument with
        {
            Collar = instrument.Collar ?? Instrument.DefaultCollar,
            PassiveCollar = instrument.PassiveCollar ?? Instrument.DefaultPassiveCollar,
        }),
        JsonText.Options);
}
