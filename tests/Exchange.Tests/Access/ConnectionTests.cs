using System.Net;
using System.Net.Sockets;
using System.Text;
using Exchange.Node.Gateway;
using Exchange.Node.Http;
using Exchange.Tests.Admin;

namespace Exchange.Tests.Access;

public sealed class ConnectionTests : AdminTest
{
    private readonly List<TcpClient> _clients = [];

    [Fact]
    public async Task Strangers_who_fill_the_HTTP_port_give_way_to_each_other_and_to_an_operator()
    {
        await Venue.StartAsync();
        try
        {
            var (desk, reader) = (await ConnectAsync("admin/members", Venue.Node.OperatorToken), await ConnectAsync("notices", from: "127.0.0.2"));
            var strangers = new List<TcpClient>();
            while (_clients.Count < ConnectionLimit.Most)
                strangers.Add(await ConnectAsync("notices"));

            Assert.Contains("Done", await DoAsync("kill A"));

            await Wait.UntilAsync(() => IsClosed(strangers[0]));
            Assert.Equal([false, false, false], new[] { desk, reader, strangers[^1] }.Select(IsClosed));
        }
        finally
        {
            _clients.ForEach(client => client.Dispose());
        }
    }

    [Fact]
    public async Task An_HTTP_port_that_is_full_of_token_holders_closes_the_next_connection()
    {
        await Venue.StartAsync();
        try
        {
            while (_clients.Count < ConnectionLimit.Most)
                await ConnectAsync("admin/members", Venue.Node.OperatorToken);

            using var next = new TcpClient("127.0.0.1", Venue.Node.Http.Port);

            await Wait.UntilAsync(() => IsClosed(next));
            Assert.DoesNotContain(_clients, IsClosed);
        }
        finally
        {
            _clients.ForEach(client => client.Dispose());
        }
    }

    [Theory]
    [InlineData("2001:db8::1", "2001:db8::ffff:2", false)]
    [InlineData("2001:db8::1", "2001:db8:0:1::1", true)]
    [InlineData("192.0.2.1", "::ffff:192.0.2.1", false)]
    [InlineData("::ffff:192.0.2.1", "::ffff:192.0.2.2", true)]
    public void Waiting_logons_are_counted_for_a_subscriber_whichever_of_its_addresses_it_uses(string first, string second, bool hasRoom)
    {
        var waiting = new WaitingLogons(1);
        var end = waiting.TryBegin(IPAddress.Parse(first));

        Assert.Equal(hasRoom, waiting.TryBegin(IPAddress.Parse(second)) is not null);
        end();
        Assert.NotNull(waiting.TryBegin(IPAddress.Parse(first)));
    }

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
        Assert.Equal("HTTP/1.1 200 OK", await new StreamReader(client.GetStream()).ReadLineAsync().WaitAsync(Wait.Patience));
        return client;
    }
}
