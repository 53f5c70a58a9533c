using Exchange.Actors.Hosting;
using Exchange.Actors.Journal;
using static Exchange.Tests.Support.FixText;

namespace Exchange.Tests.Actors.Sessions.Fix;

/// <summary>Faults that other venues and engines have had, as four members see them over FIX.</summary>
public class FieldFaultTests : VenueTest
{
    public FieldFaultTests() => Venue
        .Edit("members.csv", "on,proprietary,1000000", "off,client,\nD,Test Member D,TEST0000000000000D23,off,client,")
        .Edit("sessions.csv", "test-c,on,", "test-c,off,\nD-FIX,D,fix,test-d,off,");

    [Fact]
    public async Task Case01_fill_or_kill_does_not_count_the_members_own_order()
    {
        Venue.Edit("members.csv", "A32,off", "A32,on");
        var (a, b, _, _) = await OpenFourAsync();
        await b.AskAsync(Sell("11=b|38=100|44=10"), "150=0");
        await a.AskAsync(Sell("11=own|38=100|44=10"), "150=0");

        await a.AskAsync(Buy("11=fok|38=150|44=10|59=4"), "150=0", "11=fok|150=4|14=0|151=0|58=fok*");
        Assert.Equal(["Sell 100 @ 10", "Sell 100 @ 10"], await Venue.BookAsync());
        await Venue.ExpectQuietAsync(a, b);
    }

    [Fact]
    public async Task Case01_fill_or_kill_counts_a_reserve_behind_the_members_own_order()
    {
        Venue.Edit("members.csv", "A32,off", "A32,on");
        var (a, b, _, _) = await OpenFourAsync();
        await b.AskAsync(Sell("11=b|38=2000|111=100|44=10"), "150=0");
        await a.AskAsync(Sell("11=own|38=100|44=10"), "150=0");

        await a.AskAsync(Buy("11=fok|38=150|44=10|59=4"), "150=0", "11=fok|150=1|32=100", "11=own|150=4|58=self-trade*", "11=fok|150=2|32=50");
        await b.ExpectAsync("32=100", "32=50|151=1850", "150=D|378=4|198=*");
    }

    [Fact]
    public async Task Case02_an_amendment_that_crosses_trades()
    {
        var (a, b, _, _) = await OpenFourAsync();
        await b.AskAsync(Sell("11=b|38=100|44=10.02"), "150=0");
        await a.AskAsync(Buy("11=a|38=100|44=10"), "150=0");

        await a.AskAsync(Replace("11=a2|41=a|38=100|44=10.03"), "150=5|39=5|44=10.03", "11=a2|150=2|31=10.02|32=100|851=2");
        await b.ExpectAsync("150=2|31=10.02|851=1");
        Assert.Empty(await Venue.BookAsync());
    }

    [Fact]
    public async Task Case03_a_refused_amendment_leaves_the_order_alone()
    {
        var (a, b, c, _) = await OpenFourAsync();
        string id = (await a.AskAsync(Buy("11=a|38=100|44=10"), "150=0"))[37];
        await b.AskAsync(Buy("11=b|38=100|44=10"), "150=0");

        await a.AskAsync(Replace("11=a2|41=a|38=100|44=10.005"), $"35=9|11=a2|41=a|37={id}|39=0|434=2|58=tick*");
        await a.AskAsync(Replace("11=a3|41=a|38=3000000|44=10"), "35=9|11=a3|39=0|58=consideration*");
        await c.AskAsync(Sell("11=c|38=100|44=10"), "150=0", "150=2");
        await a.ExpectAsync($"11=a|37={id}|150=2|38=100|44=10|32=100");
        await Venue.ExpectQuietAsync(a, b);
    }

