using System.Net;
using Akka.Actor;
using Exchange.Actors.Hosting;
using static Exchange.Tests.Actors.Hosting.Clustering.TestCluster;
using static Exchange.Tests.Support.FixText;

namespace Exchange.Tests.Actors.Hosting.Clustering;

[Collection(nameof(Alone))]
public sealed class JoiningTests
{
    [SkippableFact]
    public async Task Any_seed_starts_the_cluster_and_a_node_that_does_not_belong_is_refused()
    {
        await using var cluster = await CreateAsync();
        await cluster.StartAsync(2, "books");

        var incompatible = await Assert.ThrowsAsync<VenueException>(() => cluster.StartAsync(1, "gateway", "exchange.cluster.wire-revision = 999"));
        Assert.Contains("messages are incompatible", incompatible.Message);
        var seedless = await Assert.ThrowsAsync<VenueException>(() => cluster.StartAsync(1, "gateway", hasSeeds: false));
        Assert.StartsWith("Another node is running on this database", seedless.Message);

        await cluster.StartAsync(3, "gateway");
        Assert.Equal([cluster.AddressOf(2), cluster.AddressOf(3)], (await cluster[3].Host.Nodes.SurveyAsync()).Select(node => node.Address));
    }

    [SkippableFact]
    public async Task The_only_seed_rejoins_failing_writes_end_readiness_and_a_newer_cluster_ends_an_older_one()
    {
        await using var cluster = await CreateAsync();
        cluster.Seeds = 1;
        await cluster.StartAllAsync("books", "gateway");
        await cluster.StopAsync(0);
        await cluster.StartAsync(0, "books");
        var a = await cluster.LogOnAsync("A-FIX", () => 1);
        var database = cluster[1].Host.Database;

        database.Execute("ALTER TABLE journal ADD CONSTRAINT full_disk CHECK (false) NOT VALID");
        a.Send(Buy("11=a1|38=10|44=10"));
        await a.ExpectClosedAsync();
        await Wait.UntilAsync(async () => await cluster.ReadinessAsync(1) == HttpStatusCode.ServiceUnavailable);
        database.Execute("ALTER TABLE journal DROP CONSTRAINT full_disk");
        await Wait.UntilAsync(async () => await cluster.ReadinessAsync(1) == HttpStatusCode.OK);

        database.Execute("UPDATE cluster_generation SET generation = generation + 1");
        await Wait.UntilAsync(() => cluster[0].Host.Lifetime.Failure.IsCompleted && cluster[1].Host.Lifetime.Failure.IsCompleted);
    }

    [SkippableFact]
    public async Task With_mutual_tls_only_a_certificate_from_the_same_authority_gets_in()
    {
        TestAuthority ours = new(), theirs = new();
        await using var cluster = await CreateAsync();
        await Task.WhenAll(
            cluster.StartAsync(0, "gateway", tls: new ClusterTls(ours.Issue(), [ours.Certificate])),
            cluster.StartAsync(1, "books", tls: new ClusterTls(ours.Issue(), [ours.Certificate])));
        await (await cluster.LogOnAsync("A-FIX", () => 0)).AskAsync(Buy("11=a1|38=10|44=10"), "150=0");

        // Each is an actor system that knows a node's address. The stranger trusts the node, so it is the node that refuses.
        async Task<bool> GetsInAsync(ClusterTls tls, int seconds = 3)
        {
            var system = ActorSystem.Create("exchange", SystemSetup.For(cluster[0].Host.Database, "akka.loglevel = OFF", tls));
            try
            {
                var node = Address.Parse($"akka.{(tls is null ? "" : "ssl.")}tcp://exchange@{cluster.AddressOf(0)}");
                return await NodeAgent.On(system, node).Ask<NodeLoad>(new GetLoad(), TimeSpan.FromSeconds(seconds)) is not null;
            }
            catch (AskTimeoutException)
            {
                return false;
            }
            finally
            {
                await system.Terminate();
            }
        }

        Assert.True(await GetsInAsync(new ClusterTls(ours.Issue(), [ours.Certificate]), seconds: 60));
        Assert.DoesNotContain(true, await Task.WhenAll(GetsInAsync(new ClusterTls(theirs.Issue(), [ours.Certificate])), GetsInAsync(null)));
    }

    [Theory]
    [InlineData("--seed 127.0.0.1:2551", "More than one node needs PostgreSQL")]
    [InlineData("--roles books", "More than one node needs PostgreSQL")]
    [InlineData("--roles matching", "--roles must be gateway, books or gateway,books, not 'matching'")]
    [InlineData("--seed 127.0.0.1", "--seed must be HOST:PORT")]
    [InlineData("--db postgres://user:secret@127.0.0.1/exchange", "--db must be a PostgreSQL connection string")]
    [InlineData("--cluster-host node.invalid", "node.invalid is not loopback, so it needs mutual TLS")]
    [InlineData("--cluster-cert a.pem", "go together")]
    [InlineData("--cluster-cert a.pem --cluster-key a.key --cluster-ca ca.pem", "a.pem with a.key cannot be read as PEM")]
    public async Task Bad_flags_are_named_and_no_password_is_shown(string flags, string cause)
    {
        using var folder = TempFolder.WithTestVenue();

        var (exit, _, error) = await ExchangeCli.RunAsync(["node", "--venue", folder.Path, "--data", folder["data"], .. flags.Split(' ')]);

        Assert.Equal(2, exit);
        Assert.Contains(cause, error);
        Assert.DoesNotContain("secret", error);
    }

    [Fact]
    public async Task A_certificate_from_another_authority_stops_the_start()
    {
        using var folder = TempFolder.WithTestVenue();
        var (ours, theirs) = (new TestAuthority().Write(folder, "ours"), new TestAuthority().Write(folder, "theirs"));

        var (exit, _, error) = await ExchangeCli.RunAsync(
            "node", "--venue", folder.Path, "--data", folder["data"], "--cluster-cert", theirs.Certificate, "--cluster-key", theirs.Key, "--cluster-ca", ours.Authority);

        Assert.Equal(2, exit);
        Assert.Contains("is not signed by the authority", error);
    }
}
