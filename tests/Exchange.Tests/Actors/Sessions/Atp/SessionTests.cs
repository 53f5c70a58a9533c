using Exchange.Actors.Sessions;
using static Exchange.Tests.Support.VenueSteps;

namespace Exchange.Tests.Actors.Sessions.Atp;

public class SessionTests : AtpTest
{
    [Fact]
    public async Task A_faulty_login_gets_its_code_or_no_reply_and_leaves_the_live_connection_alone()
    {
        var (a, _) = await OpenAsync();
        await a.AskAsync("add", "added status=0x40");
        (string Session, string Fields, string[] Reply)[] logins =
        [
            ("NOBODY", "", []),
            ("A-FIX", "", []),
            ("A-ATP", "password=wrong", ["welcome result=4 seq=0 expect=0"]),
            ("A-ATP", "", ["welcome result=1 seq=2 expect=2"]),
            ("C-ATP", "version=0x20A", ["welcome result=3 seq=1 expect=1"]),
            ("C-ATP", "expect=2", ["welcome result=2 seq=1 expect=1"]),
        ];
        foreach (var (session, fields, reply) in logins)
        {
            var other = Venue.Atp(session).Connect();
            other.Send(other.Login(fields));
            await other.ExpectEndAsync(reply);
        }

        var rude = Venue.Atp("C-ATP").Connect();
        rude.Send("add");
        await rude.ExpectEndAsync();
        await ExpectQuietAsync(a);
        Assert.Equal(["Buy 100 @ 10"], await Venue.BookAsync());
    }

    [Fact]
    public async Task Missed_messages_come_before_the_response_in_their_own_bytes_from_any_number()
    {
        var (a, _) = await OpenAsync();
        a.Send(Enumerable.Repeat("add tif=3", 2100));
        await a.ExpectAsync([.. Enumerable.Repeat("added status=0x60", 2100)]);
        byte[][] original = [.. a.Received];

        foreach (int from in new[] { 2101, 2100, 1025, 1024, 0 })
        {
            a.Send("leave");
            await a.ExpectEndAsync("logout reason=0 seq=2101");
            a.Received.Clear();
            a.Expected = Math.Max(from, 1);
            await a.Connect().AskAsync(a.Login($"expect={from} seq=1"), [.. Enumerable.Repeat("added", 2101 - (int)a.Expected), "welcome result=0 seq=2101 expect=2101"]);
            Assert.Equal(original[(Math.Max(from, 1) - 1)..], a.Received);
        }
    }

    [Fact]
    public async Task Numbers_may_skip_but_not_repeat_and_frames_may_be_split_anywhere()
    {
        var (a, _) = await OpenAsync();
        a.Next = 70_000;
        foreach (byte each in a.Frame("add tag=5").Concat(a.Frame("heartbeat seq=3")))
            a.SendRaw([each]);
        await Venue.SettleAsync();
        byte[][] replies = [await a.ReceiveAsync(), await a.ReceiveAsync()];
        replies.Single(reply => reply[2] != 0).Match("added ref=70000 tag=5");

        foreach (long number in new long[] { 70_000, 0, uint.MaxValue })
        {
            a.Send($"add seq={number}");
            await a.ExpectEndAsync("logout reason=6");
            await Venue.SettleAsync();
            await a.LogInAsync(number == 70_000 ? ["cancelled ref=70000 request=0 status=0x68 tag=5"] : []);
        }
    }

    [Fact]
    public async Task Malformed_input_ends_only_its_own_connection_after_what_came_before_it()
    {
        var (a, b) = await OpenAsync();
        await b.AskAsync("add", "added status=0x40");
        byte[][] faults = [[7, 0, 99, 0, 0, 0, 0], [0, 0, 0], [49, 0, 5], [255, 255, 5], "8=FIX.4.2"u8.ToArray(), AtpText.Encode("trade seq=999"), AtpText.Encode("invite"), a.Frame(a.Login())];
        foreach (byte[] fault in faults)
        {
            a.SendRaw([.. a.Frame("cancel ref=999"), .. fault]);
            await a.ExpectEndAsync("cancelled status=0x8D", "logout reason=5");
            await a.LogInAsync();
        }
        await ExpectQuietAsync(a, b);
        Assert.Equal(["Buy 100 @ 10"], await Venue.BookAsync());
    }

    [Fact]
    public async Task Silence_ends_a_session_that_asked_for_that_and_no_other()
    {
        var (a, _) = await OpenAsync();
        var c = Venue.Atp("C-ATP").Connect();
        await c.AskAsync(c.Login("timeout=30"), "welcome result=0");
        await c.AskAsync("add type=9", "added status=0x40");
        await Venue.PassAsync(29);
        await c.AskAsync("heartbeat", "heartbeat seq=2");
        await Venue.PassAsync(29);
        Assert.Single(await Venue.BookAsync());

        await Venue.PassAsync(1);
        await c.ExpectEndAsync("logout reason=4");
        Assert.Empty(await Venue.BookAsync());
        await ExpectQuietAsync(a);
    }

    [Fact]
    public async Task Messages_over_the_rate_wait_and_those_of_a_lost_connection_are_never_taken_in()
    {
        await Venue.Append("sessions.csv", "SLOW,A,atp,test-a,on,2").StartAsync();
        var slow = await Venue.Atp("SLOW").LogInAsync();
        slow.Send(Enumerable.Repeat("add", 5));
        await slow.ExpectAsync("added ref=1", "added ref=2");
        Assert.Equal(2, (await Venue.BookAsync()).Length);
        await Venue.PassAsync(0.5);
        await slow.ExpectAsync("added ref=3");

        await slow.DropAsync();
        Assert.Empty(await Venue.BookAsync());
        slow.Next = 4;
        await slow.LogInAsync("cancelled status=0x68", "cancelled status=0x68", "cancelled status=0x68");
    }

