using static Exchange.Tests.Support.VenueSteps;

namespace Exchange.Tests.Actors.Sessions.Atp;

public class AuctionTests : AtpTest
{
    private const string ShortCodes = "select1=0x21 code1=7 select2=0x12 code2=8 select3=0x33 code3=9";

    [Fact]
    public async Task Auction_on_demand_orders_are_not_shown_and_not_modified()
    {
        var (a, b) = await OpenAsync();
        await Venue.ChangeMemberAsync("A", member => member with { SuppressSelfClearing = true });
        await Venue.QuoteAsync("9.99", "10.02");
        await a.AskAsync("addx type=2 min=60", "added id=0 status=0x40 traded=0");
        await b.AskAsync("add type=2 tif=9 side=2 qty=50", "added id=0 status=0x40");
        await a.AskAsync("modify ref=1 qty=90", "modified status=0x91");
        await Venue.PassAsync(0.1);
        await b.ExpectAsync("cancelled ref=1 request=0 status=0x64");

        await b.AskAsync("add type=2 side=2 qty=70", "added");
        await Venue.PassAsync(0.1);
        await a.ExpectAsync("trade ref=1 qty=70 price=10 liq=6 ccp=2");
        await b.ExpectAsync("trade ref=2 liq=6");
        await a.AskAsync("cancel ref=1", "cancelled status=0x61");

        await a.AskAsync("add type=3 price=10.10", "added");
        await a.AskAsync("add type=3 side=2 price=9.90", "added");
        await Venue.PassAsync(0.1);
        await a.ExpectAsync("trade ref=4 price=10.005 ccp=1", "trade ref=5 price=10.005 ccp=1");
    }

    [Fact]
    public async Task Market_at_close_locks_takes_a_new_capacity_and_trades_even_after_a_disconnect()
    {
        var (a, b) = await OpenAsync();
        Assert.NotEqual(0, (await a.AskAsync("add type=6 price=0 qty=400", "added status=0x40")).Number("id"));
        await a.AskAsync("modify ref=1 price=0 qty=600", "modified status=0xC1");
        await a.AskAsync("add type=6 price=0 qty=50", "added ref=3");
        await b.AskAsync("add type=6 price=0 side=2 qty=300", "added");

        await Venue.GoToAsync("03-02 17:34");
        await a.ExpectAsync("trade ref=1 qty=300 price=0 trade=0 ccp=0 liq=4", "cancelled ref=1 request=0 status=0x64", "cancelled ref=3 request=0 status=0x64");
        await b.ExpectAsync("trade ref=1 qty=300 price=0");
        await a.AskAsync("add type=6 price=0", "added status=0x93");
        await a.AskAsync("cancel ref=1", "cancelled status=0x93");
        await a.AskAsync($"modify ref=1 price=0 qty=200 capacity=1 {ShortCodes}", "modified status=0x93");
        await a.AskAsync($"modify ref=1 price=0 qty=600 capacity=1 {ShortCodes}", "modified status=0xC1");
        await a.AskAsync($"modify ref=1 price=0 qty=300 capacity=3 tag=9 {ShortCodes}", "modified status=0xC1");
        await b.DropAsync();

        await Venue.GoToAsync("03-02 17:35");
        await Venue.FeedAsync(new PrimaryUpdate(Alpha, Close: Px("10.05")));
        await a.ExpectAsync("trade ref=1 qty=300 price=10.05 liq=4 ccp=2 tag=9");
        await b.LogInAsync("trade ref=1 qty=300 price=10.05 liq=4");
    }

    [Fact]
    public async Task A_close_that_is_called_off_cancels_what_was_matched()
    {
        var (a, _) = await OpenAsync();
        await a.AskAsync("add type=6 price=0", "added");
        await a.AskAsync("add type=6 price=0 side=2", "added");
        await Venue.GoToAsync("03-02 17:40");
        await a.ExpectAsync("trade ref=1 price=0", "trade ref=2 price=0", "cancelled ref=1 request=0 status=0x66", "cancelled ref=2 request=0 status=0x66");
    }

    [Fact]
    public async Task A_cross_has_one_response_and_two_busts()
    {
        var (a, _) = await OpenAsync();
        for (int type = 1; type <= 6; type++)
            await a.AskAsync($"capture type={type} qty=100000 flags=2 tag=4", $"captured status=0x40 request={type} tag=4");
        Assert.Equal(
            [(TradeKind.LargeInScale, true), (TradeKind.LargeInScale, false), (TradeKind.Vwap, true), (TradeKind.Vwap, false), (TradeKind.Twap, true), (TradeKind.Twap, false)],
            Venue.Journal<Traded>(Venue.ActorOf("A-ATP")).Select(cross => (cross.Kind, cross.Cleared)));

        long trade = a.Received[2].Number("trade");
        await Venue.DoAsync(new ReviewTrade(new TradeId((uint)trade), ReviewStep.Break));
        await a.ExpectAsync($"bust ref=3 side=1 qty=100000 price=10 trade={trade}", $"bust ref=3 side=2 trade={trade}");
        await ExpectQuietAsync(a);
    }
}
