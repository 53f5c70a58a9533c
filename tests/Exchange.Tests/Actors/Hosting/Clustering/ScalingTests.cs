using System.Net;
using Exchange.Actors.Hosting;
using Exchange.Actors.Journal;
using Exchange.Actors.Supervisors;
using static Exchange.Tests.Actors.Hosting.Clustering.TestCluster;
using static Exchange.Tests.Support.FixText;

namespace Exchange.Tests.Actors.Hosting.Clustering;

[Collection(nameof(Alone))]
public sealed class ScalingTests
{
    private static readonly (ushort Id, string Symbol, string Price)[] Stocks = [(1, "ALPHp", "10"), (2, "BETAl", "211.75"), (3, "GAMMd", "100"), (4, "DELTo", "134")];

    [SkippableFact]
    public async Task A_new_node_takes_a_share_while_members_trade_and_draining_hands_it_back()
    {
        await using var cluster = await CreateAsync();
        await cluster.StartAllAsync("gateway", "books");
        RawFix a = await cluster.LogOnAsync("A-FIX", () => 0), b = await cluster.LogOnAsync("B-FIX", () => 0);
        int orders = 0;
        async Task<bool> TradeAsync(Func<bool> isDone)
        {
            foreach (var (_, symbol, price) in Stocks)
            {
                string order = $"11=o{++orders}|55={symbol}|38=10|44={price}";
                await a.AskAsync(Sell(order), $"11=o{orders}|150=0");
                await b.AskAsync(Buy(order), $"11=o{orders}|150=0", $"11=o{orders}|150=2");
                await a.ExpectAsync($"11=o{orders}|150=2");
            }
            return isDone();
        }
        int InstrumentsOn(int node) => Stocks.Count(stock => cluster.HomesOf(ActorId.Continuous(new InstrumentId(stock.Id))).Contains(node));
        await a.AskAsync(Buy("11=resting|38=7|44=9.9"), "150=0");
        await TradeAsync(() => true);
        Assert.Contains("is the last books node", (await cluster.AdminAsync(0, "drain", cluster.AddressOf(1), "--reason", "test")).Error);

        var joining = cluster.StartAsync(2, "books");
        await Wait.UntilAsync(() => TradeAsync(() => joining.IsCompleted && InstrumentsOn(2) == 2));
        string[] placed = (await cluster.AdminAsync(0, "placement")).Output.Split('\n');
        Assert.Equal([2, 2], [placed.Count(line => line.Contains(cluster.AddressOf(1))), placed.Count(line => line.Contains(cluster.AddressOf(2)))]);
        Assert.Matches($@"{cluster.AddressOf(2)} +books +up", (await cluster.AdminAsync(0, "nodes")).Output);

        var draining = cluster.AdminAsync(0, "drain", cluster.AddressOf(1), "--reason", "maintenance");
        await cluster[1].Host.Lifetime.DrainAsked;
        Assert.Contains("is still handing over", (await cluster.AdminAsync(0, "actions")).Output);
        var leaving = cluster.StopAsync(1);
        await Wait.UntilAsync(() => TradeAsync(() => leaving.IsCompleted && draining.IsCompleted));
        Assert.Contains("has handed over and left", (await draining).Output);
        Assert.DoesNotContain("Pending", (await cluster.AdminAsync(0, "actions")).Output);
        Assert.Equal(4, InstrumentsOn(2));
        await b.AskAsync(Sell("11=last|38=7|44=9.9"), "150=0", "150=2");
        await a.ExpectAsync("11=resting|150=2");
        Assert.Contains("maintenance", (await cluster.AdminAsync(2, "actions")).Output);
    }

