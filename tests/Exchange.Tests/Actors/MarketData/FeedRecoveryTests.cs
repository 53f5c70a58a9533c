using System.Buffers;
using System.Net;
using Exchange.Actors.Durability;
using Exchange.Actors.Journal;
using Exchange.Actors.MarketData;
using Exchange.Actors.Matching;
using Exchange.Contracts.Amd;
using Exchange.Node.Server.Gateway;
using static Exchange.Tests.Support.FixText;
using static Exchange.Tests.Support.VenueSteps;

namespace Exchange.Tests.Actors.MarketData;

/// <summary>A book built from the feed alone is the exchange's, however its reader came by the messages.</summary>
public sealed class FeedRecoveryTests : FeedTest
{
    [Theory]
    [InlineData(1, "1b")]
    [InlineData(2, "8MiB")]
    public async Task Through_random_flow_a_halt_busts_a_crash_and_a_night_with_new_ticks(int seed, string snapshotAfter)
    {
        Venue.Config = $"exchange.snapshot-after = {snapshotAfter}";
        var (a, b) = await OpenAsync();
        await Venue.ChangeMemberAsync("A", member => member with { PreventSelfTrades = true });
        var flow = new RandomFlow(seed);
        await flow.RunAsync(20, a, b);
        await Venue.DoAsync(new ReviewTrade(flow.Trades[0], ReviewStep.Break));
        await CheckAsync();
        await Venue.DoAsync(new SetStatus(Scope.Instrument, "ALPHp", TradingStatus.Halted));
        await Venue.DoAsync(new SetStatus(Scope.Instrument, "ALPHp", TradingStatus.Active));
        await flow.RunAsync(40, a, b);
        await CheckAsync();
        string before = (await GetAsync("market/book?symbol=ALPHp")).GetRawText();

        await Venue.CrashAsync();
        Assert.Equal(before, (await GetAsync("market/book?symbol=ALPHp")).GetRawText());
        await a.LogOnAgainAsync();
        await b.LogOnAgainAsync();
        await flow.RunAsync(80, a, b);
        await SendAsync(a, Buy("11=c1|38=1|44=9.5|59=6|432=20260305"), Buy("11=c2|38=2|44=9.505|59=6|432=20260305"), Buy("11=c3|38=3|44=9.5|59=6|432=20260305"));
        var today = await CheckAsync();
        Assert.Equal([2, 3, 4, 5, 6, 7, 8, 9], today.Select(message => message.Type).Distinct().Order());
        Assert.Contains(today, message => message.Type == 5 && message.Bytes[8] == 2);
        Assert.NotEmpty(Venue.Journal<SelfTradePrevented>(ActorId.Continuous(Alpha)));
        Assert.InRange(today.Length, 1_100, int.MaxValue);
        Assert.Equal(today[1_030..].Select(m => m.Bytes), (await RawReplay.FetchAsync(Venue.Node.Replay, 1_031, (uint)today.Length)).Select(m => m.Bytes));

        await Venue.GoToAsync("03-03 03:59");
        await CheckAsync();
        A.Forget();
        B.Forget();
        await Venue.GoToAsync("03-03 05:00");
        await CheckAsync();
        await Venue.ChangeInstrumentAsync("ALPHp", alpha => alpha with { Ticks = TickTables.Find("ADNT_80_600") });
        Assert.Equal(["Buy 1 @ 9.5", "Buy 2 @ 9.5", "Buy 3 @ 9.5"], Wire.Book(await CheckAsync()).Select(order => order.Split(" #")[0]).Where(order => order.EndsWith("9.5", StringComparison.Ordinal)));
    }

