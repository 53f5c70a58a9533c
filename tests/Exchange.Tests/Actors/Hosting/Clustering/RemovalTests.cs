using Akka.Actor;
using Akka.Cluster;
using Exchange.Actors.Durability;
using Exchange.Actors.Hosting;
using Exchange.Actors.Journal;
using Exchange.Node.Server.Telemetry;
using static Exchange.Tests.Actors.Hosting.Clustering.TestCluster;

namespace Exchange.Tests.Actors.Hosting.Clustering;

[Collection(nameof(Alone))]
public sealed class RemovalTests
{
    [SkippableFact]
    public async Task A_removed_node_is_noted_in_the_database_and_one_that_finds_itself_there_stops()
    {
        await using var cluster = await CreateAsync();
        await cluster.StartAllAsync("gateway,books", "gateway,books");
        var survivor = Cluster.Get(cluster[0].Host.System);
        var lost = Cluster.Get(cluster[1].Host.System).SelfUniqueAddress;
        using var database = Database.OpenPostgres(cluster.Server.Connection);
        using var connection = database.Connect();

        survivor.Down(lost.Address);
        using var noted = connection.Command("SELECT node FROM lost_node");
        await Wait.UntilAsync(() => Equals(noted.ExecuteScalar(), $"{cluster.AddressOf(1)}#{lost.Uid}"));

        // Akka's default would take 11 s, during which a router that was sent there late would get nothing through.
        await cluster.StopAsync(1);
        var stranded = ((ExtendedActorSystem)survivor.System).Provider.ResolveActorRef(new RootActorPath(lost.Address) / "system" / "sharding" / "books");
        var inbox = Akka.Actor.Inbox.Create(survivor.System);
        inbox.Watch(stranded);
        Assert.IsType<Terminated>(await inbox.ReceiveAsync(TimeSpan.FromSeconds(9)));

        Assert.True(cluster[0].Host.Services.Get<Readiness>().IsReady);
        using var removal = connection.Command("INSERT INTO lost_node VALUES (@node)", ("node", $"{cluster.AddressOf(0)}#{survivor.SelfUniqueAddress.Uid}"));
        removal.ExecuteNonQuery();
        Assert.Contains("was cut off", await cluster[0].Host.Lifetime.Failure.WaitAsync(Wait.Limit));
    }
}
