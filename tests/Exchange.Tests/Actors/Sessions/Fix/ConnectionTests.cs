using System.Net;
using System.Net.Sockets;
using Exchange.Node.Server.Gateway;
using static Exchange.Tests.Support.FixText;

namespace Exchange.Tests.Actors.Sessions.Fix;

/// <summary>Heartbeats, the rate limit, the gateway's limits and cancel on disconnect.</summary>
public class ConnectionTests : VenueTest
{
    [Theory]
    [InlineData("logout")]
    [InlineData("drop")]
    [InlineData("unreadable")]
    [InlineData("shutdown")]
    public async Task Cancel_on_disconnect_takes_only_the_orders_of_a_session_that_has_it(string end)
    {
        Venue.Edit("sessions.csv", "fix,test-a,off", "fix,test-a,on");
        var (a, b) = await OpenAsync();
        await a.AskAsync(Buy("11=a|38=1|44=10|59=6|432=20260304"), "150=0");
        await b.AskAsync(Buy("11=b|38=2|44=10"), "150=0");
        await b.DropAsync();

        if (end == "unreadable")
            a.SendRaw("8=FIX.4.4|");
        await (end switch { "logout" => a.LogOutAsync(), "drop" => a.DropAsync(), "unreadable" => a.ExpectAsync("35=5"), _ => Venue.RestartAsync() });
        Assert.Equal(["Buy 2 @ 10"], await Venue.BookAsync());
        long cancel = (await a.LogOnAgainAsync()).Number - 1;
        await a.AskAsync($"35=2|7={cancel}|16={cancel}", "11=a|150=4|41=|58=disconnect*");
    }

    [Fact]
    public async Task Cancel_on_disconnect_catches_orders_that_are_still_on_their_way()
    {
        await Venue.StartAsync();
        var c = await Venue.LogOnAsync("C-FIX");

        c.Send([.. Enumerable.Range(0, 200).Select(id => Buy($"11={id}|38=1|44=10|27010=1")), "35=5"]);
        while (await c.ReceiveAsync() is { } message)
            Assert.NotEqual("8", message[150]);
        Assert.Empty(await Venue.BookAsync());
        await c.LogOnAgainAsync("35=A|34=403");
    }

    [Fact]
    public async Task Silence_brings_a_heartbeat_a_test_request_and_then_a_logout()
    {
        await Venue.StartAsync();
        var c = await Venue.LogOnAsync("C-FIX", "108=10");
        await c.AskAsync(Buy("11=c|38=1|44=10|27010=1"), "150=0");

        await Venue.PassAsync(10);
        await c.ExpectAsync("35=0|112=");
        await Venue.PassAsync(1);
        await c.ExpectAsync("35=1|112=*");
        await Venue.PassAsync(8.9);
        Assert.Single(await Venue.BookAsync());
        await Venue.PassAsync(0.1);
        await c.ExpectAsync("35=5|58=*two heartbeat intervals");
        await c.ExpectClosedAsync();
        Assert.Empty(await Venue.BookAsync());
    }

    [Fact]
    public async Task A_member_that_answers_a_test_request_stays_logged_on()
    {
        var (a, _) = await OpenAsync();

        for (int round = 0; round < 3; round++)
        {
            await Venue.PassAsync(31);
            a.Send($"35=0|112={(await a.ExpectAsync("35=1"))[112]}");
            await Venue.ExpectQuietAsync(a);
        }
    }

    [Fact]
    public async Task The_rate_limit_paces_one_session_and_rejects_nothing()
    {
        Venue.Edit("sessions.csv", "fix,test-a,off,1000000", "fix,test-a,off,10");
        var (a, b) = await OpenAsync();

        a.Send(Enumerable.Range(0, 25).Select(id => Buy($"11={id}|38=1|44=10")));
        int accepted = 0;
        foreach (var (seconds, total) in new[] { (0, 10), (0.1, 11), (0.35, 14), (5, 24), (0.1, 25) })
        {
            await Venue.PassAsync(seconds);
            for (; accepted < total; accepted++)
                await a.ExpectAsync($"11={accepted}|150=0");
            Assert.Equal(total, (await Venue.BookAsync()).Length);
            await b.AskAsync(Buy($"11={total}|55=GAMMd|38=1|44=100"), "150=0");
        }
    }

    [Fact]
    public async Task Cancel_on_disconnect_does_not_wait_for_the_rate_limit()
    {
        Venue.Edit("sessions.csv", "fix,test-a,off,1000000", "fix,test-a,on,1");
        var (a, _) = await OpenAsync();

        a.Send(Buy("11=taken|38=1|44=10"), Buy("11=held|38=1|44=10"));
        await a.ExpectAsync("11=taken|150=0");
        await a.DropAsync();
        Assert.Empty(await Venue.BookAsync());
        await a.LogOnAgainAsync();
        await a.ExpectAsync("35=2|7=3");
    }

    [Fact]
    public async Task Connections_are_limited_in_number_and_in_time_to_log_on()
    {
        Venue.Config = "exchange.gateway.max-connections = 3";
        var (a, b) = await OpenAsync();
        var idle = Venue.Connect("C-FIX");
        idle.SendRaw("8=FIX.4.2|9=");

        // Its closing shows that the later one has been accepted, and that its time runs.
        var later = Venue.Connect("C-FIX");
        await idle.ExpectClosedAsync();
        await Venue.PassAsync(10);
        await later.ExpectClosedAsync();

        var c = await Venue.LogOnAsync("C-FIX");
        await Venue.Connect("A-DROP").ExpectClosedAsync();
        await Venue.ExpectQuietAsync(a, b, c);
    }

    [Fact]
    public async Task A_peer_that_has_vanished_is_probed_and_given_up_after_30_seconds()
    {
        await Venue.StartAsync();
        using var port = new TcpListener(IPAddress.Loopback, 0);
        port.Start();
        using var member = new TcpClient("127.0.0.1", ((IPEndPoint)port.LocalEndpoint).Port);
        using var socket = await port.AcceptSocketAsync();
        int Tcp(SocketOptionName name) => (int)socket.GetSocketOption(SocketOptionLevel.Tcp, name);

        await using var stream = await Venue.Node.Get<MemberGateway>().OpenAsync(socket, default);

        Assert.NotEqual(0, socket.GetSocketOption(SocketOptionLevel.Socket, SocketOptionName.KeepAlive));
        Assert.Equal(30, Tcp(SocketOptionName.TcpKeepAliveTime) + Tcp(SocketOptionName.TcpKeepAliveInterval) * Tcp(SocketOptionName.TcpKeepAliveRetryCount));
    }
}
