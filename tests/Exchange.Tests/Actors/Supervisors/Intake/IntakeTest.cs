using System.Text.RegularExpressions;
using Exchange.Tests.Server.Telemetry;

namespace Exchange.Tests.Actors.Supervisors.Intake;

/// <summary>A test of what a venue that has run before makes of changed files.</summary>
public abstract class IntakeTest : WatchedTest
{
    internal const string Instruments = "instruments.csv";
    internal const string Epsilon = "6,EPSIp,Epsilon,FRTEST000065,EUR,XPAR,ADNT_600_2000,20.00,5000000,share,10,50";

    internal static readonly string[] Five = ["1 ALPHp", "2 BETAl", "3 GAMMd", "4 DELTo", "5 FLOWp"];

    internal string Read(string file) => File.ReadAllText(Venue.Files[file]);

    internal void KeepLines(string file, int count) =>
        File.WriteAllLines(Venue.Files[file], File.ReadAllLines(Venue.Files[file])[..count]);

    internal async Task ExpectListedAsync(string[] expected) => Assert.Equal(expected, await ListAsync("instruments", "id umtf"));

    /// <summary>The text of the one active alert, which has to be of this kind and severity.</summary>
    internal async Task<string> AlertAsync(string kind)
    {
        string alert = Assert.Single(await ActiveAlertsAsync());
        Assert.StartsWith($"true {kind} ", alert, StringComparison.Ordinal);
        return alert[$"true {kind} ".Length..];
    }

    internal async Task<string[]> ActiveAlertsAsync() =>
        [.. (await ListAsync("alerts", "active kind severity text")).Where(alert => alert.StartsWith("true", StringComparison.Ordinal))];

    /// <summary>Runs the command that an alert gives, and waits for the alert to end.</summary>
    internal async Task<string> ConfirmAsync(string alert)
    {
        string answer = await DoAsync(Regex.Match(alert, "confirm-files [a-z]+-[0-9a-f]{8}").Value);
        await Wait.BecomesAsync(ActiveAlertsAsync);
        return answer;
    }

    /// <summary>Runs a command on the venue's files and its journal.</summary>
    internal Task<(int Exit, string Output, string Error)> WithJournalAsync(params string[] words) =>
        ExchangeCli.RunAsync([.. words, "--venue", Venue.Files.Path, "--data", Venue.Files["data-0"]]);

    internal async Task CheckFailsAsync(string cause)
    {
        var (exit, output, error) = await WithJournalAsync("check");
        Assert.Contains(cause, error);
        Assert.Equal((2, ""), (exit, output));
    }
}
