using Exchange.Actors.Durability;
using Exchange.Actors.Journal;
using Exchange.Actors.Matching;
using Exchange.Actors.Time;
using static Exchange.Tests.Support.FixText;
using static Exchange.Tests.Support.VenueSteps;

namespace Exchange.Tests.Actors.Sessions.Fix;

/// <summary>Auction on Demand and Market at Close, as a member sees them.</summary>
public class AuctionTests : VenueTest
{
    private const string ShortCodes = "453=3|448=7|452=3|448=8|452=12|448=9|452=122";

    private static readonly ActorId Aod = new(ActorKind.Aod, 1), Mac = new(ActorKind.Mac, 1);

    [Fact]
    public async Task Aod_orders_trade_on_their_own_segment()
    {
        var (a, b) = await OpenAsync();
        await Venue.ChangeMemberAsync("A", member => member with { SuppressSelfClearing = true });
        await Venue.QuoteAsync("9.99", "10.02");

        await a.AskAsync(Buy("11=limit|38=100|44=10|27010=3|110=60"), "150=0|110=60|27010=");
        await b.AskAsync(Sell("11=small|38=50|44=10|27010=3|59=8"), "150=0|59=8");
        await a.AskAsync(Replace("11=new|41=limit|38=90|44=10|27010=3"), "35=9|434=2|102=2|58=invalid*");
        await Venue.PassAsync(0.1);
        await b.ExpectAsync("11=small|150=C|39=C|14=0|58=expired*");

        await b.AskAsync(Sell("11=enough|38=70|44=10|27010=3"), "150=0");
        await Venue.PassAsync(0.1);
        await a.ExpectAsync("11=limit|150=1|31=10|32=70|151=30|30=AQXA|851=4|375=EUROCCP");
        await b.ExpectAsync("11=enough|150=2|30=AQXA|851=4");
        await a.AskAsync(Cancel("11=x|41=limit"), "150=4|14=70");

        await a.AskAsync(Buy("11=p1|38=10|44=10.10|27010=4"), "150=0");
        await a.AskAsync(Sell("11=p2|38=10|44=9.90|27010=4"), "150=0");
        await Venue.PassAsync(0.1);
        await a.ExpectAsync("11=p1|150=2|31=10.005|44=10.1|375=SELF", "11=p2|150=2|31=10.005|375=SELF");

        string[] faults = ["27010=3|59=3", "27010=3|111=5", "27010=3|110=11", "27010=0|59=8", "27010=0|110=5", "27010=4|44="];
        foreach (string fault in faults)
            await a.AskAsync(Over(Buy($"11={a.Next}|38=10|44=10"), fault), "150=8|58=invalid*");
        await a.AskAsync(Buy("11=m|38=10|44=10|27010=4|18=M"), "150=8|58=unsupported*");
    }

    [Fact]
    public async Task The_midpoint_takes_both_markets_until_the_primary_quote_goes_or_its_feed_falls_silent()
    {
        var (a, b) = await OpenAsync();
        await a.AskAsync(Buy("11=bid|38=1|44=10"), "150=0");
        await a.AskAsync(Sell("11=ask|38=1|44=10.06"), "150=0");
        async Task PegsTradeAtAsync(string price)
        {
            await a.AskAsync(Buy($"11={a.Next}|38=100|44=10.10|27010=4"), "150=0");
            await b.AskAsync(Sell($"11={b.Next}|38=100|44=9.90|27010=4"), "150=0");
            await Venue.PassAsync(0.1);
            await a.ExpectAsync($"150=2|31={price}");
            await b.ExpectAsync($"150=2|31={price}");
        }

        await Venue.QuoteAsync("9.96", "10.04");
        await PegsTradeAtAsync("10.02");
        await Venue.FeedAsync(new PrimaryUpdate(Alpha, default(Quote)));
        await PegsTradeAtAsync("10.03");

        await Venue.QuoteAsync("9.96", "10.04");
        await Venue.PassAsync(4);
        Assert.False((await Venue.FeedAsync()).WasSilent);
        await Venue.PassAsync(4);
        await PegsTradeAtAsync("10.02");
        await Venue.PassAsync(1);
        await PegsTradeAtAsync("10.03");
        Assert.True((await Venue.FeedAsync()).WasSilent);
    }

    [Fact]
    public async Task An_auction_found_past_its_end_is_cancelled_and_day_orders_go_on_to_the_next()
    {
        var (a, b) = await OpenAsync();
        await Venue.QuoteAsync("9.99", "10.02");
        await a.AskAsync(Buy("11=day|38=100|44=10|27010=3"), "150=0");
        await b.AskAsync(Sell("11=gfa|38=60|44=10|27010=3|59=8"), "150=0");
        await b.AskAsync(Sell("11=day|38=30|44=10|27010=3"), "150=0");

        await Venue.CrashAsync(At("03-02 10:00:01"));
        await Venue.SettleAsync();
        Assert.Empty(Venue.Journal<Traded>(Aod));
        Assert.Equal(CancelReason.Expired, Assert.Single(Venue.Journal<Cancelled>(Aod)).Reason);
        await Venue.PassAsync(0.1);
        Assert.Equal("30", Assert.Single(Venue.Journal<Traded>(Aod)).Quantity.ToString());
    }

