using Exchange.Actors.Sessions;
using static Exchange.Tests.Support.VenueSteps;

namespace Exchange.Tests.Actors.Sessions.Atp;

public class OrderTests : AtpTest
{
    [Fact]
    public async Task The_response_gives_the_order_as_matching_left_it_and_its_trades_follow()
    {
        var (a, b) = await OpenAsync();
        await Venue.ChangeMemberAsync("B", member => member with { Ccp = "LCH" });
        long id = (await a.AskAsync("add qty=500 tag=77", "added ref=1 status=0x40 traded=0 tag=77 time=1772442000000000000")).Number("id");
        Assert.Equal(id, Venue.Journal<Rested>(Exchange.Actors.Journal.ActorId.Continuous(Alpha)).Single().Order.PublicId.Raw);

        await b.AskAsync("add side=2 tag=0xFFFFFFFFFFFFFFFF", "added ref=1 id=0 status=0xA0 traded=100", "trade ref=1 qty=100 price=10 side=2 ccp=3 liq=2 tag=0xFFFFFFFFFFFFFFFF");
        await a.ExpectAsync($"trade ref=1 qty=100 price=10 side=1 ccp=2 liq=1 security=1 tag=77 trade={b.Received[^1].Number("trade")}");
        await b.AskAsync("add side=2 qty=401 tif=2", "added id=0 status=0x60 traded=0");
        await b.AskAsync("add side=2 type=9", "added id=0 status=0x69 traded=0");
        await b.AskAsync("add side=2 type=8", "added id=0 status=0x69 traded=0");
        await b.AskAsync("add side=2 qty=450 tif=3", "added id=0 status=0x60 traded=400", "trade qty=400");
        await a.ExpectAsync("trade qty=400");

        await a.AskAsync("add qty=10", "added");
        await a.AskAsync("add qty=20 price=9.99", "added");
        Assert.NotEqual(0, (await b.AskAsync("add side=2 price=9.99", "added ref=6 status=0x40 traded=30", "trade qty=10 price=10", "trade qty=20 price=9.99")).Number("id"));
        await a.ExpectAsync("trade ref=2", "trade ref=3");
        await b.AskAsync("add qty=5", "added ref=7 status=0xA0 traded=5", "trade ref=7 liq=2", "trade ref=6 liq=1");
        await ExpectQuietAsync(a, b);
    }

    [Fact]
    public async Task Trades_follow_the_response_directly_and_self_trade_cancels_come_after_them()
    {
        var (a, b) = await OpenAsync();
        await Venue.ChangeMemberAsync("A", member => member with { PreventSelfTrades = true });
        foreach (var seller in new[] { a, b, a, b })
            await seller.AskAsync("add side=2 qty=10", "added");

        await a.AskAsync(
            "add qty=25 tif=3", "added ref=3 status=0x60 traded=20", "trade ref=3 qty=10", "trade ref=3 qty=10", "cancelled ref=1 status=0x67", "cancelled ref=2 status=0x67");
        await ExpectQuietAsync(a);
    }

    [Fact]
    public async Task A_sweep_that_fills_many_message_batchs_is_still_summed_up_first()
    {
        var (a, b) = await OpenAsync();
        a.Send(Enumerable.Repeat("add qty=1", 3000));
        await a.ExpectAsync([.. Enumerable.Repeat("added", 3000)]);
        await b.AskAsync("add side=2 qty=3001", ["added status=0x40 traded=3000", .. Enumerable.Repeat("trade qty=1", 3000)]);
    }