    [SkippableFact]
    public async Task A_session_follows_its_member_so_a_gateway_that_stops_disconnects_only_its_own()
    {
        await using var cluster = await CreateAsync();
        await cluster.StartAllAsync("gateway,books", "gateway,books", "gateway,books");
        int gatewayOfC = 0;
        RawFix a = await cluster.LogOnAsync("A-FIX", () => 1), b = await cluster.LogOnAsync("B-FIX", () => 2), c = await cluster.LogOnAsync("C-FIX", () => gatewayOfC);
        int[] HomesOf(string session) => cluster.HomesOf(ActorId.Of(cluster[1].Host.Directory.FindLogin(session).Id));
        Assert.Equal([[1], [2], [0]], new[] { HomesOf("A-FIX"), HomesOf("B-FIX"), HomesOf("C-FIX") });
        await c.AskAsync(Sell("11=c1|38=10|44=10|27010=1"), "150=0");
        using (var second = new RawFix(() => cluster[2].Fix, "A-FIX", "test-a"))
            await second.ExpectTurnedAwayAsync();
        string refusals = (await cluster.AdminAsync(0, "logons", "--json")).Output;
        Assert.Contains("the session is logged on already", refusals);
        Assert.Contains(cluster.AddressOf(2), refusals);

        await cluster.StopAsync(0);
        await c.ExpectAsync("35=5|58=the gateway is shutting down");
        gatewayOfC = 2;
        await c.LogOnAgainAsync();
        await c.AskAsync("35=2|7=4|16=4", "43=Y|11=c1|150=4|58=disconnect*");

        await a.AskAsync(Sell("11=a1|38=10|44=10"), "150=0");
        await b.AskAsync(Buy("11=b1|38=10|44=10"), "150=0", "150=2");
        await a.ExpectAsync("11=a1|150=2");
    }

    [SkippableFact]
    public async Task A_kill_that_cannot_reach_a_book_says_so_and_completes_by_itself_with_halts_and_auctions_intact()
    {
        await using var cluster = await CreateAsync();
        await cluster.StartAllAsync("gateway", "books");
        RawFix a = await cluster.LogOnAsync("A-FIX", () => 0), b = await cluster.LogOnAsync("B-FIX", () => 0), c = await cluster.LogOnAsync("C-FIX", () => 0);
        await a.AskAsync(Buy("11=a1|38=10|44=10"), "150=0");
        await c.AskAsync(Buy("11=c1|38=10|44=9.9|27010=1"), "150=0");
        await b.AskAsync(Buy("11=gfa|38=10|44=10|27010=3|59=8"), "150=0");
        Assert.Equal(0, (await cluster.AdminAsync(0, "halt", "GAMMd", "--reason", "test")).Exit);
        await cluster.StopAsync(1);

        var (exit, output, error) = await cluster.AdminAsync(0, "kill", "A", "--reason", "test", "--wait", "2");
        Assert.Equal(1, exit);
        Assert.Contains("waiting for the continuous book of ALPHp", output + error);
        await a.ExpectAsync("35=5|58=the member has been killed");

        cluster.Clock.MoveTo(cluster.Clock.Now + TimeSpan.FromSeconds(1));
        await cluster.StartAsync(2, "books");
        await b.ExpectAsync("11=gfa|150=C");
        await Wait.UntilAsync(async () => (await cluster.AdminAsync(2, "actions")).Output.Contains("Done: 1 connection cut, 1 order cancelled"));
        Assert.Single((await cluster.AdminAsync(2, "notices")).Output.Split('\n'), line => line.Contains("Halt of GAMMd"));
        await b.AskAsync(Buy("11=halted|55=GAMMd|38=10|44=100"), "150=8|58=halted*");
        await c.AskAsync(Sell("11=c2|38=10|44=9.9|27010=2"), "11=c2|150=0", "11=c1|150=4|58=self-trade*");
        Assert.Equal(1, Assert.Single((await cluster[2].Host.AskAsync<SelfTradesPrevented>(ActorId.SelfTradeSupervisor, new GetSelfTradesPrevented())).Tallies).Count);
    }

    [SkippableFact]
    public async Task Nothing_is_acknowledged_while_the_database_is_down_and_trading_resumes_when_it_is_back()
    {
        await using var cluster = await CreateAsync();
        await cluster.StartAllAsync("gateway", "books");
        RawFix a = await cluster.LogOnAsync("A-FIX", () => 0), b = await cluster.LogOnAsync("B-FIX", () => 0);
        await a.AskAsync(Sell("11=before|38=10|44=10"), "150=0");

        await cluster.Server.CrashAsync();
        await Wait.UntilAsync(async () => await cluster.ReadinessAsync(0) == HttpStatusCode.ServiceUnavailable && await cluster.ReadinessAsync(1) == HttpStatusCode.ServiceUnavailable);
        b.Send(Buy("11=lost|38=10|44=10"));
        await b.ExpectClosedAsync();

        await cluster.Server.ResumeAsync();
        await Wait.UntilAsync(async () => await cluster.ReadinessAsync(0) == HttpStatusCode.OK && await cluster.ReadinessAsync(1) == HttpStatusCode.OK);
        await cluster[0].Host.SettleAsync();
        b.Next--;
        await b.LogOnAgainAsync();
        await b.AskAsync(Buy("11=lost|38=10|44=10"), "150=0", "150=2");
        await a.ExpectAsync("11=before|150=2");
    }
}
