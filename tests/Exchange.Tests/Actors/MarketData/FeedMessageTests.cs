using System.Text.Json;
using Exchange.Actors.Hosting;
using Exchange.Actors.Journal;
using Exchange.Actors.MarketData;
using Exchange.Tests.Actors.Sessions.Fix;
using static Exchange.Tests.Support.FixText;
using static Exchange.Tests.Support.VenueSteps;

namespace Exchange.Tests.Actors.MarketData;

/// <summary>What the feeds say of each kind of event.</summary>
public sealed class FeedMessageTests : FeedTest
{
    [Fact]
    public async Task A_day_has_tables_then_definitions_then_statuses_and_an_idle_one_writes_nothing_for_heartbeats()
    {
        Venue.Clock.MoveTo(At("03-02 05:00"));
        await Venue.StartAsync();
        var start = await TodayAsync();
        Assert.Equal([7, 8], start.Select(message => message.Type).Where((type, i) => i == 0 || start[i - 1].Type != type));
        Assert.StartsWith("tick 1 ADNT_600_2 0 ", start[0].ToString());
        Assert.Equal(["define ALPHp FRTEST000016 EUR XPAR 1 17"], await NewsAsync());

        var rest = await Venue.Node.Host.SettleAsync();
        Assert.Equal(["book 1 0 0 0 0 0"], Words(await NextSnapshotAsync()));
        await Wait.UntilAsync(() => A.Heartbeat == start.Length + 1 && B.Heartbeat == A.Heartbeat && Mac.Heartbeat == 1 && MacPublic.Heartbeat == 1);
        // Only the numbers that the snapshot used are written.
        rest[ActorId.Feed] = rest[ActorId.Feed] with { Rows = rest[ActorId.Feed].Rows + 1 };
        Assert.Equal(rest, await Venue.Node.Host.SettleAsync());

        await Venue.GoToAsync("03-02 10:00");
        await Venue.DoAsync(new SetStatus(Scope.Market, "XPAR", TradingStatus.Suspended));
        await Venue.SettleAsync();
        await Venue.DoAsync(new SetStatus(Scope.Market, "XPAR", TradingStatus.Active));
        await Venue.GoToAsync("03-02 18:00");
        Assert.Equal(["status 1 0 0", "status 1 1 1", "status 3 1 1", "status 1 1 1", "status 1 2 0", "status 1 6 0", "status 1 0 0"], await NewsAsync());
        var locked = A.Messages.Single(message => message is { Type: 9, Security: 1 } && message.Bytes[9] == 6);
        Assert.Equal(At("03-02 17:33").Raw * 1000, BitConverter.ToInt64(locked.Bytes, 10));
        Assert.Equal(A.Messages.Select(message => message.Bytes), (await B.UpToAsync((uint)A.Messages.Length)).Select(message => message.Bytes));
        Assert.DoesNotContain(rest.Keys, actor => actor.IsBook);
    }

    [Fact]
    public async Task An_amendment_keeps_its_id_and_tells_readers_whether_to_requeue_it()
    {
        var (a, b) = await OpenAsync();
        await SendAsync(b, Sell("11=s|38=30|44=10.02"));
        await NewsAsync();

        await SendAsync(
            a, Buy("11=1|38=100|44=10"), Replace("11=2|41=1|38=80|44=10"), Replace("11=3|41=2|38=80|44=10"), Replace("11=4|41=3|38=90|44=10"),
            Replace("11=5|41=4|38=90|44=10.01"), Replace("11=6|41=5|38=90|44=10.02"));
        Assert.Equal(
            ["add Buy 100 @ 10", "modify 80 @ 10", "modify 90 @ 10", "modify 90 @ 10.01", "cancel", "trade 1 30 @ 10.02 order AQXE 022BD2B1 1", "add Buy 60 @ 10.02"],
            await NewsAsync());
        Assert.Single(A.Messages.Where(m => m.Type == 2 && m.Bytes[8] == 1).Select(m => m.U32(21)).Distinct());
    }

    [Fact]
    public async Task Hidden_quantity_and_resting_auction_orders_never_show()
    {
        var (a, b) = await OpenAsync();
        await Venue.QuoteAsync("9.99", "10.02");
        await NewsAsync();

        await SendAsync(a, Buy("11=aod|38=77777|44=10|27010=3"), Buy("11=mac|38=88888|40=5"), Buy("11=ioc|38=66666|44=9.9|59=3"));
        await Venue.PassAsync(0.1);
        await SendAsync(a, Buy("11=1|38=55555|111=100|44=10"), Replace("11=2|41=1|38=44444|111=100|44=10"), Replace("11=3|41=2|38=55555|111=100|44=10"));
        await SendAsync(b, Sell("11=1|38=130|44=10|8015=4"));
        Assert.Equal(
            ["add Buy 100 @ 10", "cancel", "add Buy 100 @ 10", "trade 1 100 @ 10 order AQXE 032BD2B1 1", "trade 2 30 @ 10 no order AQXE 032BD2B1 1", "add Buy 100 @ 10"],
            await NewsAsync());
        Assert.Equal(2, A.Messages.Where(m => m.Type == 2).Select(m => m.U32(21)).Distinct().Count());
        Assert.Equal(["book 1 1 1 0 0 0", "entry Buy 100 @ 10"], Words(await NextSnapshotAsync()));

        // Not even the feed's own journal has them.
        byte[] told = [.. Venue.Node.Host.Database.Rows(ActorId.Feed, 1).SelectMany(row => row.Row)];
        Assert.All([77777, 88888, 66666, 55555, 44444], secret => Assert.Equal(-1, told.AsSpan().IndexOf(BitConverter.GetBytes(secret))));
        Assert.Empty(Venue.Journal<MacNews>(ActorId.Feed));
    }

