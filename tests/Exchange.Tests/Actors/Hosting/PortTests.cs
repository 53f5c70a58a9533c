using System.Net;
using System.Net.Sockets;
using Exchange.Actors.Hosting;
using Exchange.Node;
using Exchange.Node.Server.Hosting;
using Exchange.Node.VenueFiles;

namespace Exchange.Tests.Actors.Hosting;

public sealed class PortTests
{
    [Fact]
    public async Task A_taken_port_stops_the_start_if_it_was_asked_for_and_gives_way_if_it_was_only_the_default()
    {
        using var files = TempFolder.WithTestVenue();
        using var other = new TcpListener(IPAddress.Loopback, 0);
        other.Start();
        var (taken, anyPort) = (((IPEndPoint)other.LocalEndpoint).Port, new IPEndPoint(IPAddress.Loopback, 0));
        Task<TradingNode> StartAsync(int? given) => TradingNode.StartAsync(
            VenueFolder.Load(files.Path), new NodeOptions(files["data"], anyPort, anyPort, new HostOptions()) { AtpPort = PortChoice.Of(given, taken) });

        Assert.Contains("--atp-port", (await Assert.ThrowsAsync<CommandException>(() => StartAsync(taken))).Message);
        await using var node = await StartAsync(null);
        Assert.DoesNotContain(node.Atp.Port, new[] { 0, taken });
    }
}
