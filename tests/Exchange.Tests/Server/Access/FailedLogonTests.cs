using System.Net;
using Exchange.Node.Server.Access;
using Exchange.Tests.Actors.MarketData;
using Exchange.Tests.Server.Telemetry;
using static Exchange.Tests.Support.FixText;

namespace Exchange.Tests.Server.Access;

public sealed class FailedLogonTests : WatchedTest
{
    [Theory]
    [InlineData("A-FIX")]
    [InlineData("A-DROP")]
    [InlineData("A-ATP")]
    [InlineData("A-REPLAY")]
    public async Task After_five_wrong_passwords_a_session_waits_and_gets_in_while_others_do_not_wait(string session)
    {
        await Venue.StartAsync();
        for (int failure = 0; failure < LogonBackoff.FreeFailures; failure++)
            Assert.False(await GetsInAsync(session, "test-b"));

        var real = GetsInAsync(session, "test-a");
        await (await Venue.LogOnAsync("B-FIX")).AskAsync(Buy("11=1|38=1|44=10"), "150=0");
        await AlertsAsync($"failed-logons warning {session} 5 true");
        Assert.False(real.IsCompleted);
        Venue.Elapsed.MoveTo(Venue.Elapsed.Now + LogonBackoff.FirstPause);
        Assert.True(await real);
    }

    [Fact]
    public async Task Wrong_tokens_are_answered_late_and_an_operator_at_the_same_address_goes_on_working()
    {
        await Venue.StartAsync();
        await DoAsync("halt ALPHp");
        for (int failure = 0; failure < LogonBackoff.FreeFailures; failure++)
            Assert.Equal(HttpStatusCode.Unauthorized, (await HttpAsync("metrics", token: $"guess-{failure}")).Status);

        var guess = HttpAsync("admin/members", token: "guess");
        await AlertsAsync("failed-logons warning HTTP tokens 6 true");
        await DoAsync("resume ALPHp");
        Assert.Equal(HttpStatusCode.OK, (await HttpAsync("notices", token: "")).Status);
        Assert.False(guess.IsCompleted);
        Venue.Elapsed.MoveTo(Venue.Elapsed.Now + LogonBackoff.FirstPause);
        AssertError(await guess, HttpStatusCode.Unauthorized, "does not know this token");
    }

    [Fact]
    public async Task A_right_password_opens_only_the_port_of_its_own_protocol()
    {
        await Venue.StartAsync();
        string[] sessions = ["A-FIX", "A-DROP", "A-ATP", "A-REPLAY"];

        foreach (var (session, port) in sessions.SelectMany(_ => new[] { "FIX", "ATP", "REPLAY" }, (session, port) => (session, port)))
            Assert.Equal((session, port, session.Replace("DROP", "FIX") == $"A-{port}"), (session, port, await GetsInAsync(session, "test-a", port)));
    }

    private async Task<bool> GetsInAsync(string session, string password, string port = null)
    {
        switch (port ?? session[2..])
        {
            case "ATP":
                var atp = Venue.Atp(session).Connect();
                atp.Send(atp.Login($"password={password}"));
                return (await atp.ReceiveAsync())?.Number("result") == 0;
            case "REPLAY":
                using (var replay = new RawReplay(Venue.Node.Replay, session, password))
                    return await replay.ReadAsync() is not null;
            default:
                var fix = Venue.Connect(session);
                fix.Send(fix.Logon($"554={password}"));
                return (await fix.ReceiveAsync())?[35] == "A";
        }
    }
}