    [Fact]
    public async Task Modifies_and_cancels_name_an_order_by_its_first_number_even_before_its_response()
    {
        var (a, b) = await OpenAsync();
        await b.AskAsync("add side=2 qty=40 price=10.01", "added");
        a.Send("add tag=1 flags=3 account=7 select2=0x21 code2=44", "modify ref=1 price=10.01 tag=2 select1=0x12 code1=55", "modify ref=1 price=10.001 tag=3");
        await a.ExpectAsync("added ref=1", "modified ref=1 request=2 status=0xC1 tag=2", "trade ref=1 qty=40 liq=2 tag=2", "modified ref=1 request=3 status=0x85 tag=3");
        await b.AskAsync("add side=2 qty=10", "trade", "added", "trade");
        await a.ExpectAsync("trade tag=2");
        await a.AskAsync("modify ref=1 qty=50 tag=4", "modified request=4 status=0xC2 tag=4");
        await a.AskAsync("cancel ref=1 tag=5", "cancelled ref=1 request=5 status=0x8D tag=5");
        await a.AskAsync("modify ref=2", "modified ref=2 request=6 status=0x8D");
        var session = Venue.ActorOf("A-ATP");
        Assert.Equal(
            new OrderDetails(Capacity.Principal, "C:7", OrderMarks.LiquidityProvision | OrderMarks.Algorithmic, new Party(44, PartyQualifier.Firm)),
            Venue.Journal<OrderEntered>(session).Single().Ticket.Details);
        Assert.Equal([new DetailsChange(Executor: new Party(55, PartyQualifier.Algorithm)), null], Venue.Journal<ChangeRequested>(session)[..2].Select(e => e.Change.Details));

        await b.AskAsync("add side=2 price=10.01", "added");
        await a.AskAsync("add type=9", "added ref=7 status=0x40");
        await a.AskAsync("modify ref=7 price=10.01 tag=6", "modified status=0xC1", "cancelled ref=7 request=0 status=0x69 tag=6");
        await a.AskAsync("add type=8", "added ref=9 status=0x40");
        await a.AskAsync("modify ref=9 price=10.01", "modified status=0x83");
        await a.AskAsync("cancel ref=9 tag=8", "cancelled ref=9 request=11 status=0x61 tag=8");
    }

    [Fact]
    public async Task An_iceberg_tells_its_owner_of_each_new_peak()
    {
        var (a, b) = await OpenAsync();
        long first = (await a.AskAsync("addx qty=2000 display=200", "added status=0x40")).Number("id");
        await b.AskAsync("add side=2 qty=300", "added traded=300", "trade qty=200 liq=2", "trade qty=100 liq=3");
        await a.ExpectAsync("trade qty=200 liq=1", "trade qty=100 liq=1", $"refresh ref=1 first={first} qty=200");
        Assert.NotEqual(first, a.Received[^1].Number("id"));

        await a.AskAsync("modify ref=1 qty=1900", "modified status=0xC1");
        Assert.Equal(["Buy 200+1400 @ 10"], await Venue.BookAsync());
        await a.AskAsync("modifyx ref=1 qty=1900 display=0", "modified status=0x82");
        await a.AskAsync("modifyx ref=1 qty=1900 display=250", "modified status=0xC1");
        await b.AskAsync("add side=2 qty=250", "added", "trade");
        await a.ExpectAsync("trade", $"refresh first={first} qty=250");
    }

    [Fact]
    public async Task Each_cancel_that_nobody_asked_for_has_its_reason()
    {
        var (a, b) = await OpenAsync();
        var c = await Venue.Atp("C-ATP").LogInAsync();
        await c.AskAsync("add", "added status=0x86");
        await c.AskAsync("add type=9", "added ref=2");
        await c.AskAsync("add type=8 side=2", "added ref=3 status=0x40 traded=0", "cancelled ref=2 request=0 status=0x6B");
        await c.AskAsync("cancel ref=3", "cancelled status=0x61");

        await Venue.ChangeMemberAsync("A", member => member with { PreventSelfTrades = true });
        await a.AskAsync("add", "added");
        await a.AskAsync("add side=2", "added ref=2 status=0x40 traded=0", "cancelled ref=1 status=0x67");
        await Venue.DoAsync(new DeleteOrder(Venue.Journal<OrderEntered>(Venue.ActorOf("A-ATP"))[1].Id));
        await a.ExpectAsync("cancelled ref=2 status=0x62");

        await a.AskAsync("add", "added");
        await b.AskAsync("add type=6 price=0", "added");
        await Venue.DoAsync(new SetStatus(Scope.Instrument, "ALPHp", TradingStatus.Halted));
        await a.ExpectAsync("cancelled ref=3 status=0x62");
        await b.ExpectAsync("cancelled ref=1 status=0x66");
        await a.AskAsync("add", "added status=0x8A");
        await Venue.DoAsync(new SetStatus(Scope.Instrument, "ALPHp", TradingStatus.Suspended));
        await a.AskAsync("add", "added status=0x8B");
    }

