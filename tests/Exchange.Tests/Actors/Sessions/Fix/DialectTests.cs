using Exchange.Actors.Sessions;
using static Exchange.Tests.Support.FixText;

namespace Exchange.Tests.Actors.Sessions.Fix;

/// <summary>Each request and order type, as docs/fix.md describes it.</summary>
public class DialectTests : VenueTest
{
    [Fact]
    public async Task Reports_follow_an_order_through_fills_a_replace_and_a_cancel()
    {
        var (a, b) = await OpenAsync();
        await b.AskAsync(Sell("11=b1|38=10|44=10"), "150=0|1=H|47=P|59=0");
        await b.AskAsync(Sell("11=b2|38=20|44=10.01"), "150=0");

        var accepted = await a.AskAsync(
            Buy("11=a|38=100|44=10.02|1=C:fund|47=A|115=FIRM"),
            "35=8|128=FIRM|11=a|20=0|150=0|39=0|55=ALPHp|15=EUR|54=1|38=100|40=2|44=10.02|1=C:fund|47=A|14=0|151=100|6=0|31=0|32=0|60=20260302-09:00:00.000000");
        string order = $"37={accepted[37]}|1=C:fund|47=A";
        var fill = await a.ExpectAsync($"{order}|150=1|39=1|31=10|32=10|14=10|151=90|6=10|30=AQXE|851=2|382=1|375=EUROCCP");
        fill.Match($"17=B{fill[880]}");
        await b.ExpectAsync($"11=b1|150=2|39=2|851=1|880={fill[880]}|17=S{fill[880]}");
        await a.ExpectAsync("31=10.01|32=20|14=30|151=70|6=10.00666667");

        await a.AskAsync(Replace("11=a2|41=a|38=50|44=9.99"), $"{order}|11=a2|41=a|150=5|39=1|38=50|44=9.99|14=30|151=20");
        await a.AskAsync(Cancel("11=x|41=a"), "35=9|434=1|102=1|39=1|58=*latest ClOrdID is a2");
        await a.AskAsync(Cancel("11=y|41=a2"), $"{order}|11=y|41=a2|150=4|39=4|14=30|151=0|6=10.00666667");
        await a.AskAsync(Cancel("11=z|41=a2"), "35=9|434=1|102=0|39=4");
        await a.AskAsync(Buy("11=a|38=1|44=10"), "150=8|103=6|39=4");
    }

    [Fact]
    public async Task A_request_may_name_one_that_is_not_yet_acknowledged()
    {
        var (a, _) = await OpenAsync();

        a.Send(Buy("11=1|38=10|44=10"), Replace("11=2|41=1|38=20|44=10"), Replace("11=3|41=2|38=30|44=10"), Cancel("11=4|41=3"));
        await a.ExpectAsync("11=1|150=0", "11=2|41=1|150=5|39=5", "11=3|41=2|150=5", "11=4|41=3|150=4|38=30");
    }

    [Fact]
    public async Task An_instrument_is_found_by_symbol_isin_or_either_ric()
    {
        Venue.Files.Write("instruments.csv", """
            id,umtf,description,isin,currency,mic,tick_name,reference_price,ric,venue_ric
            1,ALPHp,Alpha,FRTEST000016,EUR,XPAR,ADNT_600_2000,10,ALPH.PA,ALPHp.AQX
            2,ALPHd,Alpha,FRTEST000016,EUR,XETR,ADNT_600_2000,10,,
            3,ALPHl,Alpha,FRTEST000016,GBX,XETR,ADNT_600_2000,10,,
            """);
        var (a, _) = await OpenAsync();

        (string Names, string Symbol)[] ways =
        [
            ("55=ALPHd", "ALPHd"),
            ("22=4|48=FRTEST000016|15=EUR|207=XPAR", "ALPHp"),
            ("22=4|48=FRTEST000016|15=EUR|207=XETR", "ALPHd"),
            ("22=4|48=FRTEST000016|15=GBX|207=XETR", "ALPHl"),
            ("22=5|48=ALPH.PA", "ALPHp"),
            ("22=5|48=ALPHp.AQX", "ALPHp"),
        ];
        foreach (var (id, (names, symbol)) in ways.Index())
        {
            await a.AskAsync(Over(Buy($"11={id}|38=1|44=10|55=other"), names), $"150=0|55={symbol}|{names}");
            await a.AskAsync(Over(Cancel($"11=x{id}|41={id}|55="), names), $"150=4|55={symbol}|{names}");
        }
    }

