using static Exchange.Tests.Support.FixText;

namespace Exchange.Tests.Actors.Sessions.Fix;

public class LogonTests(SharedVenue shared) : IClassFixture<SharedVenue>
{
    [Theory]
    [InlineData("554=test-b")]
    [InlineData("554=TEST-A")]
    [InlineData("554=")]
    public async Task A_wrong_password_uses_no_number_and_is_told_why_only_with_a_reset(string password)
    {
        var a = shared.Connect();

        await a.ExpectTurnedAwayAsync($"34=1|{password}");
        await a.Connect().AskAsync(a.Logon($"34=1|141=Y|{password}"), "35=5|34=1|58=Password (554)*");
        await a.ExpectClosedAsync();
        await a.LogOnAgainAsync("35=A|34=1");
    }

    [Theory]
    [InlineData("")]
    [InlineData("exchange.snapshot-after = 1b")]
    public async Task A_refusal_takes_the_next_number_unless_a_report_may_be_waiting(string config)
    {
        await using var venue = await new TestNode { Config = config }.StartAsync();
        var (a, b) = (await venue.LogOnAsync("A-FIX"), await venue.LogOnAsync("B-FIX"));
        await a.AskAsync(Buy("11=a|38=1|44=10"), "150=0");
        await a.LogOutAsync();
        await b.AskAsync(Sell("11=b|38=1|44=10.1"), "150=0");
        await b.DropAsync();

        await venue.CrashAsync();
        await a.Connect().AskAsync(a.Logon("34=4|108=1"), "35=5|34=4|58=HeartBtInt*");
        await b.ExpectTurnedAwayAsync("34=3|108=1");
        await b.LogOnAgainAsync("35=A|34=3");
        await b.AskAsync(Sell("11=c|38=1|44=10"), "150=0", "150=2");
        await venue.SettleAsync();
        await a.ExpectTurnedAwayAsync("34=4|108=1");
        await venue.CrashAsync();
        await a.ExpectTurnedAwayAsync("34=4|108=1");
        await a.LogOnAgainAsync("35=A|34=6");
        await a.AskAsync("35=2|7=5|16=5", "11=a|150=2");
    }

    [Fact]
    public async Task A_logout_that_comes_while_a_report_waits_for_its_write_does_not_show_that_the_member_has_it()
    {
        await using var venue = await new TestNode().StartAsync();
        var a = await venue.LogOnAsync("A-FIX", "58=Good morning");

        a.Send("35=H|11=unknown|54=1", Buy("11=a|38=0|44=10"), "35=5");
        await a.ExpectAsync("35=8", "35=8", "35=5");
        await a.ExpectClosedAsync();

        await a.ExpectTurnedAwayAsync("34=5|108=1");
    }

    [Theory]
    [InlineData("999=x", "Invalid tag number: 999*")]
    [InlineData("108=4", "HeartBtInt (108)*")]
    [InlineData("108=121", "HeartBtInt (108)*")]
    [InlineData("108=soon", "*HeartBtInt (108)*")]
    [InlineData("98=1", "EncryptMethod (98)*")]
    [InlineData("34=0", "MsgSeqNum (34)*")]
    [InlineData("34=7|141=Y", "*ResetSeqNumFlag (141)*")]
    [InlineData("52=20200101-00:00:00", "SendingTime (52)*")]
    [InlineData("junk", "*tag=value*")]
    public async Task A_refused_logon_is_told_why_under_the_sessions_next_number(string fields, string cause)
    {
        var a = shared.Connect();

        Assert.DoesNotContain("test-", (await a.AskAsync(a.Logon(fields), $"35=5|34=1|58={cause}")).ToString());
        await a.ExpectClosedAsync();
        a.Next = 1;
        await a.LogOnAgainAsync("35=A|34=2|98=0|108=30|141=|554=");
    }

    [Theory]
    [InlineData("49=NOBODY")]
    [InlineData("49=a-fix")]
    [InlineData("56=OTHER")]
    [InlineData("35=0")]
    public async Task A_stranger_is_closed_in_silence(string fields)
    {
        var a = shared.Connect();

        a.Send(a.Logon(fields));
        await a.ExpectClosedAsync();
    }

    [Fact]
    public async Task A_logon_with_too_low_a_number_is_closed_in_silence()
    {
        var a = await shared.LogOnAsync();
        await a.LogOutAsync();

        a.Connect().Send(a.Logon("34=2"));
        await a.ExpectClosedAsync();
        await a.LogOnAgainAsync("35=A|34=3");
    }

    [Fact]
    public async Task A_second_connection_does_not_disturb_the_first()
    {
        var first = await shared.Venue.LogOnAsync("A-FIX");
        var second = shared.Venue.Connect("A-FIX");

        await second.ExpectTurnedAwayAsync("34=2");
        await second.Connect().AskAsync(second.Logon("141=Y"), "35=5|34=1|58=*logged on already");
        await first.AskAsync("35=1|112=here", "35=0|34=2");
    }

    [Fact]
    public async Task A_session_of_another_protocol_is_refused()
    {
        var a = shared.Venue.Connect("A-ATP");

        await a.AskAsync(a.Logon("141=Y"), "35=5|58=*not for FIX*");
    }

    [Fact]
    public async Task A_password_changes_with_the_files_and_is_never_stored()
    {
        await using var venue = await new TestNode().Edit("sessions.csv", "fix,test-a", "fix,first-secret").StartAsync();
        var a = await venue.LogOnAsync("A-FIX");
        await a.LogOutAsync();

        await venue.Edit("sessions.csv", "first-secret", "second-secret").RestartAsync();
        await a.ExpectTurnedAwayAsync("34=3");
        await a.Connect().AskAsync(a.Logon("554=second-secret"), "35=A|34=3");
        var rows = new[] { Exchange.Actors.Journal.ActorId.SessionSupervisor, venue.ActorOf("A-FIX") }.SelectMany(actor => venue.Node.Host.Database.Rows(actor, 1));
        Assert.All(rows, row => Assert.Equal(-1, row.Row.AsSpan().IndexOf("-secret"u8)));
    }

    [Fact]
    public async Task A_retired_session_loses_its_orders_and_cannot_log_on()
    {
        await using var venue = await new TestNode().StartAsync();
        var a = await venue.LogOnAsync("A-FIX");
        await a.AskAsync(Buy("11=a|38=1|44=10"), "150=0");
        await a.LogOutAsync();

        await venue.Edit("sessions.csv", "A-FIX", "A-NEW").RestartAsync();
        a.Connect().Send(a.Logon());
        await a.ExpectClosedAsync();
        Assert.Empty(await venue.BookAsync());
    }
}
