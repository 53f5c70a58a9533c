using System.Collections.Concurrent;
using Akka.Actor;
using Akka.TestKit.Xunit2;
using Exchange.Actors.Hosting;
using Exchange.Actors.Journal;
using Exchange.Actors.Time;

namespace Exchange.Tests.Journal;

public sealed class DurableActorTests : TestKit
{
    private static readonly ActorId Sender = ActorId.Of(new SessionId(1)), Receiver = ActorId.Of(new SessionId(2));
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    private readonly TempFolder _folder;
    private readonly Database _database;
    private readonly UnreliableRouter _router;
    private readonly TaskCompletionSource<string> _failure = new();
    private long _snapshotAfterBytes = long.MaxValue;

    public DurableActorTests() : this(new TempFolder())
    {
    }

    private DurableActorTests(TempFolder folder) : this(folder, Database.OpenSqlite(folder.Path))
    {
    }

    private DurableActorTests(TempFolder folder, Database database) : base(SystemSetup.For(database, """
        akka { actor.provider = local, loggers = ["Akka.TestKit.TestEventListener, Akka.TestKit"], loglevel = OFF }
        """))
    {
        (_folder, _database) = (folder, database);
        var clock = new ManualClock(default);
        _router = new UnreliableRouter(Sys, id => Counter.Props(id, new Surroundings(_router, clock, cause => _failure.TrySetResult(cause), _snapshotAfterBytes)));
    }

    [Fact]
    public async Task No_reply_and_no_parcel_leaves_before_its_row_is_on_disk()
    {
        var rowsSeen = new ConcurrentQueue<int>();
        _router.OnParcel = _ => rowsSeen.Enqueue(_database.Rows(Sender, 1).Count());
        await NumbersAsync(Sender);

        using (var other = _database.Connect())
        using (other.BeginTransaction())
        {
            _router[Sender].Tell(new CountTo(3, Receiver), TestActor);
            _router[Sender].Tell(new GetNumbers(), TestActor);
            _router[Sender].Tell(new Identify("after both"), TestActor);
            await ExpectMsgAsync<ActorIdentity>(Patience);
            Assert.Empty(rowsSeen);
        }

        await ExpectMsgAsync<Done>(Patience);
        Assert.Equal([1u, 2, 3], await ExpectMsgAsync<uint[]>(Patience));
        Assert.Equal(1, rowsSeen.First());
    }

    [Fact]
    public async Task What_arrives_during_one_write_shares_the_next_row()
    {
        await NumbersAsync(Sender);
        using (var other = _database.Connect())
        using (other.BeginTransaction())
        {
            for (uint last = 1; last <= 500; last++)
                _router[Sender].Tell(new CountTo(last, Receiver), ActorRefs.Nobody);
            await _router[Sender].Ask<ActorIdentity>(new Identify(1), Patience);
        }

        await ExpectDeliveredAsync(500);
        Assert.Equal(2, _database.Rows(Sender, 1).Count());
    }

    [Theory]
    [InlineData("session-1")]
    [InlineData("session-2")]
    public async Task A_failed_write_is_never_acknowledged_and_trading_goes_on_from_the_journal(string failing)
    {
        await CountAsync(2);
        await ExpectDeliveredAsync(2);
        Execute($"CREATE TRIGGER broken BEFORE INSERT ON journal WHEN NEW.persistence_id = '{failing}' BEGIN SELECT RAISE(ABORT, 'disk'); END");
        var stopped = _router[ActorId.Parse(failing)].WatchAsync();

        _router[Sender].Tell(new CountTo(5, Receiver), ActorRefs.Nobody);
        await stopped.WaitAsync(Patience);
        Assert.Single(_database.Rows(Receiver, 1));
        Execute("DROP TRIGGER broken");

        Assert.Equal(failing == "session-1" ? 2 : 5, (await NumbersAsync(Sender)).Length);
        await CountAsync(5);
        await ExpectDeliveredAsync(5);
    }