    [Fact]
    public async Task On_the_real_clock_auctions_end_by_themselves_within_100_ms_whatever_is_cancelled()
    {
        Venue.Config = "exchange.primary-feed-timeout = off";
        Venue.OtherClock = new VenueClock(ClockSetting.StartingAt(At("03-02 10:00"), 1));
        var (a, b) = await OpenAsync();
        await Venue.QuoteAsync("9.99", "10.02");

        for (int round = 0; round < 5; round++)
        {
            await a.AskAsync(Buy($"11=b{round}|38=10|44=10|27010=3"), "150=0");
            await a.AskAsync(Sell($"11=s{round}|38=10|44=10|27010=3"), "150=0");
            b.Send(Enumerable.Range(100 * round, 100).SelectMany(n => new[] { Buy($"11={n}|38=1|44=9|27010=3"), Cancel($"11=c{n}|41={n}") }));
            await a.ExpectAsync("150=2|30=AQXA", "150=2|30=AQXA");
        }

        var auctions = Venue.Journal<AuctionStarted>(Aod).Zip(Venue.Journal<AuctionEnded>(Aod), (start, end) => end.Time - start.Time).ToArray();
        Assert.InRange(auctions.Length, 5, int.MaxValue);
        Assert.All(auctions, auction => Assert.InRange(auction.TotalMilliseconds, 25, 100));
    }

    [Fact]
    public async Task Mac_orders_go_through_every_phase_and_locked_matches_outlive_a_disconnect_and_a_kill()
    {
        var (a, b) = await OpenAsync();
        var c = await Venue.LogOnAsync("C-FIX");
        await a.AskAsync(Buy("11=priced|38=1|40=5|44=10"), "150=8|58=invalid*");
        await a.AskAsync(Buy("11=ioc|38=1|40=5|59=3"), "150=8|58=invalid*");
        await a.AskAsync(Buy("11=a0|38=400|40=5"), "150=0|40=5|44=");
        await a.AskAsync(Replace("11=a|41=a0|38=600|40=5"), "150=5|38=600");
        await a.AskAsync(Buy("11=last|38=50|40=5"), "150=0");
        await b.AskAsync(Sell("11=b|38=300|40=5"), "150=0");
        await Venue.GoToAsync("03-02 17:32:29");
        await c.AskAsync(Sell("11=c|38=200|40=5"), "150=0");

        await Venue.GoToAsync("03-02 17:33:00");
        await a.ExpectAsync("11=a|150=D|378=5|39=0|38=500|151=500|31=0", "11=last|150=C|39=C|58=imbalance*");
        await b.ExpectAsync("150=D|378=4|38=300");
        await c.ExpectAsync("150=D|378=4|38=200");
        await a.AskAsync(Buy("11=late|38=1|40=5"), "150=8|58=locked*");
        await a.AskAsync(Cancel("11=x|41=a"), "35=9|102=0|58=locked*");
        await a.AskAsync(Replace("11=y|41=a|38=500|40=5|47=A"), "35=9|58=locked*");
        await a.AskAsync(Replace($"11=z|41=a|38=400|40=5|47=A|{ShortCodes}"), "35=9|58=locked*");
        await a.AskAsync(Replace($"11=a2|41=a|38=500|40=5|47=R|{ShortCodes}"), "150=5|47=R|38=500|151=500");
        await a.AskAsync(Replace($"11=a3|41=a2|38=600|40=5|47=A|{ShortCodes}"), "150=5|47=A|38=500|151=500");
        await Venue.RefuseAsync(new DeleteOrder(Venue.Journal<Locked>(Mac)[0].Id), "another member relies on it");
        await c.DropAsync();
        Assert.Equal(new Effects(Connections: 1), await Venue.DoAsync(new SetBar("B", false, Bar.Killed)));

        await Venue.GoToAsync("03-02 17:35:10");
        await Venue.FeedAsync(new PrimaryUpdate(Alpha, Close: Px("10.07")));
        await a.ExpectAsync("11=a3|150=1|32=300|31=10.07|30=AQXE|851=4|47=A", "150=2|32=200|14=500|151=0|6=10.07");
        await c.LogOnAgainAsync();
        await c.AskAsync("35=2|7=4|16=4", "11=c|150=2|31=10.07");
        await a.AskAsync(Buy("11=after|38=1|40=5"), "150=8|58=closed*");
    }

    [Fact]
    public async Task A_burst_of_cancels_at_the_lock_does_not_put_it_off_and_each_gets_one_answer()
    {
        const int Orders = 400;
        var (a, b) = await OpenAsync();
        await a.AskAsync(Buy("11=a|38=500|40=5"), "150=0");
        b.Send(Enumerable.Range(0, Orders).Select(n => Sell($"11={n}|38=1|40=5")));
        await b.ExpectAsync([.. Enumerable.Repeat("150=0", Orders)]);
        var lockAt = Assert.Single(Venue.Journal<MacScheduled>(Mac)).LockAt;
        Assert.InRange(lockAt.Raw, At("03-02 17:32:30").Raw, At("03-02 17:33:00").Raw);
        Venue.Clock.MoveTo(new Timestamp(lockAt.Raw - 1));

        await b.AskAsync(Cancel("11=c0|41=0|54=2"), "150=4");
        b.Send(Enumerable.Range(1, Orders - 2).Select(n => Cancel($"11=c{n}|41={n}|54=2")));
        await b.ReceiveAsync();
        Venue.Clock.MoveTo(lockAt);
        b.Send(Cancel($"11=end|41={Orders - 1}|54=2"));
        while (b.Received[^1][11] != "end")
            await b.ReceiveAsync();

        int cancelled = b.Received.Count(message => message[150] == "4"), refused = b.Received.Count(message => message[35] == "9");
        Assert.Equal((Orders, refused), (cancelled + refused, b.Received.Count(message => message[378] == "4")));
        await a.ExpectAsync($"150=D|378=5|38={refused}");
        Assert.Equal(lockAt, Assert.Single(Venue.Journal<MacLocked>(Mac)).Time);
    }
}