    [Fact]
    public async Task Short_codes_and_flags_are_journaled_and_a_replace_changes_only_those_it_gives()
    {
        var (a, _) = await OpenAsync();
        const string Parties = "453=3|448=4294967295|447=P|452=3|2376=23|448=5|447=P|452=12|2376=22|448=6|447=P|452=122|2376=24";

        await a.AskAsync(Buy($"11=a|38=1|44=10|47=R|1=C|{Parties}|1724=5|8015=2 4"), "150=0|47=R|1=C");
        await a.AskAsync(Replace("11=b|41=a|38=2|44=10|453=1|448=3|452=12|8015=4"), "150=5|47=R|1=C");
        var entered = Assert.Single(Venue.Journal<OrderEntered>(Venue.ActorOf("A-FIX"))).Ticket.Details;
        var change = Assert.Single(Venue.Journal<ChangeRequested>(Venue.ActorOf("A-FIX"))).Change.Details;
        var all = OrderMarks.DirectAccess | OrderMarks.LiquidityProvision | OrderMarks.Algorithmic;
        Assert.Equal(
            new OrderDetails(Capacity.MatchedPrincipal, "C", all, new(uint.MaxValue, PartyQualifier.Firm), new(6, PartyQualifier.Person), new(5, PartyQualifier.Algorithm)),
            entered);
        Assert.Equal(entered with { Marks = all & ~OrderMarks.LiquidityProvision, Executor = new Party(3) }, entered.With(change));
    }

    [Fact]
    public async Task A_post_only_order_that_would_trade_is_cancelled()
    {
        var (a, b) = await OpenAsync();
        await b.AskAsync(Sell("11=b|38=10|44=10"), "150=0");

        await a.AskAsync(Buy("11=1|38=10|44=10|27010=1"), "150=0", "150=4|39=4|14=0|58=PO");
        await a.AskAsync(Buy("11=2|38=10|44=9.99|27010=1"), "150=0");
        await a.AskAsync(Replace("11=3|41=2|38=10|44=10|27010=1"), "150=5", "11=3|150=4|58=PO");
        Assert.Equal(["Sell 10 @ 10"], await Venue.BookAsync());
    }

    [Fact]
    public async Task A_pocr_order_replaces_the_members_own_and_never_trades()
    {
        var (_, b) = await OpenAsync();
        var c = await Venue.LogOnAsync("C-FIX");
        await b.AskAsync(Sell("11=b|38=10|44=10.02"), "150=0");
        await c.AskAsync(Sell("11=plain|38=10|44=10"), "150=8|58=post-only-required*");
        await c.AskAsync(Sell("11=own|38=10|44=10|27010=1"), "150=0");

        await c.AskAsync(Buy("11=1|38=10|44=10|27010=2"), "11=1|150=0", "11=own|150=4|58=self-trade*");
        await c.AskAsync(Buy("11=2|38=10|44=10.02|27010=2"), "11=2|150=4|58=PO");
        await c.AskAsync(Replace("11=3|41=1|38=10|44=10.02|27010=2"), "35=9|39=0|58=would-trade*");
        Assert.Equal(["Buy 10 @ 10", "Sell 10 @ 10.02"], await Venue.BookAsync());
    }

    [Fact]
    public async Task An_iceberg_keeps_its_id_and_its_peak_can_be_replaced()
    {
        var (a, b) = await OpenAsync();
        string id = (await a.AskAsync(Buy("11=a|38=2000|111=100|44=10"), "150=0"))[37];

        await a.AskAsync(Replace("11=a2|41=a|38=2000|44=10|111=50"), "150=5|111=50");
        await a.AskAsync(Replace("11=a3|41=a2|38=1900|44=10"), "150=5|111=50");
        await b.AskAsync(Sell("11=b|38=50|44=10|59=4"), "150=0|59=4", "150=2");
        await a.ExpectAsync("150=1|32=50", $"150=D|39=1|37={id}|378=4|198=*|151=1850");
    }

