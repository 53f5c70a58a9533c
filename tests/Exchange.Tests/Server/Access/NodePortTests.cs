using System.Net;
using Akka.Actor;
using Akka.Cluster;
using Exchange.Actors.Hosting;
using Exchange.Node;
using Exchange.Node.Server.Http;

namespace Exchange.Tests.Server.Access;

public sealed class NodePortTests : VenueTest
{
    [Fact]
    public async Task A_node_that_runs_alone_lets_nobody_in_at_its_cluster_port()
    {
        await Venue.StartAsync();
        var node = Cluster.Get(Venue.Node.Host.System).SelfAddress;
        var other = ActorSystem.Create("exchange", SystemSetup.For(Venue.Node.Host.Database, "akka.loglevel = OFF"));
        try
        {
            await Assert.ThrowsAsync<AskTimeoutException>(() => NodeAgent.On(other, node.WithProtocol("akka.tcp")).Ask<NodeLoad>(new GetLoad(), TimeSpan.FromSeconds(2)));
        }
        finally
        {
            await other.Terminate();
        }

        Assert.Equal("akka.ssl.tcp", node.Protocol);
        Assert.False(ClusterTls.ForNobody().Trusts(new TestAuthority().Issue()));
        await Venue.LogOnAsync("A-FIX");
    }

    [Fact]
    public void A_short_operators_token_is_for_loopback_only()
    {
        SharedToken.RequireLongOffLoopback("short", IPAddress.Loopback);
        SharedToken.RequireLongOffLoopback("0123456789abcdef", IPAddress.Any);

        Assert.Contains("at least 16 characters", Assert.Throws<CommandException>(() => SharedToken.RequireLongOffLoopback("0123456789abcde", IPAddress.Any)).Message);
    }
}
