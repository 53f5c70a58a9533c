using static Exchange.Tests.Support.FixText;

namespace Exchange.Tests.Server.Admin;

public sealed class ControlVerbTests : AdminTest
{
    [Fact]
    public async Task A_kill_says_what_it_did_and_holds_over_a_restart_until_the_member_is_reinstated()
    {
        var (a, _) = await OpenAsync();
        await a.AskAsync(Buy("11=1|38=10|44=10"), "150=0");
        await a.AskAsync(Buy("11=2|38=10|44=9.99"), "150=0");

        Assert.Equal("Action 1, kill A. Done: 1 connection cut, 2 orders cancelled.", await DoAsync("kill A"));
        Assert.Empty(await Venue.BookAsync());
        Assert.Equal("Action 2, kill A. Done: 0 connections cut, 0 orders cancelled.", await DoAsync("kill A"));
        await Venue.RestartAsync();
        Assert.Equal(["A killed", "B active", "C active"], await ListAsync("members", "member status"));

        Assert.Equal("Action 3, reinstate A. Done.", await DoAsync("reinstate A"));
        Assert.Contains("A active", await ListAsync("members", "member status"));
    }

    [Fact]
    public async Task One_session_is_killed_alone_and_a_members_request_needs_its_contact_and_reference()
    {
        await OpenAsync();
        await DoAsync("change-member A 'contacts=Ann Lee; Bo Ek'");

        await FailsAsync(2, "kill A --contact 'Ann Lee'", "both its contact and its reference");
        await FailsAsync(1, "kill A --contact Eve --reference R1", "'Eve' is not a registered contact of A");
        await FailsAsync(1, "kill B --session A-FIX", "B has no session A-FIX");
        await FailsAsync(2, "kill A --session ''", "session: a value is required");
        await FailsAsync(2, "kill A --by --session=A-FIX", "Required argument missing for option: '--by'");
        await FailsAsync(2, "kill A --by --json", "--by needs a value");
        await FailsAsync(2, "kill", "Give a member or a session");
        await FailsAsync(1, "kill Z", "There is no member Z");
        Assert.EndsWith(
            """kill A session=A-FIX contact="Ann Lee" reference=R1. Done: 1 connection cut, 0 orders cancelled.""",
            await DoAsync("kill A --session A-FIX --contact 'Ann Lee' --reference R1"));
        await DoAsync("suspend-member B");
        Assert.Equal(["A-FIX killed active", "B-FIX active suspended", "C-FIX active active", "A-ATP active active"],
            (await ListAsync("sessions", "session status member_status"))[..4]);

        await DoAsync("reinstate --session A-FIX");
        Assert.Contains("A-FIX active", await ListAsync("sessions", "session status"));
    }

    [Fact]
    public async Task An_instrument_a_market_and_the_venue_are_stopped_and_resumed()
    {
        await Venue.StartAsync();
        async Task<string> StatusesAsync() => string.Join(' ', await ListAsync("instruments", "status"));

        await DoAsync("halt --market xpar");
        await DoAsync("remove BETAl");
        await DoAsync("suspend GAMMd");
        Assert.Equal("halted removed suspended active halted", await StatusesAsync());
        await FailsAsync(1, "resume ALPHp", "the market XPAR is halted");
        await DoAsync("halt --venue");
        await DoAsync("resume --market XPAR");
        Assert.Contains("It does not trade yet", await DoAsync("resume GAMMd"));
        Assert.Equal("halted removed halted halted halted", await StatusesAsync());
        await DoAsync("resume --venue");
        Assert.Equal("active removed active active active", await StatusesAsync());

        await FailsAsync(2, "halt", "exactly one of");
        await FailsAsync(2, "halt ALPHp --venue", "exactly one of");
        await FailsAsync(2, "halt --market Paris", "market: 'Paris' is not a MIC");
        await FailsAsync(2, "halt --all", "halt has no option --all");
        await FailsAsync(1, "halt alphp", "There is no instrument alphp");
    }

    [Fact]
    public async Task A_suspension_breaks_the_trades_since_a_venue_time()
    {
        var (a, b) = await OpenAsync();
        await TradeAsync(a, b, 1);
        await Venue.PassAsync(2);
        await TradeAsync(a, b, 2);

        await FailsAsync(2, "suspend ALPHp --since noon", "since: 'noon' is not a time of day");
        await FailsAsync(1, "suspend ALPHp --since 10:00:03", "in the future");
        Assert.EndsWith("suspend ALPHp since=10:00:01. Done: 0 orders cancelled, 1 trade broken.", await DoAsync("suspend ALPHp --since 10:00:01"));
    }

    [Fact]
    public async Task An_order_is_found_in_the_book_and_deleted()
    {
        var (a, _) = await OpenAsync();
        string id = (await a.AskAsync(Buy("11=1|38=10|44=9.99"), "150=0"))[37];

        Assert.Equal(
            ["order          book        side  price  leaves  shown  member  session", $"{id}  continuous  buy   9.99   10      10     A       A-FIX", ""],
            (await AdminAsync("book ALPHp")).Output.Split(Environment.NewLine));
        Assert.EndsWith("Done: 1 order cancelled.", await DoAsync($"delete-order {id}"));
        await a.ExpectAsync($"37={id}|150=4");
        Assert.Empty(await ListAsync("book ALPHp", "order"));
        Assert.Empty(await ListAsync("book DELTo", "order"));
        await FailsAsync(2, "delete-order first", "order: 'first' is not a whole number");
    }

