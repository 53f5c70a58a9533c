using System.Net;
using System.Net.Security;
using System.Text;
using Exchange.Actors.Sessions;
using Exchange.Contracts.Atp;
using Exchange.Node.Cli;
using static Exchange.Tests.Support.VenueSteps;

namespace Exchange.Tests.Actors.Sessions.Atp;

public class ClientTests : AtpTest
{
    private static readonly AtpOrderAdd Bid = new(Alpha, Side.Buy, new Quantity(100), Px("10"));

    [Fact]
    public async Task Every_request_is_taken_in_once_and_every_message_delivered_once_through_cut_connections_and_a_restart()
    {
        const int Orders = 1500;
        await Venue.StartAsync();
        using var first = new FlakyProxy(() => Venue.Node.Atp, 20_000);
        using var second = new FlakyProxy(() => Venue.Node.Atp, 30_000);
        await using var client = await ConnectAsync([new IPEndPoint(IPAddress.Loopback, NodeProcess.FreePort()), first.EndPoint, second.EndPoint]);
        var sending = Task.Run(async () =>
        {
            for (uint order = 1; order <= Orders; order++)
                Assert.Equal(order, await client.SendAsync(Bid with { UserTag = order }));
        });

        for (uint number = 1, answered = 0; answered < Orders;)
        {
            var (sequence, message) = await NextAsync(client);
            if (message.Type <= AtpMessageType.Logout)
                continue;
            Assert.Equal(number++, sequence);
            if (message is AtpOrderAddResponse response)
                Assert.Equal((++answered, answered, AtpStatus.Acknowledged), (response.OrderRef, response.UserTag, response.Status));
            if (number == Orders)
                await Venue.RestartAsync();
        }

        await sending;
        Assert.Equal(Enumerable.Range(1, Orders), Venue.Journal<OrderEntered>(Venue.ActorOf("A-ATP")).Select(entered => (int)entered.Ticket.Ref.Value.UserTag));
        Assert.True(first.Connections > 1 && second.Connections > 1);
    }

    [Fact]
    public async Task A_new_client_recovers_more_than_its_queue_holds_goes_on_from_the_next_number_and_logs_out()
    {
        var (a, _) = await OpenAsync();
        a.Send(Enumerable.Repeat("add tif=3", 300));
        await a.ExpectAsync([.. Enumerable.Repeat("added", 300)]);
        await a.DropAsync();

        var client = await ConnectAsync([Venue.Node.Atp]);
        var sent = client.SendAsync(Bid).AsTask();
        for (int number = 1; number <= 300; number++)
            Assert.IsType<AtpOrderAddResponse>((await NextAsync(client)).Message);
        Assert.Equal(new AtpEvent(301, new AtpLoginResponse(AtpLoginResult.Accepted, 301)), await NextAsync(client));
        Assert.Equal(301u, await sent);

        await client.DisposeAsync();
        Assert.Contains(await client.Events.ReadAllAsync().ToListAsync(), last => last.Message is AtpLogout { Reason: AtpLogoutReason.Requested });
        await Assert.ThrowsAsync<AtpException>(() => client.SendAsync(Bid).AsTask());
        Assert.Empty(await Venue.BookAsync());
    }

    [Fact]
    public async Task A_refusal_or_a_kill_ends_the_client_with_the_cause()
    {
        await Venue.StartAsync();
        Assert.Contains("WrongPassword", (await Assert.ThrowsAsync<AtpException>(() => ConnectAsync([Venue.Node.Atp], "wrong"))).Message);

        await using var client = await ConnectAsync([Venue.Node.Atp]);
        Assert.Contains("logged in already", (await Assert.ThrowsAsync<AtpException>(() => ConnectAsync([Venue.Node.Atp]))).Message);
        await Venue.DoAsync(new SetBar("A", false, Bar.Killed));
        Assert.Contains("has been killed", (await Assert.ThrowsAsync<AtpException>(() => client.Events.ReadAllAsync().ToListAsync().AsTask())).Message);
        await Assert.ThrowsAsync<AtpException>(() => client.SendAsync(Bid).AsTask());
    }

    [Fact]
    public async Task The_client_keeps_the_heartbeat_and_gives_up_a_silent_gateway()
    {
        using var silent = new System.Net.Sockets.TcpListener(IPAddress.Loopback, 0);
        silent.Start();
        var connecting = AtpClient.ConnectAsync(
            new AtpClientOptions { Gateways = [silent.LocalEndpoint], SenderId = "A", Password = "a", HeartbeatInterval = TimeSpan.FromSeconds(1) });
        using var accepted = await silent.AcceptTcpClientAsync();
        byte[] heard = new byte[47 + 7];
        await accepted.GetStream().ReadExactlyAsync(heard);

        heard[..47].Match("login sender=A password=a timeout=3 expect=1");
        heard[47..].Match("heartbeat seq=1");
        Assert.Contains("Nothing was heard for 3 s", (await Assert.ThrowsAsync<AtpException>(() => connecting)).Message);
    }

    [Fact]
    public async Task With_a_certificate_both_ports_speak_tls_and_nothing_else()
    {
        var authority = new TestAuthority();
        var (certificate, key, _) = authority.Write(Venue.Files, "members");
        Venue.MemberTls = Certificates.ForMembers(certificate, key);
        await Venue.StartAsync();

        await Assert.ThrowsAsync<AtpException>(() => ConnectAsync([Venue.Node.Atp]));
        await Assert.ThrowsAsync<AtpException>(() => ConnectAsync([Venue.Node.Atp], tls: _ => new TestAuthority().Trust()));
        await using var client = await ConnectAsync([Venue.Node.Atp], tls: _ => authority.Trust());
        await client.SendAsync(Bid);
        await NextAsync(client);
        Assert.Equal(AtpStatus.Acknowledged, Assert.IsType<AtpOrderAddResponse>((await NextAsync(client)).Message).Status);

        using var socket = new System.Net.Sockets.TcpClient();
        await socket.ConnectAsync(Venue.Node.Fix);
        await using var secured = new SslStream(socket.GetStream());
        await secured.AuthenticateAsClientAsync(authority.Trust());
        using var fix = new RawFix(null, "A-FIX", "test-a");
        await secured.WriteAsync(Encoding.ASCII.GetBytes((fix.Frame(fix.Logon()) + fix.Frame("35=5")).Replace('|', '\u0001')));
        Assert.Matches("35=A.*35=5", await new StreamReader(secured).ReadToEndAsync());
    }

    private static Task<AtpEvent> NextAsync(AtpClient client) => client.Events.ReadAsync().AsTask().WaitAsync(Wait.Limit);

    private static Task<AtpClient> ConnectAsync(EndPoint[] gateways, string password = "test-a", Func<EndPoint, SslClientAuthenticationOptions> tls = null) =>
        AtpClient.ConnectAsync(new AtpClientOptions { Gateways = gateways, SenderId = "A-ATP", Password = password, QueueLength = 100, Tls = tls });
}
