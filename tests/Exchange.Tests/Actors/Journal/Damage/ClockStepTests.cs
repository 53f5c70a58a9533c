using System.Net;
using Exchange.Tests.Server.Telemetry;
using static Exchange.Tests.Support.FixText;
using static Exchange.Tests.Support.VenueSteps;

namespace Exchange.Tests.Actors.Journal.Damage;

public class ClockStepTests : WatchedTest
{
    [Fact]
    public async Task A_clock_that_is_behind_the_journal_is_critical_and_undoes_nothing_even_through_a_restart()
    {
        var (a, b) = await OpenAsync();
        string time = (await a.AskAsync(Buy("11=a|38=100|44=10|59=6|126=20260302-12:00:00"), "150=0"))[60];
        await Venue.SettleAsync();

        Venue.Clock.MoveTo(At("03-02 08:00"));

        await b.AskAsync(Sell("11=b|38=40|44=10"), $"150=0|60={time}", $"150=2|60={time}");
        await Wait.BecomesAsync(() => ListAsync("alerts", "kind severity active"), "wrong-clock critical true");
        Assert.Matches(
            "^The node's time is 2 h 0 min behind the journal's: .* has reached 2026-03-02T09:00:00.000000Z", (await ListAsync("alerts", "text")).Single());

        await Venue.CrashAsync();
        await Wait.BecomesAsync(() => ListAsync("alerts", "kind severity active"), "wrong-clock critical true");
        await b.LogOnAgainAsync();
        await b.AskAsync(Buy("11=c|38=5|44=9.9"), $"150=0|60={time}");
    }

    [SkippableFact]
    public async Task A_step_of_the_machines_clock_is_critical_and_changes_nothing_that_members_or_the_journal_see()
    {
        using var clock = new FakeTime();
        await using var node = new NodeProcess { Launcher = clock.Launcher, Environment = { ["EXCHANGE_CONFIG"] = "exchange.primary-feed-timeout = off" } };
        using var files = new TempFolder();
        await node.StartAsync();
        await node.AdminAsync("primary", files.Write("prices.jsonl", """{"symbol":"ALPHp","bid":9.95,"ask":10.05}"""));
        IPEndPoint Port() => new(IPAddress.Loopback, node.FixPort);
        using RawFix a = new(Port, "A-FIX", "test-a"), b = new(Port, "B-FIX", "test-b");
        await a.LogOnAgainAsync();
        await a.AskAsync(Buy("11=day|38=100|44=9.9"), "150=0");

        foreach (var (step, words) in new[] { ("+10h", "10 h 0 min ahead of"), ("+24h", "24 h 0 min ahead of"), ("-1h", "1 h 0 min behind") })
        {
            clock.Set(step);
            await Wait.UntilAsync(async () => (await node.AdminAsync("alerts", "--json")).Contains($"has stepped, and is {words}", StringComparison.Ordinal));
            await b.LogOnAgainAsync();
            await a.AskAsync(Buy($"11=a{step}|38=10|44=10|27010=3"), "150=0|60=20260302-09:0*");
            await b.AskAsync(Sell($"11=b{step}|38=10|44=10|27010=3"), "150=0", "150=2|30=AQXA|60=20260302-09:0*");
            await a.ExpectAsync("150=2");
            await b.LogOutAsync();
        }

        clock.Set("+0");
        Assert.Contains("ERR Alert wrong-clock", node.Process.Error);
        Assert.All(a.Received.Concat(b.Received), message => Assert.InRange(SentAt(message), DateTime.UtcNow.AddMinutes(-10), DateTime.UtcNow.AddMinutes(1)));
        await node.StartAsync();
        await a.LogOnAgainAsync();
        await a.AskAsync(Cancel("11=x|41=day"), "150=4|60=20260302-09:0*");
    }

    [SkippableFact]
    public async Task A_node_whose_clock_differs_from_the_databases_says_so_and_beyond_the_limit_does_not_start()
    {
        using var clock = new FakeTime();
        await using var server = await PostgresServer.StartAsync();
        await using var node = new NodeProcess { Launcher = clock.Launcher, Environment = { ["EXCHANGE_DB"] = server.Connection } };

        clock.Set("+10h");
        Assert.Equal(1, await (await node.LaunchAsync()).ExitAsync());
        Assert.Contains("This machine's clock is 10 h 0 min ahead of the database server's. Nothing was changed.", node.Process.Error);
        Assert.Equal(true, server.Execute("SELECT to_regclass('journal') IS NULL"));

        clock.Set("-5s");
        await node.StartAsync();
        await Wait.UntilAsync(() => node.Process.Error.Contains(" s behind the database server's clock", StringComparison.Ordinal));
    }

    private static DateTime SentAt(FixMessage message) =>
        DateTime.ParseExact(message[52], "yyyyMMdd-HH:mm:ss.ffffff", System.Globalization.CultureInfo.InvariantCulture);
}
