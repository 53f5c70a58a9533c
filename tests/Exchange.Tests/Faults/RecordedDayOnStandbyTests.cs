using System.Diagnostics;
using System.Net;
using System.Text.Json.Nodes;
using Exchange.Node.BackOffice.Audit;
using Exchange.Node.TestVenue.Replay;
using Xunit.Abstractions;

namespace Exchange.Tests.Faults;

[Collection(nameof(Alone))]
public sealed class RecordedDayOnStandbyTests(ITestOutputHelper output)
{
    private const string LongestWaitForStandby =
        "SELECT coalesce(extract(epoch FROM max(now() - query_start)), 0)::int FROM pg_stat_activity WHERE wait_event = 'SyncRep'";

    [SkippableFact]
    public async Task The_recorded_day_gives_its_exact_fills_while_the_standby_is_stopped_for_30_s_and_is_later_promoted()
    {
        var expected = JsonNode.Parse(await File.ReadAllTextAsync(Repo.Shared("flow", "expected.json")));
        var day = LobsterDay.Load(Repo.Shared("flow", (string)expected["files"]["message"]), Repo.Shared("flow", (string)expected["files"]["orderbook"]));
        using var files = TempFolder.WithTestVenue();
        files.Write("sessions.csv", "session,member,protocol,password,cancel_on_disconnect,max_messages_per_second\nA-FIX,A,fix,test-a,off,1000000\n");
        await using var primary = await PostgresServer.StartAsync();
        await using var standby = await primary.StartStandbyAsync(isSynchronous: true);
        await using var fleet = new Fleet(primary, files.Path, "recorded-day-on-standby", "gateway-1", "books-1", "books-2");
        foreach (var service in fleet.Services)
        {
            service.Node.Environment["EXCHANGE_DB"] = PostgresServer.PrimaryOf(primary.Port, standby.Port);
            service.Start();
        }
        await fleet.WholeAsync(_ => true);

        var findings = new Findings();
        await using var member = new RecordedDayMember(day, fleet.Gateways, findings);
        Task AnsweredAsync(int count) => fleet.UntilAsync($"{count} commands are answered", () => member.Answered >= count);
        member.MoveTo(fleet.Gateways[0]);
        await fleet.UntilAsync("the member is logged on", () => member.Gateway is not null);
        member.Begin();
        await AnsweredAsync(20_000);

        await standby.CrashAsync();
        await fleet.UntilAsync("a commit has waited for 5 s", () => (int)primary.Execute(LongestWaitForStandby) >= 5);
        int answered = member.Answered;
        for (; (int)primary.Execute(LongestWaitForStandby) is var seconds && seconds < 30; await Task.Delay(500))
        {
            Assert.InRange(seconds, 5, 30);
            foreach (var service in fleet.Services)
                Assert.Equal(HttpStatusCode.ServiceUnavailable, (await service.Node.GetAsync("/health/ready")).Status);
        }
        Assert.Equal(answered, member.Answered);
        await standby.ResumeAsync();
        await AnsweredAsync(answered + 20_000);

        await primary.CrashAsync();
        await standby.PromoteAsync();
        (answered, var promoted) = (member.Answered, Stopwatch.StartNew());
        Assert.InRange(answered, 40_000, day.Commands.Count - 10_000);
        await AnsweredAsync(answered + 1);
        output.WriteLine($"The member was answered again {promoted.Elapsed.TotalSeconds:0.0} s after the promotion.");
        await AnsweredAsync(day.Commands.Count);

        using var journals = new SessionJournals(standby);
        await fleet.UntilAsync("the member has heard all", () => member.HasHeard(journals.Of(member)));
        var score = ReplayScore.Of(day, member.Result.Fills);
        Assert.Equal(
            $"{expected["commands"]} {expected["fills"]} {expected["shares_traded"]} {expected["executions_reproduced"]} {expected["fills_sha256"]}",
            $"{member.Answered} {score.Fills} {score.Shares} {score.ExecutionsReproduced} {score.FillsSha256}");
        member.Check(() => journals.Of(member));
        findings.AssertNone();
        await fleet.WholeAsync(_ => true);
        await using var connection = standby.Connect();
        Assert.Empty(JournalAudit.Run(connection, atRest: true).Findings);
    }
}
