using System.Text.Json.Nodes;

namespace Exchange.Tests.Actors.Sessions.Fix;

public class RecordedDayOverFixTests : VenueTest
{
    [SkippableFact]
    public async Task The_recorded_day_gives_the_expected_fills_through_fix_the_actors_and_the_journal()
    {
        var expected = JsonNode.Parse(await File.ReadAllTextAsync(Repo.Shared("flow", "expected.json")));
        string FileOf(string kind) => Repo.Shared("flow", (string)expected["files"][kind]);
        await Venue.StartAsync();

        var (exit, output, error) = await ExchangeCli.RunAsync(
            "replay", FileOf("message"), FileOf("orderbook"), "--symbol", "FLOWp", "--session", "A-FIX", "--password", "test-a", "--fix-port", $"{Venue.Node.Fix.Port}", "--json");

        Assert.True(exit == 0, output + error);
        var actual = JsonNode.Parse(output);
        foreach (string figure in new[] { "commands", "fills", "shares_traded", "executions_reproduced", "fills_sha256" })
            Assert.Equal((figure, expected[figure].ToString()), (figure, actual[figure].ToString()));
    }
}
