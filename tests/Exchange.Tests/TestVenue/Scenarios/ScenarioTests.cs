using System.Text;
using System.Text.Json;

namespace Exchange.Tests.TestVenue.Scenarios;

[Trait(Tier.Name, Tier.Fast)]
public sealed class ScenarioTests
{
    private const string Cast = """
        instrument X currency=EUR ticks=ADNT_600_2000 reference=10 collar=10 passive-collar=50
        member A
        member B

        """;

    public static TheoryData<string> Files => [.. Directory.GetFiles(Repo.PathOf("tests", "scenarios"), "*.scenario", SearchOption.AllDirectories)
        .Select(file => Path.GetRelativePath(Repo.PathOf("tests", "scenarios"), file))];

    [Theory]
    [MemberData(nameof(Files))]
    public async Task Scenario_passes(string file)
    {
        var (exit, output, error) = await ExchangeCli.RunAsync("scenario", Repo.PathOf("tests", "scenarios", file));

        Assert.True(exit == 0, error);
        Assert.DoesNotContain(" 0 checked", output);
    }

    [Fact]
    public async Task An_unmet_line_fails_with_its_place_and_both_sides()
    {
        using var folder = new TempFolder();
        string file = folder.Write("a.scenario", Cast + "buy 100 X @10.001 by=A id=a1\n> accepted id=a1\n");

        var (exit, _, error) = await ExchangeCli.RunAsync("scenario", file);

        Assert.Equal(1, exit);
        Assert.Equal(
            $"{file}:4: not as expected: buy 100 X @10.001 by=A id=a1\n  expected:\n    accepted id=a1\n  happened:\n    rejected id=a1 reason=tick\n",
            error.ReplaceLineEndings("\n"));
    }

    [Fact]
    public async Task Every_unreadable_line_is_named_before_anything_is_played()
    {
        using var folder = new TempFolder();
        string file = folder.Write("a.scenario", Cast + "buy 100 Y @10 by=A id=a1\nbuy 100 X @10 by=A id=a1 colour=red\ntime 08:00\n> traded\n");

        var (exit, output, error) = await ExchangeCli.RunAsync("scenario", file, folder["missing"]);

        Assert.Equal((2, ""), (exit, output));
        Assert.All(
            [":4: instrument Y has not been declared", ":5: buy does not take colour=", ":6: time only moves forward", ":7: 'traded' is not an event", "missing"],
            fault => Assert.Contains(fault, error));
    }

    [Fact]
    public async Task An_action_on_an_unknown_order_or_trade_is_declined_in_the_scenarios_own_names()
    {
        using var folder = new TempFolder();

        var (_, output, _) = await ExchangeCli.RunAsync("scenario", folder.Write("a.scenario", Cast + "delete gone\nreview buy=a1 sell=b1\n"));

        Assert.Contains("There is no order gone.", output);
        Assert.Contains("There is no trade between a1 and b1.", output);
    }

    [Fact]
    public async Task Json_gives_one_event_a_line_with_its_file_and_line()
    {
        using var folder = new TempFolder();
        string file = folder.Write("a.scenario", Cast + "buy 100 X @10 by=A id=a1\nsell 40 X @9.99 by=B id=b1\n");

        var (exit, output, _) = await ExchangeCli.RunAsync("scenario", "--json", file);

        string[] lines = output.Split(Environment.NewLine, StringSplitOptions.RemoveEmptyEntries);
        Assert.Equal((0, 3), (exit, lines.Length));
        Assert.Equal(
            $$"""{"event":"trade","file":{{JsonSerializer.Serialize(file)}},"line":5,"symbol":"X","book":"continuous","buy":"a1","sell":"b1","qty":40,"price":10,"cleared":"yes"}""",
            lines[2]);
    }

    [Fact]
    public async Task Restarts_change_nothing_in_several_hundred_random_steps()
    {
        var random = new Random(7);
        StringBuilder plain = new(Cast), restarted = new(Cast);
        for (int step = 0; step < 400; step++)
        {
            string price = $"{random.Next(995, 1006) / 100m}", earlier = $"o{random.Next(Math.Max(0, step - 20), step + 1)}";
            string line = random.Next(10) switch
            {
                0 => $"cancel {earlier}",
                1 => $"amend {earlier} qty={random.Next(1, 3000)}",
                2 => $"amend {earlier} price={price}",
                var kind => $"{(random.Next(2) == 0 ? "buy" : "sell")} {random.Next(900, 3000)} X @{price} by={"AB"[step % 2]} id=o{step} {(kind < 6 ? "display=300" : "")}",
            };
            plain.AppendLine(line);
            restarted.AppendLine(step % 20 == 19 ? line + "\nrestart" : line);
        }

        string[] events = await EventsAsync(plain + "show X");
        Assert.InRange(events.Count(line => line.StartsWith("> trade", StringComparison.Ordinal)), 100, int.MaxValue);
        Assert.Equal(events, await EventsAsync(restarted + "show X"));
    }

    private static async Task<string[]> EventsAsync(string script)
    {
        using var folder = new TempFolder();
        var (exit, output, error) = await ExchangeCli.RunAsync("scenario", folder.Write("a.scenario", script));
        Assert.True(exit == 0, error);
        return [.. output.Split(Environment.NewLine).Where(line => line.StartsWith('>'))];
    }
}