    [Fact]
    public async Task The_client_joins_late_by_replay_or_snapshot_fills_gaps_and_follows_the_day_change()
    {
        var (a, b) = await OpenAsync();
        var flow = new RandomFlow(3);
        await flow.RunAsync(10, a, b);
        IPEndPoint toA = FeedTap.FreeAddress(), toB = FeedTap.FreeAddress(), toSnapshot = FeedTap.FreeAddress();
        var options = new FeedClientOptions(toA, Venue.Node.Replay, "A-REPLAY", "test-a");
        foreach (bool bySnapshot in new[] { false, true })
        {
            await using var client = new Follower(bySnapshot ? new(toA, Venue.Node.Replay, "A-REPLAY", "test-a") { FeedB = toB, Snapshot = toSnapshot } : options);
            Random lossA = new(4), lossB = new(5);
            (A.Relay, B.Relay, Snapshot.Relay) = (() => lossA.Next(2) == 0 ? toA : null, () => lossB.Next(2) == 0 ? toB : null, () => toSnapshot);
            await NextSnapshotAsync();
            await flow.RunAsync(20, a, b);
            await AgreesAsync(client, toA);
            Assert.Equal(bySnapshot, client.Events.First() is SnapshotStart);
            Assert.DoesNotContain(client.Events, e => e is NewDay);
            if (!bySnapshot)
                continue;

            await SendAsync(a, Buy("11=carried|38=1|44=9.5|59=6|432=20260305"));
            await Venue.GoToAsync("03-03 03:59");
            await AgreesAsync(client, toA);
            A.Forget();
            (A.Relay, B.Relay) = (() => null, () => null);
            await Venue.GoToAsync("03-03 09:30");
            await AgreesAsync(client, toA);
            Assert.Single(client.Events.OfType<NewDay>());
        }
    }

    [Fact]
    public async Task A_snapshot_and_the_messages_after_it_build_the_book()
    {
        var (a, b) = await OpenAsync();
        var flow = new RandomFlow(6);
        await flow.RunAsync(10, a, b);
        var snapshot = await NextSnapshotAsync();
        await flow.RunAsync(10, a, b);

        var later = (await TodayAsync()).Where(message => message.Number > snapshot[0].U32(6));
        Assert.Equal(await TrueBookAsync(Venue.Node.Host), Wire.Book([.. snapshot, .. later]));
    }

    [Theory]
    [InlineData("8MiB")]
    [InlineData("1B")]
    public async Task The_snapshot_feeds_numbers_run_on_through_a_crash(string snapshotAfter)
    {
        Venue.Config = $"exchange.snapshot-after = {snapshotAfter}";
        await Venue.StartAsync();
        var numbers = new List<uint>();
        for (int round = 0; round < 3; round++)
        {
            numbers.AddRange((await NextSnapshotAsync()).Select(message => message.Number));
            await Venue.CrashAsync();
        }

        Assert.Equal(Enumerable.Range(1, 18).Select(number => (uint)number), numbers);
    }

    [Fact]
    public async Task News_of_another_day_waits_for_it_or_leaves_the_books_alone()
    {
        await Venue.StartAsync();
        await NewsAsync();
        var (messages, records) = (new ArrayBufferWriter<byte>(), new ArrayBufferWriter<byte>());
        messages.Add(new OrderAdd(Alpha, Side.Buy, new(5), Px("10"), new(900), At("03-01 10:00"), 1));
        messages.Add(new Trade(Alpha, TradeType.Visible, new(1), Px("10"), new(900), new(901), At("03-01 10:00"), default, new(0x022BD2B1), 1));
        Records.Write(records, new BookNews(new DateOnly(2026, 3, 1), messages.WrittenMemory));
        Records.Write(records, new BookNews(new DateOnly(2026, 3, 3), messages.WrittenMemory));
        int before = A.Messages.Length;

        await Venue.Node.Host.AskAsync<Delivered>(ActorId.Feed, new MessageBatch(ActorId.Continuous(Alpha), ActorId.Feed, 1, 2, records.WrittenSpan.ToArray()));
        Assert.Equal(["trade 2 1 @ 10 no order AQXE 022BD2B1 1"], Words((await A.UpToAsync((uint)before + 1))[before..]));
        Assert.Equal(0, (await Venue.Node.Host.AskAsync<PublicBook>(ActorId.Feed, new GetPublicBook(Alpha))).Summary.Day.Volume);

        A.Forget();
        Venue.Clock.MoveTo(At("03-03 04:00"));
        Assert.Equal(["Buy 4 @ 10 #900"], Wire.Book(await TodayAsync()));
    }

