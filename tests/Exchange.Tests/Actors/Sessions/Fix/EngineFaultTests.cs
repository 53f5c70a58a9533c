using System.Net.Sockets;
using Exchange.Actors.Hosting;
using static Exchange.Tests.Support.FixText;

namespace Exchange.Tests.Actors.Sessions.Fix;

/// <summary>
/// Seven faults that QuickFIX/n's own acceptor has, and the gateway must not.
/// The second, a client that stops reading and blocks the sender, is case 16 of <see cref="FieldFaultTests"/>.
/// </summary>
public class EngineFaultTests(SharedVenue shared) : IClassFixture<SharedVenue>
{
    [Theory]
    [InlineData("8=FIX.4.2|9=67108864|35=A|58=")]
    [InlineData("8=FIX.4.2|9=100|35=A|58=")]
    [InlineData("8=FIX.4.2|9=")]
    public async Task Fault1_an_endless_message_is_cut_short(string start)
    {
        var a = shared.Connect();
        string kilobyte = new('0', 1024);

        a.SendRaw(start + kilobyte);
        await a.ExpectClosedAsync();
        Assert.Throws<SocketException>(() => Enumerable.Range(0, 65_536).ToList().ForEach(_ => a.SendRaw(kilobyte)));
        await shared.ExpectOthersTradeAsync();
    }

    [Fact]
    public async Task Fault3_a_reset_that_is_refused_wipes_nothing()
    {
        var a = await shared.LogOnAsync();
        var report = await a.AskAsync(Buy("11=a|38=1|44=10.001"), "150=8");
        await a.LogOutAsync();

        await a.Connect().AskAsync(a.Logon("34=1|141=Y|108=1"), "35=5|34=4");
        await a.LogOnAgainAsync("35=A|34=5");
        await a.AskAsync("35=2|7=2|16=2", $"{report.Content}|43=Y");
    }

    [Fact]
    public async Task Fault4_a_malformed_logon_is_not_attached_to_the_session()
    {
        var malformed = shared.Venue.Connect("A-FIX");
        await malformed.AskAsync(malformed.Logon("108="), "35=5|58=*missing: HeartBtInt (108)");

        var a = await shared.Venue.LogOnAsync("A-FIX");
        await a.AskAsync(Buy("11=a|38=1|44=10|59=3"), "34=3|150=0", "150=4");
        await malformed.ExpectClosedAsync();
    }

    [Fact]
    public async Task Fault5_a_twelve_digit_body_length_logs_the_session_out()
    {
        var a = await shared.LogOnAsync();

        a.SendRaw("8=FIX.4.2|9=999999999999|35=0|");
        await a.ExpectAsync("35=5|58=BodyLength (9)*");
        await a.ExpectClosedAsync();
        await a.LogOnAgainAsync("35=A|34=3");
    }

    [Fact]
    public async Task Fault6_an_order_that_cannot_be_read_is_answered_and_not_asked_for_again()
    {
        var a = await shared.LogOnAsync();

        await a.AskAsync(Buy("11=a|38=99999999999999999999|44=10|432=20269999"), "150=8|58=invalid*");
        await a.AskAsync(Buy("11=b|38=1|44=10|59=3"), "150=0", "150=4");
    }

    [Fact]
    public async Task Fault6_a_session_that_fails_closes_its_socket_and_recovers_its_numbers()
    {
        var c = await shared.Venue.LogOnAsync("C-FIX");
        await c.AskAsync(Buy("11=c|38=1|44=10|27010=1"), "150=0");

        await shared.Venue.Node.Host.CrashAsync(shared.Venue.ActorOf("C-FIX"));
        await c.ExpectClosedAsync();
        await shared.Venue.SettleAsync();
        await c.LogOnAgainAsync("35=A|34=4");
        await c.AskAsync("35=2|7=3|16=3", "11=c|150=4|58=disconnect*");
    }

    [Fact]
    public async Task Fault7_the_logon_reply_echoes_a_reset()
    {
        var a = await shared.LogOnAsync();
        await a.AskAsync(Buy("11=old|38=1|44=10.001"), "34=2|150=8");
        await a.LogOutAsync();

        a.Next = 1;
        await a.Connect().AskAsync(a.Logon("141=Y|108=45"), "35=A|34=1|141=Y|108=45");
        await a.AskAsync(Buy("11=new|38=1|44=10.001"), "34=2|150=8");
        await a.AskAsync("35=2|7=1|16=0", "35=4|34=1|36=2", "34=2|11=new");
        Assert.Distinct(a.Received.Where(message => message[35] == "8" && message[43] is null).Select(report => report[17]));
    }
}
