using System.Net;
using System.Net.Sockets;
using System.Text;
using Exchange.Node.Server.Http;
using Exchange.Tests.Server.Admin;

namespace Exchange.Tests.Server.Access;

public sealed class FullHttpPortTests : AdminTest, IDisposable
{
    private const string Viewer = "viewer-0123456789";

    private readonly List<TcpClient> _clients = [];

    [SkippableTheory]
    [InlineData("notices", "", 0)]
    [InlineData("admin/whoami", Viewer, TokenAuthorization.ProtectedConnectionsPerRole)]
    public async Task Strangers_or_viewers_who_fill_the_port_give_way_to_an_operator(string path, string token, int firstToGo)
    {
        Repo.Require(Loopback.Has("127.0.0.2"), "this machine's loopback lacks 127.0.0.2");
        Venue.Files.Write("tokens.csv", $"name,role,token\nvi,viewer,{Viewer}");
        await Venue.StartAsync();
        var (desk, elsewhere) = (await ConnectAsync("admin/whoami", Venue.Node.OperatorToken), await ConnectAsync("notices", from: "127.0.0.2"));
        var crowd = new List<TcpClient>();
        while (_clients.Count < HttpServer.MaxConnections)
            crowd.Add(await ConnectAsync(path, token));

        Assert.Contains("Done", await DoAsync("kill A"));

        await Wait.UntilAsync(() => IsClosed(crowd[firstToGo]));
        Assert.DoesNotContain([desk, elsewhere, crowd[^1], .. crowd[..firstToGo]], IsClosed);
    }

    [Fact]
    public async Task A_port_that_is_full_of_operators_closes_the_next_connection()
    {
        await Venue.StartAsync();
        while (_clients.Count < HttpServer.MaxConnections)
            await ConnectAsync("admin/whoami", Venue.Node.OperatorToken);

        using var next = new TcpClient("127.0.0.1", Venue.Node.Http.Port);

        await Wait.UntilAsync(() => IsClosed(next));
        Assert.DoesNotContain(_clients, IsClosed);
    }

    public void Dispose() => _clients.ForEach(client => client.Dispose());

    private static bool IsClosed(TcpClient client)
    {
        try
        {
            while (client.Client.Poll(0, SelectMode.SelectRead))
            {
                if (client.Client.Receive(new byte[4096]) == 0)
                    return true;
            }
            return false;
        }
        catch (SocketException)
        {
            return true;
        }
    }

    private async Task<TcpClient> ConnectAsync(string path, string token = "", string from = "127.0.0.1")
    {
        var client = new TcpClient(new IPEndPoint(IPAddress.Parse(from), 0));
        _clients.Add(client);
        await client.ConnectAsync(IPAddress.Loopback, Venue.Node.Http.Port);
        await client.GetStream().WriteAsync(Encoding.ASCII.GetBytes($"GET /{path} HTTP/1.1\r\nHost: 127.0.0.1\r\nAuthorization: Bearer {token}\r\n\r\n"));
        Assert.Equal("HTTP/1.1 200 OK", await new StreamReader(client.GetStream()).ReadLineAsync().WaitAsync(Wait.Limit));
        return client;
    }
}