    [Fact]
    public async Task Good_till_date_takes_a_later_day_or_time()
    {
        var (a, _) = await OpenAsync();

        await a.AskAsync(Buy("11=a|38=1|44=10|59=6|432=20260304"), "150=0|59=6|432=20260304|126=");
        await a.AskAsync(Replace("11=b|41=a|38=1|44=10|432=20260305"), "35=9|58=invalid: ExpireDate*");
        await a.AskAsync(Buy("11=c|38=1|44=10|59=6|432=20260301"), "150=8|58=invalid*expiry*");
        await a.AskAsync(Buy("11=d|38=1|44=10|59=6|126=20260304-12:00:00"), "150=0|126=20260304-12:00:00.000000|432=");
    }

    [Fact]
    public async Task Standard_tags_that_the_dialect_leaves_out_are_ignored()
    {
        await Venue.StartAsync();
        var a = await Venue.LogOnAsync("A-FIX", "383=4096|553=trader");

        await a.AskAsync("35=D|50=desk|142=London|369=1|11=a|55=ALPHp|54=1|60=20260302-09:00:00|40=2|38=1|44=10|109=client|167=CS|386=1|336=DAY", "150=0");
        await a.AskAsync(Replace("11=b|41=a|38=2|44=10|21=1|37=any"), "150=5");
        await a.AskAsync(Cancel("11=c|41=b|37=any|38=9|58=why not"), "150=4|38=2");
    }

    [Fact]
    public async Task A_status_request_shows_only_the_sessions_own_orders()
    {
        var (a, b) = await OpenAsync();
        await a.AskAsync(Buy("11=a|38=10|44=10"), "150=0");
        await a.AskAsync(Replace("11=a2|41=a|38=20|44=10"), "150=5");
        await b.AskAsync(Sell("11=b|38=5|44=10"), "150=0", "150=2");
        await a.ExpectAsync("150=1");

        await a.AskAsync("35=H|11=a|54=1", "20=3|17=0|11=a2|150=1|39=1|38=20|14=5|151=15|32=0");
        await b.AskAsync("35=H|11=a2|54=1", "20=3|37=0|39=8|103=5");
        await b.AskAsync(Cancel("11=x|41=a2"), "35=9|37=0|39=8|102=1");
    }

    [Fact]
    public async Task A_mass_cancel_takes_one_instrument_one_side_or_everything()
    {
        var (a, b) = await OpenAsync();
        await b.AskAsync(Buy("11=b|38=7|44=9"), "150=0");
        foreach (string order in new[] { Buy("11=1|38=1|44=9"), Sell("11=2|38=1|44=11"), Buy("11=3|55=GAMMd|38=1|44=99"), Sell("11=4|55=GAMMd|38=1|44=101") })
            await a.AskAsync(order, "150=0");

        await a.AskAsync("35=q|11=q1|530=1|55=NONE", "35=r|11=q1|531=0|532=1");
        await a.AskAsync("35=q|115=FIRM|11=q2|530=3", "35=r|128=FIRM|530=3|531=0|532=99|58=invalid: MassCancelRequestType*");
        await a.AskAsync("35=q|11=q3|530=1|55=ALPHp|54=2", "11=2|150=4|41=|58=member*", "35=r|11=q3|530=1|531=1|533=1");
        await a.AskAsync("35=q|11=q3|530=7", "35=r|531=0|58=duplicate*");
        await a.AskAsync("35=q|115=FIRM|11=q4|530=7", "150=4", "150=4", "150=4", "35=r|128=FIRM|11=q4|531=7|533=3");
        await a.AskAsync("35=q|11=q5|530=7", "35=r|531=7|533=0");
        Assert.Equal(["Buy 7 @ 9"], await Venue.BookAsync());
    }

    [Fact]
    public async Task With_poss_resend_a_known_order_gets_its_status_and_a_cancel_is_acted_on()
    {
        var (a, _) = await OpenAsync();
        await a.AskAsync(Buy("11=a|38=10|44=10"), "150=0");

        await a.AskAsync(Buy("11=a|38=10|44=10|97=Y"), "20=3|39=0|151=10");
        await a.AskAsync(Cancel("11=x|41=a|97=Y"), "150=4");
        Assert.Empty(await Venue.BookAsync());
    }
}
