using Exchange.Actors.Journal;
using Exchange.Actors.MarketData;
using Exchange.Contracts.Amd;
using Exchange.Tests.Actors.Hosting.Clustering;

namespace Exchange.Tests.Actors.MarketData;

[Collection(nameof(Alone))]
public sealed class FeedFailoverTests
{
    [SkippableFact]
    public async Task The_feed_moves_with_its_gateway_under_flow_and_a_books_node_is_ready_without_one()
    {
        await using var cluster = await TestCluster.CreateAsync();
        using var tap = new FeedTap();
        cluster.Feeds = new FeedAddresses(tap.Address);
        await cluster.StartAsync(0, "books");
        await cluster.StartAsync(1, "gateway");
        await FeedTest.LastAsync(cluster[1].Host);
        await cluster.StartAsync(2, "gateway");
        RawFix a = await cluster.LogOnAsync("A-FIX", () => 2), b = await cluster.LogOnAsync("B-FIX", () => 2);
        var (flow, address) = (new RandomFlow(7), FeedTap.FreeAddress());
        await using var client = new Follower(new FeedClientOptions(address, cluster[2].Replay, "A-REPLAY", "test-a"));
        tap.Relay = () => address;
        await flow.RunAsync(10, a, b);
        Assert.Equal([1], cluster.HomesOf(ActorId.Feed));

        for (var leaving = cluster.StopAsync(1); !leaving.IsCompleted; await Task.WhenAny(leaving, Task.Delay(100)))
            await flow.RunAsync(2, a, b);
        await flow.RunAsync(10, a, b);

        uint last = await FeedTest.LastAsync(cluster[2].Host);
        var (day, book) = (await RawReplay.FetchAsync(cluster[2].Replay, 1, last), await FeedTest.TrueBookAsync(cluster[2].Host));
        Assert.Equal(book, Wire.Book(day));
        Assert.Equal(book, await client.BookAtAsync(last));
        Assert.All(tap.Messages, heard => Assert.Equal(day[heard.Number - 1].Bytes, heard.Bytes));
        using var http = Loopback.Http();
        foreach (string path in new[] { "market/instruments", "market/book?symbol=ALPHp", "market/bars?symbol=ALPHp" })
            Assert.Equal(await http.GetStringAsync(new Uri(cluster[2].Http, path)), await http.GetStringAsync(new Uri(cluster[0].Http, path)));
    }
}