    [Fact]
    public async Task Replay_refuses_bad_bounds_and_closes_on_anything_else()
    {
        await Venue.StartAsync();
        uint last = await LastAsync(Venue.Node.Host);
        using var replay = new RawReplay(Venue.Node.Replay);
        Assert.Equal([15, 7, 0, 0, 0, 0, 0], (await replay.ReadAsync()).Bytes);
        foreach (var (first, end, answer) in new[] { (0u, 1u, "response 1"), (last + 1, last + 1, "response 1"), (2u, 1u, "response 2"), (1u, last + 1, "response 2"), (last, last, "status 1 1 1") })
        {
            replay.Request(first, end);
            Assert.Equal(answer, $"{await replay.ReadAsync()}");
        }
        replay.Send([14, 13, 0]);
        Assert.Null(await replay.ReadAsync());

        using var early = new RawReplay(Venue.Node.Replay, session: null);
        early.Request(1, 1);
        Assert.Null(await early.ReadAsync());
        await Venue.DoAsync(new SetBar("A-REPLAY", IsSession: true, Bar.Killed));
        foreach (var (session, password) in new[] { ("A-REPLAY", "wrong"), ("A-FIX", "test-a"), ("NOBODY", "test-a"), ("A-REPLAY", "test-a") })
        {
            using var refused = new RawReplay(Venue.Node.Replay, session, password);
            Assert.Null(await refused.ReadAsync());
        }
    }

    [Fact]
    public async Task A_replay_client_that_stops_reading_delays_nobody_and_is_cut_off()
    {
        var (a, b) = await OpenAsync();
        await SendAsync(a, [.. Enumerable.Range(0, 2_000).Select(n => Buy($"11={n}|38=1|44=10"))]);
        uint last = await LastAsync(Venue.Node.Host);
        using var stalled = new RawReplay(Venue.Node.Replay);
        for (int i = 0; i < 300; i++)
            stalled.Request(1, last);

        await b.AskAsync(Sell("11=1|38=1|44=10"), "150=0", "150=2");
        Assert.Equal(5, (await RawReplay.FetchAsync(Venue.Node.Replay, 1, await LastAsync(Venue.Node.Host)))[^1].Type);

        // Only a closed connection refuses what is sent to it.
        await Wait.UntilAsync(() =>
        {
            Venue.Elapsed.MoveTo(Venue.Elapsed.Now + ReplayGateway.LongestStall);
            return Record.Exception(() => stalled.Request(1, last)) is not null;
        });
    }

    [Fact]
    public async Task Multicast_reaches_a_client_on_the_loopback_interface()
    {
        var group = new IPEndPoint(IPAddress.Parse("239.255.77.1"), NodeProcess.FreePort());
        Venue.Feeds = new FeedAddresses(group, Interface: IPAddress.Loopback, Ttl: 0);
        var (a, _) = await OpenAsync();
        await using var client = new Follower(new FeedClientOptions(group, Venue.Node.Replay, "A-REPLAY", "test-a"));

        await SendAsync(a, Buy("11=1|38=7|44=10"));

        Assert.StartsWith("Buy 7 @ 10 #", Assert.Single(await client.BookAtAsync(await LastAsync(Venue.Node.Host))));
    }

    private async Task<Wire[]> CheckAsync()
    {
        var today = await TodayAsync();
        Assert.Equal(await TrueBookAsync(Venue.Node.Host), Wire.Book(today));
        Assert.Equal(today.Select(message => message.Bytes), (await RawReplay.FetchAsync(Venue.Node.Replay, 1, (uint)today.Length)).Select(message => message.Bytes));
        return today;
    }

    // The last packets may have been lost, which only a heartbeat reveals.
    private async Task AgreesAsync(Follower client, IPEndPoint address)
    {
        uint last = (uint)(await TodayAsync()).Length;
        A.Relay = () => address;
        await Venue.PassAsync(1);
        Assert.Equal(await TrueBookAsync(Venue.Node.Host), await client.BookAtAsync(last));
    }
}
