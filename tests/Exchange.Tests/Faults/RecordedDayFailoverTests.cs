using System.Text.Json.Nodes;
using Exchange.Actors.Journal;
using Exchange.Node.BackOffice.Audit;
using Exchange.Node.TestVenue.Client;
using Exchange.Node.TestVenue.Replay;

namespace Exchange.Tests.Faults;

[Collection(nameof(Alone))]
public sealed class RecordedDayFailoverTests
{
    [SkippableFact]
    public async Task The_recorded_day_gives_its_exact_fills_while_both_books_nodes_are_killed_in_turn()
    {
        var expected = JsonNode.Parse(await File.ReadAllTextAsync(Repo.Shared("flow", "expected.json")));
        var day = LobsterDay.Load(Repo.Shared("flow", (string)expected["files"]["message"]), Repo.Shared("flow", (string)expected["files"]["orderbook"]));

        // The rate limit makes the day last longer than the restarts do.
        using var files = TempFolder.WithTestVenue();
        files.Write("sessions.csv", "session,member,protocol,password,cancel_on_disconnect,max_messages_per_second\nA-FIX,A,fix,test-a,on,4000\n");
        await using var server = await PostgresServer.StartAsync();
        await using var fleet = new Fleet(server, files.Path, "recorded-day", "gateway-1", "books-1", "books-2");
        Array.ForEach(fleet.Services, service => service.Start());
        await fleet.WholeAsync(_ => true);

        var replay = new FixReplay(day, "FLOWp");
        var replaying = Task.Run(() => replay.RunAsync(new FixLogin("127.0.0.1", fleet.Services[0].Node.FixPort, "EXCHANGE", "A-FIX", "test-a"), CancellationToken.None));
        var killed = new HashSet<Service>();
        while (killed.Count < 2)
        {
            int answered = replay.Answered;
            await fleet.UntilAsync("the replay goes on", () => replay.Answered > answered + 10_000 || replaying.IsCompleted);
            var holder = (await fleet.WholeAsync(_ => true)).Single(node => node.Instruments == 1).Service;
            Assert.True(killed.Add(holder), $"The book has gone back to {holder.Name}.");
            var exit = holder.ExpectExit();
            holder.IsEnabled = false;
            await holder.Node.KillAsync();
            Assert.InRange(replay.Answered, 10_000, day.Commands.Count - 10_000);
            await Task.WhenAll(exit, holder.Running);

            // A node that is back before its shard has been given away may get it again, so it stays down until the other has the book.
            await fleet.WholeAsync(node => node.Service.IsGateway || node.Instruments == 1);
            holder.Start();
        }

        var score = ReplayScore.Of(day, (await replaying).Fills);
        Assert.Equal(
            $"{expected["commands"]} {expected["fills"]} {expected["shares_traded"]} {expected["executions_reproduced"]} {expected["fills_sha256"]}",
            $"{replay.Answered} {score.Fills} {score.Shares} {score.ExecutionsReproduced} {score.FillsSha256}");
        await fleet.WholeAsync(_ => true);
        using var database = Database.OpenPostgres(server.Connection);
        using var connection = database.Connect();
        Assert.Empty(JournalAudit.Run(connection, atRest: true).Findings);
    }
}
