using System.Net;
using Exchange.Actors.Journal;
using static Exchange.Tests.Support.FixText;

namespace Exchange.Tests.Actors.Journal.Databases;

public sealed class StandbyTests : PostgresTest
{
    private const string WaitingCommits = "FROM pg_stat_activity WHERE wait_event = 'SyncRep'";

    [SkippableFact]
    public async Task Nothing_leaves_while_the_standby_is_away_even_if_an_administrator_cancels_the_wait_and_a_failover_loses_nothing()
    {
        var primary = Own(await PostgresServer.StartAsync());
        var standby = Own(await primary.StartStandbyAsync(isSynchronous: true));
        Venue.Shared = PostgresServer.PrimaryOf(primary.Port, standby.Port);
        var (a, b) = await OpenAsync();
        await a.AskAsync(Buy("11=rests|38=100|44=10"), "150=0");
        await Venue.SettleAsync();

        await standby.CrashAsync();
        b.Send(Sell("11=unheard|38=40|44=10"));
        await AlertSaysAsync("a write is stuck, waiting for the synchronous standby");
        Assert.Equal(HttpStatusCode.ServiceUnavailable, await ReadinessAsync());

        // The row is now on the primary alone, where the session reads it as it recovers.
        Assert.Equal(1L, primary.Execute($"SELECT count(pg_cancel_backend(pid)) {WaitingCommits}"));
        await b.ExpectClosedAsync();
        await Wait.UntilAsync(() => primary.Execute($"SELECT count(*) {WaitingCommits}") is 1L);
        Assert.Single(Venue.Journal<Exchange.Actors.Sessions.OrderEntered>(Venue.ActorOf("B-FIX")));

        await primary.CrashAsync();
        await standby.ResumeAsync();
        await standby.PromoteAsync();

        await UntilReadyAsync();
        Assert.Equal(["Buy 100 @ 10"], await Venue.BookAsync());
        b.Next--;
        await b.LogOnAgainAsync();
        await b.AskAsync(Sell("11=unheard|38=40|44=10"), "150=0", "150=2");
        await a.ExpectAsync("150=1|14=40");
        await Venue.RestartAsync();
        await AuditAsync();
    }

    [SkippableFact]
    public async Task A_primary_that_falls_silent_in_the_midst_of_a_write_is_given_up_for_the_promoted_standby()
    {
        var primary = Own(await PostgresServer.StartAsync());
        var standby = Own(await primary.StartStandbyAsync(isSynchronous: true));
        using var wire = new SilentProxy(primary.Port);
        Venue.Shared = PostgresServer.PrimaryOf(wire.Port, standby.Port);
        var (a, b) = await OpenAsync();
        await a.AskAsync(Buy("11=rests|38=100|44=10"), "150=0");
        await Venue.SettleAsync();

        wire.FallSilent();
        b.Send(Sell("11=unheard|38=40|44=10"));
        await primary.CrashAsync();
        await standby.PromoteAsync();

        await b.ExpectClosedAsync();
        await UntilReadyAsync();
        b.Next--;
        await b.LogOnAgainAsync();
        await b.AskAsync(Sell("11=unheard|38=40|44=10"), "150=0", "150=2");
        await a.ExpectAsync("150=1|14=40");
        await AuditAsync();
    }

    [SkippableFact]
    public async Task Another_server_behind_the_same_address_takes_no_write_before_it_has_been_checked()
    {
        var server = Own(await PostgresServer.StartAsync());
        using var database = new PostgresDatabase(server.Connection);
        database.Use(new ServerRun("127.0.0.1", server.Port, (string)server.Execute(ServerRun.IdentityQuery)));
        async Task ConnectAsync()
        {
            database.ClearPool();
            await using var connection = database.Primary.CreateConnection();
            await connection.OpenAsync();
        }

        await ConnectAsync();
        await server.CrashAsync();
        await server.ResumeAsync();

        Assert.Equal("The database server has been restarted or replaced.", (await Assert.ThrowsAsync<IOException>(ConnectAsync)).Message);
    }
}
