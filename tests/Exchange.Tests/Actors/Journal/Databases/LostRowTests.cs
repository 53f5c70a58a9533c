using Exchange.Actors.Hosting;
using Exchange.Tests.Actors.Hosting.Clustering;
using static Exchange.Tests.Support.FixText;

namespace Exchange.Tests.Actors.Journal.Databases;

[Collection(nameof(Alone))]
public sealed class LostRowTests
{
    private const string Rows = "SELECT count(*) FROM journal";

    [SkippableFact]
    public async Task A_damaged_book_does_not_keep_the_venue_from_starting_halted()
    {
        await using var primary = await PostgresServer.StartAsync();
        var standby = await primary.StartStandbyAsync(isSynchronous: false);
        await using var cluster = new TestCluster(standby) { Connection = PostgresServer.PrimaryOf(primary.Port, standby.Port), Seeds = 1 };
        await cluster.StartAllAsync("gateway,books");
        var a = await cluster.LogOnAsync("A-FIX", () => 0);
        await a.AskAsync(Buy("11=rests|55=GAMMd|38=1|44=100"), "150=0");
        await cluster[0].Host.SettleAsync();
        await Wait.UntilAsync(() => standby.Execute(Rows).Equals(primary.Execute(Rows)));
        await standby.CrashAsync();
        await a.AskAsync(Buy("11=lost|38=1|44=10"), "150=0");
        await primary.CrashAsync();
        await standby.ResumeAsync();
        await standby.PromoteAsync();
        await cluster[0].Host.Lifetime.Failure.WaitAsync(Wait.Limit);
        await cluster.StopAsync(0);
        const string FlipABit = "UPDATE journal SET message = set_byte(message, 1, get_byte(message, 1) # 1) WHERE persistence_id = 'continuous-3'";
        standby.Execute(FlipABit);

        await cluster.StartAsync(0, "gateway,books");

        a.Next = 1;
        await a.Connect().AskAsync(a.Logon("141=Y"), "35=A");
        await a.AskAsync(Buy("11=early|38=1|44=10"), "150=8|58=halted*");
        standby.Execute(FlipABit);
        await a.ExpectAsync("150=4|11=rests");
    }

    [SkippableFact]
    public async Task A_failover_to_a_standby_that_was_behind_stops_every_node_before_it_writes_and_the_venue_starts_again_halted()
    {
        await using var primary = await PostgresServer.StartAsync();
        var standby = await primary.StartStandbyAsync(isSynchronous: false);
        await using var cluster = new TestCluster(standby) { Connection = PostgresServer.PrimaryOf(primary.Port, standby.Port), Seeds = 1 };
        await cluster.StartAllAsync("gateway,books", "books");
        var (a, b) = (await cluster.LogOnAsync("A-FIX", () => 0), await cluster.LogOnAsync("B-FIX", () => 0));
        await a.AskAsync(Buy("11=rests|38=100|44=10"), "150=0");
        await cluster[0].Host.SettleAsync();
        await Wait.UntilAsync(() => standby.Execute(Rows).Equals(primary.Execute(Rows)));
        object kept = standby.Execute(Rows);
        await standby.CrashAsync();
        await b.AskAsync(Sell("11=lost|38=100|44=10"), "150=0", "150=2");

        await primary.CrashAsync();
        await standby.ResumeAsync();
        await standby.PromoteAsync();

        Assert.All(
            await Task.WhenAll(cluster[0].Host.Lifetime.Failure, cluster[1].Host.Lifetime.Failure).WaitAsync(Wait.Limit),
            cause => Assert.Matches(@"^The database came back without rows that it had confirmed, such as row \d+ of .* Reconcile as after a restore", cause));
        await Task.WhenAll(cluster.StopAsync(0), cluster.StopAsync(1));
        Assert.Equal(kept, standby.Execute(Rows));

        await cluster.StartAsync(0, "gateway,books");
        Assert.Matches("journal-lost.*critical", (await cluster.AdminAsync(0, "alerts", "--json")).Output);
        b.Next = 1;
        await b.Connect().AskAsync(b.Logon("141=Y"), "35=A");
        await b.AskAsync(Sell("11=early|38=100|44=10"), "150=8|58=halted*");
        Assert.Equal(0, (await cluster.AdminAsync(0, "resume", "--venue", "--reason", "Reconciled")).Exit);

        await Wait.UntilAsync(() => standby.Execute("SELECT count(*) FROM lost_node WHERE node LIKE 'halted|%'") is 1L);
        await cluster.StopAsync(0);
        await cluster.StartAsync(0, "gateway,books");
        Assert.Null(cluster[0].Host.Services.Get<JournalHealth>().EarlierLoss);
        await b.LogOnAgainAsync();
        await b.AskAsync(Sell("11=later|38=100|44=10"), "150=0");
        await cluster[0].Host.SettleAsync();
        await b.AskAsync("35=1|112=no-fill", "112=no-fill");
    }
}
