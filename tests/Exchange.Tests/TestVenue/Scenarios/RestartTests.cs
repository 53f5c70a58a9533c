using System.Text.RegularExpressions;
using Akka.Configuration;
using Exchange.Actors.Hosting;
using Exchange.Node.TestVenue.Scenarios;

namespace Exchange.Tests.TestVenue.Scenarios;

public partial class RestartTests
{
    private static readonly string[] Cast =
    [
        "instrument X ticks=ADNT_600_2000 reference=10 adt=10000", "member A suppress-self-clearing=on", "member B stp=on", "member C off-tick=cancel",
    ];

    [Fact]
    [Trait(Tier.Name, Tier.Fast)]
    public Task Random_days_in_every_book_are_the_same_through_restarts_from_the_journal_and_from_snapshots() => CompareAsync(onAkka: false);

    [Fact]
    public Task Random_days_are_the_same_on_the_Akka_actors_through_restarts_from_the_journal_and_from_snapshots() => CompareAsync(onAkka: true);

    private static async Task CompareAsync(bool onAkka)
    {
        var (lines, events) = (new List<string>(), new List<ScenarioEvent>());
        string[] plain = await PlayAsync(Cast.Concat(Days(new Random(3), events)), restartEvery: int.MaxValue, "8MiB", lines, events);

        string[] wanted = ["book=continuous", "book=aod", "book=mac", "book=capture", "busted", "restated", "reason=kill", "reason=halt", "reason=imbalance", "reason=expired"];
        Assert.All(wanted, word => Assert.Contains(plain, step => step.Split("->")[1].Contains(word, StringComparison.Ordinal)));
        var restarted = await Task.WhenAll(PlayAsync(lines, restartEvery: 11, "8MiB", [], [], onAkka), PlayAsync(lines, restartEvery: 7, "1B", [], [], onAkka));
        Assert.All(restarted, steps => Assert.Equal(plain, steps));
    }

    private static async Task<string[]> PlayAsync(
        IEnumerable<string> script, int restartEvery, string snapshotAfter, List<string> lines, List<ScenarioEvent> events, bool onAkka = false)
    {
        var settings = ConfigurationFactory.ParseString($"exchange.snapshot-after = {snapshotAfter}");
        await using ISteppedVenue venue = onAkka ? await AkkaVenue.StartAsync(settings) : ScenarioRunner.NewVenue(settings);
        var (runner, verbs, steps) = (new ScenarioRunner(venue, default), new Verbs(), new List<string>());
        foreach (string line in script)
        {
            var happened = await runner.PlayAsync(verbs.Read(new Words(line)));
            lines.Add(line);
            events.AddRange(happened);
            // Which run of ids a book is leased depends on who asks first.
            steps.Add($"{line} -> {TradeNumber().Replace(string.Join("; ", happened), "trade")}");
            if (steps.Count % restartEvery == 0)
                Assert.Empty(await runner.PlayAsync(each => each.RestartAsync()));
        }
        return [.. steps];
    }

    // Each line is made once those before it have been played, so that it can name their trades.
    private static IEnumerable<string> Days(Random random, List<ScenarioEvent> events)
    {
        int orders = 0;
        string Pick(params string[] choices) => choices[random.Next(choices.Length)];
        string Price() => FormattableString.Invariant($"{random.Next(997, 1004) / 100m}");
        string Order(string price, string more) => $"{Pick("buy", "sell")} {random.Next(1100, 3000)} X {price} by={Pick("A", "B", "C")} id=o{++orders} {more}";
        string Recent() => $"o{orders - random.Next(8)}";
        string Review() => events.FindLast(each => each.Kind == "trade")?.Fields.ToDictionary() is { } trade
            ? $"review buy={trade["buy"]} sell={trade["sell"]} step={Pick("open", "break", "uphold", $"{Pick("request", "request", "consent", "decline")} by={Pick("A", "B", "C")}")}"
            : "show X";
        string Step() => random.Next(18) switch
        {
            < 4 => Order($"@{Price()}", Pick("", "display=300", "tif=gtd until=2026-03-20", "tif=gtd until=2026-03-20")),
            < 8 => Order($"@{Price()}", $"book=aod {Pick("", "", "type=peg", "maq=1000", "tif=gfa")}"),
            < 11 => Order("", "book=mac"),
            11 => $"cross {random.Next(1000, 3000)} X @{Price()} by=A id=o{++orders} type={Pick("lis", "vwap")}",
            12 => $"{Pick("cancel", "delete")} {Recent()}",
            13 => $"amend {Recent()} {Pick("qty=2000", "capacity=agency client=4 decider=5 executor=6")}",
            14 => Pick($"primary X bid=9.9{random.Next(5, 10)} ask=10.0{random.Next(1, 6)}", $"primary X auction={Price()}", $"reference X price={Price()}"),
            _ => Review(),
        };

        foreach (var (index, day) in "02 03 06".Split(' ').Index())
        {
            yield return $"instrument X ticks={(index == 1 ? "ADNT_0_10" : "ADNT_600_2000")}";
            string[] turns =
            [
                $"time 2026-03-{day}T09:00:00", "primary X bid=9.95 ask=10.05", "time 09:00:01", $"{(index == 0 ? "suspend X since=09:00:01" : "kill B")}",
                "time 09:00:01.050", "time 09:00:02", "time 10:00:00", "time 17:31:00", "time 17:33:00", index == 1 ? "time 17:37:00" : "primary X close=10.01",
            ];
            foreach (string turn in turns)
            {
                yield return turn;
                for (int step = 0; step < (index == 2 ? 3 : 7); step++)
                {
                    yield return Step();
                    if (step == 1 && turn == turns[3])
                        yield return index == 0 ? "resume X" : "reinstate B";
                }
                if (turn == turns[5])
                    yield return $"buy 5 X @9.91 by=A id=carried{index} tif=gtd until=2026-03-20";
            }
            yield return "show X";
        }
    }

    [GeneratedRegex(@"(?<=[Tt]rade|[Oo]rder) \d+")]
    private static partial Regex TradeNumber();
}