    [Theory]
    [InlineData("38=100|44=9.99", "39=1|38=100|151=40", "Buy 7 @ 10,Buy 40 @ 9.99", "c")]
    [InlineData("38=80|44=10", "39=1|38=80|151=20", "Buy 20 @ 10,Buy 7 @ 10", "a2")]
    [InlineData("38=60|44=10", "39=2|38=60|151=0", "Buy 7 @ 10", "c")]
    [InlineData("38=50|44=10", "39=2|38=60|151=0", "Buy 7 @ 10", "c")]
    public async Task Case04_an_amendment_after_a_fill_gives_the_new_total(string terms, string report, string book, string first)
    {
        var (a, b, c, _) = await OpenFourAsync();
        await a.AskAsync(Buy("11=a|38=100|44=10"), "150=0");
        await c.AskAsync(Buy("11=c|38=7|44=10"), "150=0");
        await b.AskAsync(Sell("11=b|38=60|44=10"), "150=0", "150=2");
        await a.ExpectAsync("150=1|14=60|151=40");

        await a.AskAsync(Replace($"11=a2|41=a|{terms}"), $"150=5|11=a2|41=a|14=60|6=10|{report}");
        Assert.Equal(book.Split(','), await Venue.BookAsync());
        await b.AskAsync(Sell("11=b2|38=1|44=10"), "150=0", "150=2");
        await (first == "c" ? c : a).ExpectAsync($"11={first}|32=1");
        await Venue.ExpectQuietAsync(a, c);
    }

    [Fact]
    public async Task Case05_a_partial_fill_keeps_its_place()
    {
        var (a, b, c, d) = await OpenFourAsync();
        await a.AskAsync(Sell("11=a|38=100|44=10"), "150=0");
        await b.AskAsync(Sell("11=b|38=100|44=10"), "150=0");

        await c.AskAsync(Buy("11=c|38=30|44=10"), "150=0", "150=2|32=30");
        await d.AskAsync(Buy("11=d|38=80|44=10"), "150=0", "150=1|32=70", "150=2|32=10");
        await a.ExpectAsync("150=1|32=30", "150=2|32=70");
        await b.ExpectAsync("150=1|32=10");
    }

    [Fact]
    public async Task Case06_a_new_order_does_not_take_a_cancelled_orders_place()
    {
        var (a, b, c, d) = await OpenFourAsync();
        await a.AskAsync(Buy("11=a|38=50|44=10"), "150=0");
        await b.AskAsync(Buy("11=b|38=30|44=10"), "150=0");
        await a.AskAsync(Cancel("11=x|41=a"), "150=4");
        await c.AskAsync(Buy("11=c|38=70|44=10"), "150=0");

        await d.AskAsync(Sell("11=d|38=40|44=10|59=3"), "150=0", "32=30", "32=10");
        await b.ExpectAsync("150=2|32=30");
        await c.ExpectAsync("150=1|32=10");
    }

    [Fact]
    public async Task Case07_an_aggressive_iceberg_creates_no_shares()
    {
        var (a, b, _, _) = await OpenFourAsync();
        await b.AskAsync(Sell("11=b|38=100|44=10"), "150=0");

        await a.AskAsync(Buy("11=a|38=2000|111=200|44=10"), "150=0|111=200", "150=1|32=100|151=1900");
        Assert.Equal(["Buy 200+1700 @ 10"], await Venue.BookAsync());
        await b.AskAsync(Sell("11=b2|38=5000|44=10|59=3"), "11=b|150=2", "150=0", "32=200", "32=1700", "150=4|14=1900|151=0|41=|58=ioc*");
    }

    [Fact]
    public async Task Case08_a_duplicate_id_is_refused_before_it_can_trade()
    {
        var (a, b, _, _) = await OpenFourAsync();
        await a.AskAsync(Buy("11=X|38=100|44=9.98"), "150=0");
        await b.AskAsync(Sell("11=b|38=100|44=10"), "150=0");

        await a.AskAsync(Buy("11=X|38=150|44=10"), "11=X|150=8|39=0|103=6|38=100|151=100|58=duplicate*");
        await a.AskAsync(Cancel("11=Y|41=X"), "150=4|44=9.98");
        Assert.Equal(["Sell 100 @ 10"], await Venue.BookAsync());
        await Venue.ExpectQuietAsync(a, b);
    }

