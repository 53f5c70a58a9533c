using System.Buffers;
using System.Net;
using System.Net.Sockets;
using Exchange.Actors.Durability;
using Exchange.Actors.Journal;
using Exchange.Actors.MarketData;
using Exchange.Contracts.Amd;
using Exchange.Node.Cli;
using Exchange.Node.VenueFiles;
using static Exchange.Tests.Support.VenueSteps;

namespace Exchange.Tests.Actors.MarketData;

/// <summary>Who may use the replay service, and how a client gets started.</summary>
public sealed class FeedAccessTests : FeedTest
{
    private static readonly TimeSpan ReplyTimeout = TimeSpan.FromSeconds(60);

    private readonly IPEndPoint _feed = FeedTap.FreeAddress();
    private readonly IPEndPoint _snapshots = FeedTap.FreeAddress();

    [Fact]
    public async Task Killing_or_retiring_a_replay_session_closes_its_connections_and_killing_its_member_does_not()
    {
        await Venue.StartAsync();
        await Venue.SettleAsync();
        using var killed = await LogInAsync();
        await Venue.DoAsync(new SetBar("A", IsSession: false, Bar.Killed));
        await Venue.Node.Host.Client.RefreshDirectoryAsync();
        killed.Request(1, 1);
        Assert.Equal(1u, (await killed.ReadAsync()).Number);

        await BarAsync(Bar.Killed);
        Assert.Null(await killed.ReadAsync());

        await BarAsync(Bar.None);
        using var retired = await LogInAsync();
        var files = VenueFolder.Load(Venue.Files.Path);
        await Venue.Node.Host.Intake.TakeInAsync(files with { Sessions = [.. files.Sessions.Where(session => session.Name == "A-FIX")] });
        Assert.Null(await retired.ReadAsync());
    }

    [Fact]
    public async Task With_a_certificate_replay_speaks_tls_and_nothing_else()
    {
        var authority = new TestAuthority();
        var (certificate, key, _) = authority.Write(Venue.Files, "members");
        Venue.MemberTls = Certificates.ForMembers(certificate, key);
        await Venue.StartAsync();
        uint last = (uint)(await TodayAsync()).Length;

        using var plain = new RawReplay(Venue.Node.Replay);
        Assert.Null(await plain.ReadAsync());

        await using var client = new Follower(new FeedClientOptions(_feed, Venue.Node.Replay, "A-REPLAY", "test-a") { Tls = authority.Trust() });
        A.Relay = () => _feed;
        await Venue.PassAsync(1);
        await client.BookAtAsync(last);
        Assert.Equal((int)last, client.Events.Count);
    }

    [Fact]
    public async Task A_client_that_joins_by_snapshot_finds_the_definition_of_an_instrument_added_late_in_the_day()
    {
        await Venue.StartAsync();
        await Venue.SettleAsync();
        var (messages, records) = (new ArrayBufferWriter<byte>(), new ArrayBufferWriter<byte>());
        for (int i = 0; i < 9_000; i++)
            messages.Add(default(OrderCancel) with { Instrument = Alpha });
        Records.Write(records, new BookNews(new DateOnly(2026, 3, 2), messages.WrittenMemory));
        await Venue.Node.Host.AskAsync<Delivered>(ActorId.Feed, new MessageBatch(ActorId.Continuous(Alpha), ActorId.Feed, 1, 1, records.WrittenSpan.ToArray()));
        var added = await Venue.InstrumentAsync("ALPHp") with { Id = new(99), Umtf = "NEWp", Isin = "FRTEST000065", Ric = null, VenueRic = null };
        await Venue.DoAsync(new PutInstrument(null, added));

        using var client = BySnapshot(ReplyTimeout);
        await JoinAsync(client);

        Assert.Equal("NEWp", client.Market.Find(added.Id).Definition?.Umtf.ToString());
    }

    [Fact]
    public async Task A_client_whose_join_has_failed_can_be_read_again()
    {
        await Venue.StartAsync();
        await BarAsync(Bar.Killed);
        using var client = BySnapshot(TimeSpan.FromSeconds(1));
        await Assert.ThrowsAsync<IOException>(() => JoinAsync(client));

        await BarAsync(Bar.None);
        await Wait.UntilAsync(async () => await Record.ExceptionAsync(() => JoinAsync(client)) is null);

        Assert.Equal(await LastAsync(Venue.Node.Host), client.Sequence);
    }

    [Fact]
    public async Task Later_packets_show_that_the_numbers_went_back_in_case_the_first_is_dropped_unread()
    {
        using var receiver = new FeedReceiver(new FeedClientOptions(_feed, _feed, "", ""));
        using var sender = new UdpClient();
        async Task<long> TurnsAtAsync(byte number)
        {
            await sender.SendAsync(new byte[] { 1, 1, 6, number, 0, 0, 0 }, _feed);
            return (await receiver.NextAsync(number, default).AsTask().WaitAsync(ReplyTimeout)).Turns;
        }

        Assert.Equal((0, 1, 1), (await TurnsAtAsync(200), await TurnsAtAsync(1), await TurnsAtAsync(2)));
    }

    private Task<Effects> BarAsync(Bar bar) => Venue.DoAsync(new SetBar("A-REPLAY", IsSession: true, bar));

    private async Task<RawReplay> LogInAsync()
    {
        var replay = new RawReplay(Venue.Node.Replay);
        Assert.Equal("response 0", $"{await replay.ReadAsync()}");
        return replay;
    }

    private FeedClient BySnapshot(TimeSpan timeout) => new(new(_feed, Venue.Node.Replay, "A-REPLAY", "test-a") { Snapshot = _snapshots, Patience = timeout });

    private async Task JoinAsync(FeedClient client)
    {
        Snapshot.Relay = () => _snapshots;
        await Venue.PassAsync(10);
        using var stop = new CancellationTokenSource(ReplyTimeout);
        Assert.IsType<SnapshotStart>((await client.ReadAsync(stop.Token).FirstAsync()).Message);
    }
}
