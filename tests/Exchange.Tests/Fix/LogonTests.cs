using static Exchange.Tests.Support.FixText;

namespace Exchange.Tests.Fix;

public class LogonTests(SharedVenue shared) : IClassFixture<SharedVenue>
{
    [Theory]
    [InlineData("554=test-b", "Password (554)*")]
    [InlineData("554=TEST-A", "Password (554)*")]
    [InlineData("554=", "Password (554)*")]
    [InlineData("108=4", "HeartBtInt (108)*")]
    [InlineData("108=121", "HeartBtInt (108)*")]
    [InlineData("108=soon", "*HeartBtInt (108)*")]
    [InlineData("98=1", "EncryptMethod (98)*")]
    [InlineData("34=0", "MsgSeqNum (34)*")]
    [InlineData("34=7|141=Y", "*ResetSeqNumFlag (141)*")]
    [InlineData("52=20200101-00:00:00", "SendingTime (52)*")]
    [InlineData("junk", "*tag=value*")]
    public async Task A_refused_logon_is_told_why_and_uses_no_number(string fields, string cause)
    {
        var a = shared.Connect();

        Assert.DoesNotContain("test-", (await a.AskAsync(a.Logon(fields), $"35=5|34=1|58={cause}")).ToString());
        await a.ExpectClosedAsync();
        a.Next = 1;
        await a.LogOnAgainAsync("35=A|34=1|98=0|108=30|141=|554=");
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

        await second.AskAsync(second.Logon("141=Y"), "35=5|34=1|58=*logged on already");
        await first.AskAsync("35=1|112=here", "35=0|34=2");
    }

    [Fact]
    public async Task A_session_of_another_protocol_is_refused()
    {
        var a = shared.Venue.Connect("A-ATP");

        await a.AskAsync(a.Logon(), "35=5|58=*not for FIX*");
    }

    [Fact]
    public async Task A_password_changes_with_the_files_and_is_never_stored()
    {
        await using var venue = await new TestVenue().Edit("sessions.csv", "fix,test-a", "fix,first-secret").StartAsync();
        var a = await venue.LogOnAsync("A-FIX");
        await a.LogOutAsync();

        await venue.Edit("sessions.csv", "first-secret", "second-secret").RestartAsync();
        await a.Connect().AskAsync(a.Logon("34=3"), "35=5|58=Password*");
        await a.Connect().AskAsync(a.Logon("554=second-secret"), "35=A|34=3");
        var rows = new[] { Exchange.Actors.Journal.ActorId.SessionSupervisor, venue.ActorOf("A-FIX") }.SelectMany(actor => venue.Node.Host.Database.Rows(actor, 1));
        Assert.All(rows, row => Assert.Equal(-1, row.Row.AsSpan().IndexOf("-secret"u8)));
    }

    [Fact]
    public async Task A_retired_session_loses_its_orders_and_cannot_log_on()
    {
        await using var venue = await new TestVenue().StartAsync();
        var a = await venue.LogOnAsync("A-FIX");
        await a.AskAsync(Buy("11=a|38=1|44=10"), "150=0");
        await a.LogOutAsync();

        await venue.Edit("sessions.csv", "A-FIX", "A-NEW").RestartAsync();
        a.Connect().Send(a.Logon());
        await a.ExpectClosedAsync();
        Assert.Empty(await venue.BookAsync());
    }
}
