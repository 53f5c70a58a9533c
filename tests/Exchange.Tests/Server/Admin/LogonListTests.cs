using System.Net;
using Exchange.Actors.Telemetry;
using Exchange.Node.Server.Access;
using Exchange.Tests.Actors.MarketData;

namespace Exchange.Tests.Server.Admin;

public sealed class LogonListTests : AdminTest
{
    [Fact]
    public async Task Refusals_at_every_port_are_listed_newest_first_with_repeats_counted()
    {
        await OpenAsync();
        await Venue.Atp("B-ATP").LogInAsync();

        await FixAsync("A-FIX", "554=guess");
        await FixAsync("A-FIX", "");
        await FixAsync("C-FIX", "56=OTHER");
        await FixAsync("C-FIX", "108=1");
        await FixAsync("\u001b[2Jx", "");
        await AtpAsync("A-ATP", "password=guess");
        await AtpAsync("B-ATP", "");
        using (var replay = new RawReplay(Venue.Node.Replay, password: "guess"))
            Assert.Null(await replay.ReadAsync());
        await Venue.PassAsync(1);
        await FixAsync("A-FIX", "554=guess");

        Assert.Equal(
            [
                "fix A-FIX 127.0.0.1 2 Password (554) is missing or wrong",
                "replay A-REPLAY 127.0.0.1 1 the password is wrong",
                "atp B-ATP 127.0.0.1 1 the session is logged on already",
                "atp A-ATP 127.0.0.1 1 the password is wrong",
                "fix null 127.0.0.1 1 its sender, '?[2Jx', is not a session",
                "fix C-FIX 127.0.0.1 1 HeartBtInt (108) must be from 5 to 120",
                "fix C-FIX 127.0.0.1 1 its TargetCompID (56) is not EXCHANGE",
                "fix A-FIX 127.0.0.1 1 the session is logged on already",
            ],
            await ListAsync("logons", "protocol session address count cause"));
        Assert.Equal(
            ["C-FIX HeartBtInt (108) must be from 5 to 120"], await ListAsync("logons C-FIX --limit 1", "session cause"));
        AssertError(await HttpAsync("admin/logons?limit=0"), HttpStatusCode.BadRequest, "limit");
    }

    [Fact]
    public void Strangers_push_out_only_other_strangers()
    {
        var logons = new RefusedLogons(Venue.Clock, "node");

        logons.Add("fix", "A-FIX", IPAddress.Loopback, "the password is wrong");
        for (int stranger = 0; stranger <= RefusedLogons.MaxRows; stranger++)
            logons.Add("fix", null, IPAddress.Loopback, $"{stranger}");

        string[] causes = [.. logons.Find(new GetRefusedLogons(null, int.MaxValue)).Select(row => row.Cause)];
        var kept = Enumerable.Range(1, RefusedLogons.MaxRows).Reverse().Select(stranger => $"{stranger}");
        Assert.Equal(["the password is wrong", .. kept], causes);
    }

    private async Task FixAsync(string session, string fields)
    {
        var client = Venue.Connect(session);
        client.Send(client.Logon(fields));
        while (await client.ReceiveAsync() is { } answer)
            answer.Match("35=5");
        await Venue.PassAsync(1);
    }

    private async Task AtpAsync(string session, string fields)
    {
        var client = Venue.Atp(session).Connect();
        client.Send(client.Login(fields));
        Assert.NotEqual(0, (await client.ReceiveAsync()).Number("result"));
        await Venue.PassAsync(1);
    }
}