    [Fact]
    public async Task Each_faulty_request_has_its_reason_and_changes_nothing()
    {
        Venue.Edit("instruments.csv", "134.00", "");
        var (a, _) = await OpenAsync();
        await Venue.ChangeInstrumentAsync("BETAl", instrument => instrument with { HasMac = false });
        await a.AskAsync("add", "added status=0x40");
        (string Reply, string Requests)[] table =
        [
            ("added status=0x82", "add qty=0|addx qty=2000 display=2001|addx min=1|addx type=2 min=101"),
            ("added status=0x83", "add price=0|add type=6|add type=3 price=0|add price=0x8000000000000000|add price=0xFFFFFFFFFFFFFFFF|add price=10000000000"),
            ("added status=0x84", "add security=0|add security=65535"),
            ("added status=0x85", "add price=10.001"),
            ("added status=0x86", "add type=0|add type=4|add type=5|add type=10|add type=11|addx type=12"),
            ("added status=0x87", "add side=0|add side=3"),
            ("added status=0x88", "add capacity=0|add capacity=4"),
            ("added status=0x8C", "add tif=0|add tif=6|add tif=9|add type=2 tif=3|add type=9 tif=3|add type=6 price=0 tif=3"),
            ("added status=0x8F", "add price=4|add price=12"),
            ("added status=0x90", "add account=0"),
            ("added status=0x91", "addx extended=1|addx designated=1|addx peg=1|ioi|add security=2 type=6 price=0"),
            ("added status=0x92", "add qty=2000001|add qty=4294967295"),
            ("added status=0x95", "add security=4 price=134"),
            ("added status=0x98", "addx qty=999 display=10"),
            ("added status=0x9B", "add select1=4|add select3=0x41|add select1=1 select3=0x21"),
            ("modified ref=1 status=0x82", "modify ref=1 qty=0|modifyx ref=1 min=1"),
            ("modified ref=1 status=0x83", "modify ref=1 price=0"),
            ("modified ref=1 status=0x88", "modify ref=1 capacity=4"),
            ("modified ref=1 status=0x91", "modifyx ref=1 qty=2000 display=10|firmup ref=1"),
            ("modified ref=1 status=0x9B", "modify ref=1 select1=4"),
            ("cancelled ref=1 status=0x9B", "cancel ref=1 select1=4"),
            ("cancelled status=0x8D", "cancel ref=0|cancel ref=2|cancel ref=4294967295"),
            ("captured trade=0 status=0x82", "capture qty=0"),
            ("captured trade=0 status=0x83", "capture price=0"),
            ("captured trade=0 status=0x84", "capture security=65537"),
            ("captured trade=0 status=0x86", "capture type=0|capture type=7"),
            ("captured trade=0 status=0x98", "capture type=1"),
        ];
        foreach (var (reply, requests) in table)
        {
            foreach (string request in requests.Split('|'))
                await a.AskAsync($"{request} tag={a.Next + 1000}", $"{reply} tag={a.Next + 1000} {(reply.StartsWith("added", StringComparison.Ordinal) ? "ref" : "request")}={a.Next}");
        }
        await a.AskAsync("addx tif=3 flags=0xF8 extended=0xC0 reserved1=1 reserved2=1", "added status=0x60");
        Assert.Equal(["Buy 100 @ 10"], await Venue.BookAsync());
    }

    [Fact]
    public async Task Case9_a_price_beyond_32_bits_is_exact()
    {
        Venue.Edit("instruments.csv", "570.00", "430000.00");
        var (a, b) = await OpenAsync();
        await a.AskAsync("add security=5 side=2 qty=1 price=430000", "added status=0x40");
        await b.AskAsync("add security=5 qty=1 price=430000", "added status=0xA0", "trade price=430000");
        await a.ExpectAsync("trade price=430000");

        // In 64 bits, the value of this order would wrap round to under EUR 430,000.
        await b.AskAsync("add security=5 qty=428994049 price=430000", "added status=0x92");
    }

    [Fact]
    public async Task Case10_an_order_that_has_expired_is_reported_unprompted_and_does_not_trade()
    {
        var (a, b) = await OpenAsync();
        var gtd = await Venue.LogOnAsync("A-FIX");
        await gtd.AskAsync(FixText.Sell("11=a|38=100|44=10|59=6|126=20260302-09:00:05"), "150=0");
        await Venue.PassAsync(6);
        await b.AskAsync("add", "added status=0x40 traded=0");

        await Venue.GoToAsync("03-02 17:30");
        await b.ExpectAsync($"cancelled ref=1 request=0 status=0x63 time={At("03-02 17:30").Raw * 1000}");
        await a.AskAsync("add side=2", "added status=0x89 traded=0");
    }
}
