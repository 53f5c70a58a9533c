using Exchange.Actors.Hosting;
using Exchange.Node.TestVenue.Scenarios;

namespace Exchange.Tests.TestVenue.Scenarios;

public sealed class BothDriversTests
{
    [Theory]
    [MemberData(nameof(ScenarioTests.Files), MemberType = typeof(ScenarioTests))]
    public async Task The_Akka_actors_give_the_same_events_as_the_inline_driver(string file)
    {
        await using var actors = await AkkaVenue.StartAsync();

        Assert.Equal(await PlayAsync(file, ScenarioRunner.NewVenue()), await PlayAsync(file, actors));
    }

    [Theory]
    [Trait(Tier.Name, Tier.Fast)]
    [MemberData(nameof(ScenarioTests.Files), MemberType = typeof(ScenarioTests))]
    public async Task The_inline_driver_never_leaves_its_thread_and_repeats_to_the_byte(string file)
    {
        InlineVenue first = ScenarioRunner.NewVenue(), second = ScenarioRunner.NewVenue();
        static IEnumerable<string> Bytes(MemoryJournal journal) =>
            journal.Heads().SelectMany(head => journal.Rows(head.Actor, 1, head.Last), (head, row) => $"{head.Actor} {Convert.ToHexString(row.Bytes)}");

        var playing = PlayAsync(file, first);
        Assert.True(playing.IsCompleted);
        await Task.WhenAll(playing, PlayAsync(file, second));

        Assert.Equal(Bytes(first.Rows), Bytes(second.Rows));
    }

    private static async Task<List<string>> PlayAsync(string file, ISteppedVenue venue)
    {
        var (runner, steps) = (new ScenarioRunner(venue, default), new List<string>());
        foreach (var step in Script.ReadAll([Repo.PathOf("tests", "scenarios", file)]).Single().Steps)
            steps.Add($"{step.Line}: {step.Text} -> {string.Join("; ", await runner.PlayAsync(step.Action))}");
        return steps;
    }
}