    [Fact]
    public async Task Auctions_crosses_and_busts_have_their_flags()
    {
        var (a, b) = await OpenAsync();
        await Venue.QuoteAsync("9.99", "10.02");
        await NewsAsync();

        await SendAsync(a, Buy("11=1|38=100|44=10|27010=3"));
        await SendAsync(b, Sell("11=1|38=70|44=10|27010=3"));
        await Venue.PassAsync(0.1);
        await SendAsync(a, CrossTests.Cross("571=lis"), CrossTests.Cross("571=vwap|828=6|829=2|31=10.00317|32=5"));
        await Venue.DoAsync(new ReviewTrade(new TradeId((await TodayAsync())[^1].U32(25)), ReviewStep.Break));

        Assert.Equal(
            [
                "aod 70 @ 10", "trade 6 70 @ 10 no order AQXA 022BD2AD 0", "aod 0 @ 0", "trade 4 30000 @ 10 no order AQXE 022BF2CC 0",
                "trade 5 5 @ 10.00317 no order AQXE 0269EECC 0", "bust 5 @ 10.00317 02696ECC",
            ],
            await NewsAsync());
    }

    [Fact]
    public async Task Market_at_close_shows_five_orders_a_side_and_the_public_sees_it_15_minutes_later_across_a_crash()
    {
        Venue.Config = "exchange.auctions.lock-latest = 0s, exchange.snapshot-after = 1b";
        var (a, b) = await OpenAsync();
        await SendAsync(a, [.. Enumerable.Range(1, 6).Select(n => Buy($"11={n}|38={n}|40=5"))]);
        await Venue.GoToAsync("03-02 17:31");
        await Venue.FeedAsync(new PrimaryUpdate(Alpha, Indicative: Px("10.01")));
        await SendAsync(b, Sell("11=1|38=1|40=5"));
        string[] bids = [.. Enumerable.Range(1, 5).Select(n => $"entry Buy {n} @ 0")];
        await Wait.UntilAsync(() => Words(Mac.Messages).Contains("mac 10.01 21 1"));
        var snapshot = await NextSnapshotAsync(afterSeconds: 1);
        Assert.Equal(["book 1 2 6 21 1 10.01", .. bids, "entry Sell 1 @ 0"], Words(snapshot));
        await Venue.GoToAsync("03-02 17:35");
        await Venue.FeedAsync(new PrimaryUpdate(Alpha, Close: Px("10.02")));
        await Venue.GoToAsync("03-02 17:44:59");

        await Wait.UntilAsync(() => Words(Mac.Messages).LastOrDefault() == "status 1 0 0");
        Assert.Equal(
            [
                "status 1 1 1", "status 1 2 0", "mac 0 21 0", "mac 10.01 21 0", "mac 10.01 21 1", "status 1 6 0",
                "mac 10.01 1 1", "trade 3 1 @ 10.02 no order AQXE 022BD2BD 0", "mac 10.02 0 0", "status 1 0 0",
            ],
            Words(Mac.Messages).Where(line => line is not ("mac 0 0 0" or "mac 10.02 1 1")));
        Assert.Contains("trade 3 1 @ 10.02 no order AQXE 022BD2BD 0", await NewsAsync());
        Assert.Equal(["status 1 1 1"], Words(MacPublic.Messages));
        Assert.Equal(JsonValueKind.Null, (await GetAsync("market/book?symbol=ALPHp")).GetProperty("mac_delayed").ValueKind);

        await Venue.CrashAsync();
        await Venue.GoToAsync("03-02 17:45:30");
        Assert.Contains("""
            "price":null,"buy_quantity":21,"sell_quantity":0,"bids":[1,2,3,4,5],"offers":[]
            """, (await GetAsync("market/book?symbol=ALPHp")).GetRawText());
        await Venue.GoToAsync("03-02 18:00");
        await Wait.UntilAsync(() => MacPublic.Messages.Length == Mac.Messages.Length);
        Assert.Equal((await Mac.UpToAsync((uint)Mac.Messages.Length)).Select(message => message.Bytes), MacPublic.Messages.Select(message => message.Bytes));
    }

    [Fact]
    public async Task A_price_beyond_32_bits_is_exact_and_an_expiry_leaves_the_feed_unprompted()
    {
        Venue.Edit("instruments.csv", "ADNT_600_2000,10.00,", "ADNT_600_2000,430000.00,");
        var (a, b) = await OpenAsync();
        await NewsAsync();

        await SendAsync(a, Sell("11=1|38=2|44=430000|59=6|126=20260302-09:00:05"));
        await SendAsync(b, Buy("11=1|38=1|44=430000"));
        await Venue.PassAsync(5);

        Assert.Equal(["add Sell 2 @ 430000", "trade 1 1 @ 430000 order AQXE 022BD2B1 1", "cancel"], await NewsAsync());
        Assert.Equal(At("03-02 10:00:05").Raw * 1000, BitConverter.ToInt64(A.Messages[^1].Bytes, 12));
        Assert.Equal("430000", (await GetAsync("market/book?symbol=ALPHp")).GetProperty("trades")[0].GetProperty("price").GetString());
    }
}