    [Fact]
    public async Task Auction_orders_are_found_and_deleted_too()
    {
        var (a, b) = await OpenAsync();
        string aod = (await a.AskAsync(Buy("11=1|38=10|44=9.99|27010=3"), "150=0"))[37];
        string mac = (await b.AskAsync(Sell("11=1|38=20|40=5"), "150=0"))[37];

        Assert.Equal([$"{aod} aod buy 9.99 10 A", $"{mac} mac sell null 20 B"], await ListAsync("book ALPHp", "order book side price leaves member"));
        await DoAsync($"delete-order {aod}");
        await DoAsync($"delete-order {mac}");
        Assert.Empty(await ListAsync("book ALPHp", "order"));
    }

    [Fact]
    public async Task A_groups_collars_never_leave_the_static_one_the_wider()
    {
        await Venue.StartAsync();
        await DoAsync("change-instrument ALPHp collar= passive_collar=");

        await FailsAsync(1, "set-collars XPAR --collar 50.01", "ALPHp would have a collar of 50.01, which is wider than its passive collar of 50");
        await FailsAsync(1, "set-collars XPAR --passive-collar 9", "ALPHp would have a collar of 10");
        await DoAsync("set-collars XPAR --collar 20 --passive-collar 20");
        await FailsAsync(1, "change-instrument ALPHp passive_collar=15", "wider than its passive collar of 15");
        Assert.Equal(["20 20"], await ListAsync("instruments ALPHp", "collar passive_collar"));

        await Venue.Edit("instruments.csv", "5000000,share,10,50", "5000000,share,30,50").RestartAsync();
        Assert.Contains("ALPHp would have a collar of 30", Assert.Single(await ListAsync("alerts", "text")));
        Assert.Equal(["20 20"], await ListAsync("instruments ALPHp", "collar passive_collar"));
    }

    [Fact]
    public async Task A_member_that_leaves_the_files_takes_its_admitted_sessions_with_it()
    {
        await Venue.StartAsync();
        await DoAsync("admit-session session=C-TWO member=C protocol=fix password=none cancel_on_disconnect=off");
        await DoAsync("admit-member member=D name=D lei=TEST0000000000000D23");
        var c = await Venue.LogOnAsync("C-TWO");
        await c.AskAsync(Buy("11=1|38=10|44=9.99|27010=1"), "150=0");

        Venue.Edit("members.csv", "C,Test Member C,TEST0000000000000C26,on,proprietary,1000000", "");
        await Venue.Edit("sessions.csv", "C-FIX,C,fix,test-c,on,", "").RestartAsync();

        Assert.Empty(await Venue.BookAsync());
        c.Connect().Send(c.Logon());
        await c.ExpectClosedAsync();
        Assert.Equal(["A", "B", "D"], await ListAsync("members", "member"));
        await FailsAsync(1, "admit-session session=C-3 member=C protocol=fix password=none", "Member C has been retired");

        await Venue.Append("members.csv", "C,Test Member C,TEST0000000000000C26,on,proprietary,").RestartAsync();
        Assert.Equal(["A", "B", "C", "D"], await ListAsync("members", "member"));
        Assert.DoesNotContain("C-TWO", await ListAsync("sessions", "session"));
    }

    [Fact]
    public async Task Trades_are_reviewed_by_the_venue_and_on_members_word()
    {
        var (a, b) = await OpenAsync();
        string[] trades = [await TradeAsync(a, b, 1), await TradeAsync(a, b, 2), await TradeAsync(a, b, 3)];

        await DoAsync($"review-trade {trades[0]}");
        await DoAsync($"request-break {trades[1]} --member A");
        await DoAsync($"request-break {trades[2]} --member B");
        Assert.Equal(
            [$"{trades[0]} ALPHp 10 1 A B null", $"{trades[1]} ALPHp 10 2 A B A", $"{trades[2]} ALPHp 10 3 A B B"],
            await ListAsync("reviews", "trade symbol price quantity buyer seller asked_by"));

        await FailsAsync(2, $"consent-break {trades[1]}", "member: a value is required");
        await FailsAsync(1, $"consent-break {trades[1]} --member C", "not a party");
        Assert.EndsWith("Done.", await DoAsync($"uphold-trade {trades[0]}"));
        Assert.EndsWith("Done: 1 trade broken.", await DoAsync($"consent-break {trades[1]} --member B"));
        Assert.EndsWith("Done.", await DoAsync($"decline-break {trades[2]} --member A"));
        Assert.Empty(await ListAsync("reviews", "trade"));
        Assert.EndsWith("Done: 1 trade broken.", await DoAsync($"break-trade {trades[0]}"));
    }

    [Fact]
    public async Task Reference_prices_collars_and_rates_are_set_exactly()
    {
        await Venue.StartAsync();
        await DoAsync("change-instrument ALPHp collar= passive_collar= 'group=Small caps'");

        await DoAsync("reset-reference ALPHp 12.345");
        await DoAsync("set-collars 'Small caps' --collar 2.5% --passive-collar 20");
        await DoAsync("set-rate gbp 0.861234");

        Assert.Equal(["12.345 2.5 20"], await ListAsync("instruments ALPHp", "reference_price collar passive_collar"));
        Assert.Contains("GBP       0.861234", (await AdminAsync("status")).Output);
        await FailsAsync(2, "reset-reference ALPHp 1,234", "is ambiguous");
        await FailsAsync(2, "set-collars XPAR", "Give a collar");
        await FailsAsync(2, "set-collars XPAR --collar 9 --passive-collar 8", "is wider than");
        await FailsAsync(2, "set-rate GBX 86", "give GBP");
    }

    private static async Task<string> TradeAsync(RawFix buyer, RawFix seller, int shares)
    {
        await seller.AskAsync(Sell($"11={shares}|38={shares}|44=10"), "150=0");
        await buyer.AskAsync(Buy($"11={shares}|38={shares}|44=10"), "150=0", "150=2");
        return (await seller.ExpectAsync("150=2"))[880];
    }
}