    [Theory]
    [InlineData(1, long.MaxValue)]
    [InlineData(2, 100)]
    [InlineData(3, 100)]
    public async Task Messages_arrive_once_and_in_order_through_loss_repeats_delay_and_crashes(int seed, long snapshotAfterBytes)
    {
        _snapshotAfterBytes = snapshotAfterBytes;
        _router.Misbehave(seed);
        var random = new Random(seed);
        uint last = 0;
        for (int round = 0; round < 60; round++)
        {
            last += (uint)random.Next(1, round == 30 ? 20_000 : 50);
            _router[Sender].Tell(new CountTo(last, Receiver), ActorRefs.Nobody);
            if (random.Next(6) == 0)
                await CrashAsync(random.Next(2) == 0 ? Sender : Receiver);
            await CountAsync(last);
        }

        await ExpectDeliveredAsync(last);
        Assert.InRange(_router.Faults, 5, int.MaxValue);
    }

    [Fact]
    public async Task Recovery_starts_from_the_snapshot_and_no_row_is_ever_deleted()
    {
        await CountWithSnapshotsAsync(20);
        Assert.Equal(20, _database.Rows(Sender, 1).Count());
        Execute("UPDATE journal SET message = x'00' WHERE persistence_id = 'session-1' AND sequence_number = 1");

        await CrashAsync(Sender);

        Assert.Equal(20, (await NumbersAsync(Sender)).Length);
        Assert.False(_failure.Task.IsCompleted);
    }

    [Fact]
    public async Task A_damaged_snapshot_is_set_aside_for_the_journal()
    {
        await CountWithSnapshotsAsync(20);
        Execute("UPDATE snapshot SET snapshot = x'0100000000ff'");

        await CrashAsync(Sender);

        Assert.Equal(Enumerable.Range(1, 20).Select(number => (uint)number), await NumbersAsync(Sender));
    }

    [Theory]
    [InlineData("UPDATE journal SET message = x'0100000000ff'", "Row 2 of session-1 in the journal cannot be read: its checksum is wrong")]
    [InlineData("UPDATE journal SET message = x'0900000000'", "it has format version 9")]
    [InlineData("DELETE FROM journal", "Row 3 of session-1 in the journal cannot be read: the row before it is missing")]
    public async Task A_row_that_cannot_be_read_stops_the_node_and_says_where(string damage, string cause)
    {
        for (uint last = 1; last <= 3; last++)
            await CountAsync(last);
        Execute($"{damage} WHERE persistence_id = 'session-1' AND sequence_number = 2");

        await CrashAsync(Sender);

        Assert.Contains(cause, await _failure.Task.WaitAsync(Patience));
    }

    protected override void Dispose(bool disposing)
    {
        base.Dispose(disposing);
        _database.Dispose();
        _folder.Dispose();
    }

    private async Task CountWithSnapshotsAsync(uint rows)
    {
        _snapshotAfterBytes = 1;
        for (uint last = 1; last <= rows; last++)
            await CountAsync(last);
        await AwaitConditionAsync(() => Task.FromResult(Execute("SELECT count(*) FROM snapshot WHERE persistence_id = 'session-1'") is > 0L), Patience);
    }

    private async Task CrashAsync(ActorId id)
    {
        var actor = _router[id];
        actor.Tell(new Crash(), ActorRefs.Nobody);
        await actor.WatchAsync().WaitAsync(Patience);
    }

    private Task<Done> CountAsync(uint last) => AskAsync<Done>(Sender, new CountTo(last, Receiver));

    private Task<uint[]> NumbersAsync(ActorId id) => AskAsync<uint[]>(id, new GetNumbers());

    private async Task<T> AskAsync<T>(ActorId id, object request)
    {
        while (true)
        {
            var actor = _router[id];
            var answer = actor.Ask<T>(request, Patience);
            if (await Task.WhenAny(answer, actor.WatchAsync()) == answer)
                return await answer;
        }
    }

    private async Task ExpectDeliveredAsync(uint last)
    {
        await AwaitConditionAsync(async () => (await AskAsync<Progress>(Sender, new GetProgress())).IsIdle, Patience, TimeSpan.FromMilliseconds(10));
        await CrashAsync(Receiver);
        Assert.Equal(Enumerable.Range(1, (int)last).Select(number => (uint)number), await NumbersAsync(Receiver));
    }

    private object Execute(string sql)
    {
        using var connection = _database.Connect();
        using var command = connection.CreateCommand();
        command.CommandText = sql;
        return command.ExecuteScalar();
    }
}
