using System.Net;
using Exchange.Actors.Journal;
using static Exchange.Tests.Support.FixText;

namespace Exchange.Tests.Actors.Journal.Databases;

public sealed class BusyDatabaseTests : PostgresTest
{
    [SkippableFact]
    public async Task Behind_a_lock_the_node_is_not_ready_for_as_long_as_a_write_is_stuck_and_then_answers_without_a_disconnect()
    {
        var server = Own(await PostgresServer.StartAsync());
        Venue.Shared = server.Connection;
        var (a, _) = await OpenAsync();
        await Venue.SettleAsync();
        await using (var holder = server.Connect())
        {
            using var hold = holder.Command("BEGIN; LOCK TABLE journal IN SHARE MODE");
            hold.ExecuteNonQuery();
            a.Send(Buy("11=waits|38=100|44=10"));
            await AlertSaysAsync($"a write is stuck, waiting for a lock of PostgreSQL's process {holder.ProcessID}");

            // The persistence plugin's own timeout would have ended the write by then.
            while (server.Execute("SELECT count(*) FROM pg_stat_activity WHERE wait_event_type = 'Lock' AND now() - query_start > '11 s'") is 0L)
            {
                Assert.Equal(HttpStatusCode.ServiceUnavailable, await ReadinessAsync());
                await Task.Delay(200);
            }
        }

        await a.ExpectAsync("150=0|11=waits");
        await UntilReadyAsync();
    }

    [Fact]
    public async Task On_SQLite_too_a_write_that_is_stuck_ends_readiness()
    {
        var (a, _) = await OpenAsync();
        using (var holder = Venue.Node.Host.Database.Connect())
        using (holder.BeginTransaction())
        {
            a.Send(Buy("11=waits|38=100|44=10"));
            await AlertSaysAsync("a write is stuck");
            Assert.Equal(HttpStatusCode.ServiceUnavailable, await ReadinessAsync());
        }

        await a.ExpectAsync("150=0|11=waits");
        await UntilReadyAsync();
    }

    [SkippableFact]
    public async Task Look_ups_beyond_their_bound_get_a_503_and_hold_up_no_order_and_no_resend()
    {
        Venue.Shared = Own(await PostgresServer.StartAsync()).Connection;
        var (a, _) = await OpenAsync();
        string order = (await a.AskAsync(Buy("11=first|38=100|44=10"), "150=0"))[37];
        using var release = new ManualResetEventSlim();
        bool ReadSlowly()
        {
            using var connection = Database.Connect();
            return release.Wait(Wait.Limit) && !Thread.CurrentThread.IsThreadPoolThread;
        }

        Task<bool>[] slow = [.. Enumerable.Range(0, ReaderPool.Threads).Select(_ => Database.LookUps.RunAsync(ReadSlowly, CancellationToken.None))];
        var asked = Enumerable.Range(0, 64).Select(_ => HttpAsync($"admin/order?order={order}")).ToArray();
        await Wait.UntilAsync(() => asked.Count(answer => answer.IsCompleted) >= 64 - ReaderPool.MostLookUpsWaiting);
        await a.AskAsync(Buy("11=second|38=100|44=10"), "150=0");
        await a.AskAsync("35=2|7=2|16=2", "43=Y|11=first");
        release.Set();

        var answers = await Task.WhenAll(asked);
        Assert.Equal(ReaderPool.MostLookUpsWaiting, answers.Count(answer => answer.Status == HttpStatusCode.OK));
        Assert.All(
            answers.Where(answer => answer.Status != HttpStatusCode.OK),
            answer => AssertError(answer, HttpStatusCode.ServiceUnavailable, "look-ups are waiting to read the journal"));
        Assert.All(await Task.WhenAll(slow), Assert.True);
    }

    [SkippableFact]
    public async Task Through_PgBouncer_in_session_mode_the_venue_trades_and_its_connections_have_their_settings()
    {
        var server = Own(await PostgresServer.StartAsync());
        server.Execute("ALTER DATABASE postgres SET synchronous_commit = off");
        Venue.Shared = Own(await PgBouncer.StartAsync(server)).Connection;
        var (a, b) = await OpenAsync();
        await a.AskAsync(Buy("11=rests|38=100|44=10"), "150=0");
        await b.AskAsync(Sell("11=hits|38=40|44=10"), "150=0", "150=2");

        await Venue.RestartAsync();

        Assert.Equal(["Buy 60 @ 10"], await Venue.BookAsync());
        await using var writer = Database.Primary.CreateConnection();
        await writer.OpenAsync();
        using var settings = writer.Command("SELECT current_setting('synchronous_commit') || ' ' || current_setting('idle_in_transaction_session_timeout')");
        Assert.Equal("on 3s", settings.ExecuteScalar());
        await AuditAsync();
    }
}