    [Fact]
    public async Task A_kill_cancels_and_shuts_the_member_out_until_it_is_reinstated()
    {
        var (a, b) = await OpenAsync();
        await a.AskAsync("add", "added status=0x40");
        await Venue.DoAsync(new SetBar("A", false, Bar.Killed));
        await a.ExpectEndAsync("logout reason=1");
        a.Connect().Send(a.Login());
        await a.ExpectEndAsync("logout reason=1");
        await Venue.DoAsync(new SetBar("A", false, Bar.None));
        await a.LogInAsync("cancelled ref=1 request=0 status=0x62");

        await Venue.DoAsync(new SetBar("B", false, Bar.Suspended));
        await b.AskAsync("add", "added status=0x81");
    }

    [Theory]
    [InlineData(false, "8MiB")]
    [InlineData(true, "8MiB")]
    [InlineData(true, "1b")]
    public async Task Numbers_messages_and_order_refs_outlive_the_node(bool crash, string snapshotAfter)
    {
        Venue.Config = $"exchange.snapshot-after = {snapshotAfter}";
        var (a, b) = await OpenAsync();
        await a.AskAsync("add tag=1", "added");
        await a.AskAsync("modify ref=1 qty=90 tag=2", "modified status=0xC1");
        await b.AskAsync("add side=2 qty=30", "added status=0xA0", "trade");
        long trade = b.Received[^1].Number("trade");
        await Venue.SettleAsync();

        await (crash ? Venue.CrashAsync() : Venue.RestartAsync());
        if (!crash)
            await b.ExpectEndAsync("logout reason=2");
        Assert.Empty(await Venue.BookAsync());
        await a.LogInAsync("trade ref=1 qty=30 tag=2", "cancelled ref=1 status=0x68 tag=2");
        await Venue.DoAsync(new ReviewTrade(new TradeId((uint)trade), ReviewStep.Break));
        await a.ExpectAsync($"bust ref=1 trade={trade}");
        await a.AskAsync("cancel ref=1", "cancelled ref=1 request=3 status=0x8D");
        Assert.Single(Venue.Journal<Refused>(Venue.ActorOf("A-ATP")));
    }

    [Theory]
    [InlineData("8MiB")]
    [InlineData("1b")]
    public async Task Numbers_start_again_each_day_and_news_of_an_earlier_order_names_no_order_of_today(string snapshotAfter)
    {
        Venue.Config = $"exchange.snapshot-after = {snapshotAfter}";
        var (a, b) = await OpenAsync();
        await a.AskAsync("add tag=7", "added ref=1");
        await b.AskAsync("add side=2 qty=30", "added", "trade");
        long trade = (await a.ExpectAsync("trade")).Number("trade");
        await Venue.GoToAsync("03-02 19:00");
        await a.ExpectEndAsync("cancelled ref=1 request=0 status=0x63 tag=7", "logout reason=3");
        a.Connect().Send(a.Login());
        await a.ExpectEndAsync("logout reason=3");
        await Venue.DoAsync(new ReviewTrade(new TradeId((uint)trade), ReviewStep.Break));
        await Venue.CrashAsync();

        // A day without a login loses nothing.
        await Venue.GoToAsync("03-04 08:00");
        (a.Next, a.Expected) = (1, 1);
        await a.LogInAsync($"bust ref=0 qty=30 price=10 side=1 trade={trade}");
        await a.AskAsync("add", "added ref=1 status=0x89");
        await Venue.GoToAsync("03-04 09:00");
        await a.AskAsync("add", "added ref=2 status=0x40");
        await a.AskAsync("cancel ref=2", "cancelled ref=2 request=3 status=0x61");
    }

    [Fact]
    public async Task Case16_a_member_that_stops_reading_is_cut_off_holds_nobody_up_and_recovers_everything()
    {
        Venue.Config = "exchange.gateway.max-backlog = 256KiB";
        var (a, b) = await OpenAsync();
        await a.AskAsync("add qty=1000000", "added status=0x40");

        int fills = 0;
        byte[] sell = AtpText.Encode("add side=2 qty=1 tif=3");
        while (Venue.Journal<ConnectionChanged>(Venue.ActorOf("A-ATP")) is [_])
        {
            Assert.InRange(fills, 0, 300_000);
            for (int round = 0; round < 10; round++)
            {
                b.SendRaw([.. Enumerable.Range(0, 1000).SelectMany(_ => (byte[])[.. sell[..3], .. BitConverter.GetBytes((uint)b.Next++), .. sell[7..]])]);
                for (int answered = 0; answered < 1000;)
                {
                    byte type = (await b.ReceiveAsync())[2];
                    (answered, fills) = (answered + (type == 6 ? 1 : 0), fills + (type == 11 ? 1 : 0));
                }
            }
        }

        await Venue.SettleAsync();
        b.Send("heartbeat");
        while ((await b.ReceiveAsync())[2] == 11)
            fills++;
        a.Connect().Send(a.Login());
        for (int filled = 0; filled < fills; filled++)
            Assert.Equal(11, (await a.ReceiveAsync())[2]);
        await a.ExpectAsync("cancelled ref=1 status=0x68", "welcome result=0");
    }
}