    [Fact]
    public async Task Case09_numbers_do_not_wrap_round()
    {
        Venue.Edit("instruments.csv", "ADNT_9000+,100.00", "ADNT_9000+,430000.00");
        var (a, b, _, _) = await OpenFourAsync();

        await a.AskAsync(Buy("11=a1|38=4294967297|44=10"), "150=8|38=4294967297|58=invalid: OrderQty*");
        await a.AskAsync(Buy("11=a2|38=184467440737096|44=10"), "150=8|58=invalid: OrderQty*");
        await a.AskAsync(Buy("11=a3|38=4294967295|44=10"), "150=8|103=3|58=consideration*");
        await a.AskAsync(Sell("11=a4|55=GAMMd|38=1|44=430000.00"), "150=0|44=430000");
        await b.AskAsync(Buy("11=b|55=GAMMd|38=1|44=430000.00"), "150=0", "150=2|31=430000|6=430000");
        await a.ExpectAsync("150=2|31=430000|6=430000");
    }

    [Fact]
    public async Task Case10_an_order_expires_unprompted_and_does_not_trade()
    {
        var (a, b, _, _) = await OpenFourAsync();
        await a.AskAsync(Sell("11=a|38=100|44=10|59=6|126=20260302-09:00:05"), "150=0|59=6|126=20260302-09:00:05.000000");
        await Venue.SettleAsync();

        Venue.Clock.MoveTo(Venue.Clock.Now + TimeSpan.FromSeconds(5));
        await a.ExpectAsync("150=C|39=C|151=0|60=20260302-09:00:05.000000");
        await Venue.PassAsync(1);
        await b.AskAsync(Buy("11=b|38=100|44=10"), "150=0");
        await Venue.CrashAsync();
        Assert.Equal(["Buy 100 @ 10"], await Venue.BookAsync());
    }

    [Fact]
    public async Task Case13_a_snapshot_does_not_bring_back_lost_priority()
    {
        Venue.Config = "exchange.snapshot-after = 1b";
        var (a, b, c, d) = await OpenFourAsync();
        await a.AskAsync(Buy("11=a|38=100|44=10"), "150=0");
        await b.AskAsync(Buy("11=b|38=2000|111=100|44=10"), "150=0");
        await c.AskAsync(Buy("11=c|38=100|44=10"), "150=0");
        await a.AskAsync(Replace("11=a2|41=a|38=150|44=10"), "150=5");
        await d.AskAsync(Sell("11=d|38=100|44=10"), "150=0", "150=2");
        await b.ExpectAsync("32=100", "150=D");
        var book = ActorId.Continuous(new InstrumentId(1));
        for (long rows = (await Venue.Node.Host.SettleAsync())[book].Rows; RowOfSnapshot(book) < rows;)
            await d.AskAsync(Sell($"11=idle{d.Next}|38=1|44=10.5|59=3"), "150=0", "150=4");

        await Venue.CrashAsync();
        await Task.WhenAll(a.LogOnAgainAsync(), b.LogOnAgainAsync(), c.LogOnAgainAsync(), d.LogOnAgainAsync());
        await d.AskAsync(Sell("11=d2|38=400|44=10"), "150=0", "32=100", "32=150", "32=100", "32=50|150=2");
        string[] trades = [.. d.Received.TakeLast(4).Select(fill => $"880={fill[880]}")];
        await c.ExpectAsync(trades[0]);
        await a.ExpectAsync($"11=a2|{trades[1]}");
        await b.ExpectAsync(trades[2], trades[3]);
    }

    [Fact]
    public async Task Case14_after_a_kill_the_trade_exists_once_and_the_rest_keeps_its_place()
    {
        var (a, b, c, _) = await OpenFourAsync();
        var accepted = await a.AskAsync(Buy("11=a|38=100|44=10"), "150=0");
        await c.AskAsync(Buy("11=c|38=100|44=10"), "150=0");
        await b.AskAsync(Sell("11=b|38=40|44=10"), "150=0", "150=2");
        var fill = await a.ExpectAsync("34=3|150=1|32=40");

        await Venue.CrashAsync();
        await Task.WhenAll(a.LogOnAgainAsync("35=A|34=4"), b.LogOnAgainAsync("35=A|34=4"), c.LogOnAgainAsync("35=A|34=3"));
        await a.AskAsync("35=2|7=2|16=3", $"{accepted.Content}|43=Y|122={accepted[52]}", $"{fill.Content}|43=Y|122={fill[52]}");
        await b.AskAsync(Sell("11=b2|38=60|44=10"), "150=0", "150=2");
        await a.ExpectAsync($"37={accepted[37]}|150=2|32=60|14=100");
        await Venue.ExpectQuietAsync(a, b, c);
        FixMessage[] reports = [.. new[] { a, b, c }.SelectMany(client => client.Received).Where(message => message[35] == "8" && message[43] is null)];
        Assert.Distinct(reports.Select(report => report[17]));
        Assert.Distinct(reports.Where(report => report[150] == "0").Select(report => report[37]));
    }

    [Fact]
    public async Task Case14_after_a_kill_cancel_on_disconnect_reports_the_rest_cancelled()
    {
        Venue.Edit("sessions.csv", "fix,test-a,off", "fix,test-a,on");
        var (a, b, _, _) = await OpenFourAsync();
        await a.AskAsync(Buy("11=a|38=100|44=10"), "150=0");
        await b.AskAsync(Sell("11=b|38=40|44=10"), "150=0", "150=2");
        var fill = await a.ExpectAsync("34=3|150=1");

        await Venue.CrashAsync();
        Assert.Empty(await Venue.BookAsync());
        await a.LogOnAgainAsync("35=A|34=5");
        await a.AskAsync("35=2|7=3|16=4", fill.Content, "11=a|150=4|14=40|151=0|58=disconnect*");
    }

    [Fact]
    public async Task Case15_a_refused_logon_resets_nothing()
    {
        var (a, _, _, _) = await OpenFourAsync();
        for (int i = 0; i < 5; i++)
            await a.AskAsync(Buy($"11=a{i}|38=1|44=10"), "150=0");
        string[] reports = [.. a.Received.Skip(1).Select(report => $"{report.Content}|43=Y")];
        await a.LogOutAsync();

        var stranger = Venue.Connect("A-FIX");
        await stranger.AskAsync(stranger.Logon("554=wrong|141=Y"), "35=5|34=1|58=Password*");
        await stranger.ExpectClosedAsync();
        await a.LogOnAgainAsync("35=A|34=8");
        await a.AskAsync("35=2|7=2|16=6", reports);
    }

    [Fact]
    public async Task Case16_a_member_that_stops_reading_is_cut_off_and_holds_nobody_up()
    {
        Venue.Config = "exchange.gateway.max-backlog = 1MiB";
        var (a, b, c, d) = await OpenFourAsync();
        await a.AskAsync(Buy("11=a|38=1000000|44=10"), "150=0");

        // Each round also tries to log on as A, which is refused for as long as the stalled connection stands.
        int fills = 0;
        RawFix back;
        do
        {
            Assert.InRange(fills, 0, 200_000);
            b.Send(Enumerable.Range(fills, 500).Select(i => Sell($"11=b{i}|38=1|44=10")));
            await c.AskAsync(Sell($"11=c{fills}|55=GAMMd|38=1|44=100"), "150=0");
            await d.AskAsync(Buy($"11=d{fills}|55=GAMMd|38=1|44=100"), "150=0", "150=2");
            await c.ExpectAsync("150=2");
            for (int end = fills + 500; fills < end; fills++)
                await b.ExpectAsync("150=0", "150=2");
            await Venue.SettleAsync();
            (back = Venue.Connect("A-FIX")).Next = a.Next;
            back.Send(back.Logon());
        }
        while ((await back.ReceiveAsync())?.Match("35=A") is null);

        back.Send("35=2|7=3|16=0");
        for (int filled = 1; filled <= fills; filled++)
            await back.ExpectAsync($"43=Y|34={filled + 2}|150=1|14={filled}");
    }

    private async Task<(RawFix A, RawFix B, RawFix C, RawFix D)> OpenFourAsync()
    {
        var (a, b) = await OpenAsync();
        return (a, b, await Venue.LogOnAsync("C-FIX"), await Venue.LogOnAsync("D-FIX"));
    }

    private long RowOfSnapshot(ActorId actor) =>
        (long)Venue.Node.Host.Database.Execute($"SELECT coalesce(max(sequence_number), 0) FROM snapshot WHERE persistence_id = '{actor}'");
}
