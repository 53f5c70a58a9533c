using System.Collections.Concurrent;
using Akka.Actor;
using Akka.TestKit.TestActors;
using Exchange.Actors.Durability;
using Exchange.Actors.Journal;

namespace Exchange.Tests.Actors.Durability;

public sealed class DurableActorTests : CounterTest
{
    [Fact]
    public async Task No_reply_and_no_message_batch_leaves_before_its_row_is_on_disk()
    {
        var rowsSeen = new ConcurrentQueue<int>();
        Router.OnMessageBatch = _ => rowsSeen.Enqueue(Database.Rows(Sender, 1).Count());
        await NumbersAsync(Sender);

        using (var other = Database.Connect())
        using (other.BeginTransaction())
        {
            Router[Sender].Tell(new CountTo(3, Receiver), TestActor);
            Router[Sender].Tell(new GetNumbers(), TestActor);
            Router[Sender].Tell(new Identify("after both"), TestActor);
            await ExpectMsgAsync<ActorIdentity>(ReplyTimeout);
            Assert.Empty(rowsSeen);
        }

        await ExpectMsgAsync<Done>(ReplyTimeout);
        Assert.Equal([1u, 2, 3], await ExpectMsgAsync<uint[]>(ReplyTimeout));
        Assert.Equal(1, rowsSeen.First());
    }

    [Fact]
    public async Task What_arrives_during_one_write_shares_the_next_row()
    {
        await NumbersAsync(Sender);
        using (var other = Database.Connect())
        using (other.BeginTransaction())
        {
            // The actor may gather what is in its mailbox before it writes, so only the second answer shows that it has begun.
            Router[Sender].Tell(new CountTo(1, Receiver), ActorRefs.Nobody);
            await Router[Sender].Ask<ActorIdentity>(new Identify(1), ReplyTimeout);
            await Router[Sender].Ask<ActorIdentity>(new Identify(2), ReplyTimeout);
            for (uint last = 2; last <= 500; last++)
                Router[Sender].Tell(new CountTo(last, Receiver), ActorRefs.Nobody);
            await Router[Sender].Ask<ActorIdentity>(new Identify(1), ReplyTimeout);
        }

        await ExpectDeliveredAsync(500);
        Assert.Equal(2, Database.Rows(Sender, 1).Count());
    }

    [Fact]
    public async Task A_book_with_a_long_backlog_from_one_sender_gives_another_its_turn()
    {
        var id = ActorId.Continuous(new InstrumentId(1));
        var book = (IInternalActorRef)Sys.ActorOf(Counter.Props(id, NodeServices with { Core = Core(longestTurn: TimeSpan.Zero) }));
        await book.Ask<uint[]>(new GetNumbers(), ReplyTimeout);

        book.Suspend();
        book.Tell(Counter.MessageBatch(Sender, id, 1, [.. Enumerable.Range(1, 1_000)]), TestActor);
        book.Tell(Counter.MessageBatch(Receiver, id, 1, 0), ActorRefs.Nobody);
        book.Resume();

        await FishForMessageAsync<Delivered>(receipt => receipt.UpTo == 1_000, ReplyTimeout);
        Assert.Equal([1u, 2, 0, 3], (await book.Ask<uint[]>(new GetNumbers(), ReplyTimeout))[..4]);
    }

    [Theory]
    [InlineData("session-1")]
    [InlineData("session-2")]
    public async Task A_failed_write_is_never_acknowledged_and_trading_goes_on_from_the_journal(string failing)
    {
        await CountAsync(2);
        await ExpectDeliveredAsync(2);
        Execute($"CREATE TRIGGER broken BEFORE INSERT ON journal WHEN NEW.persistence_id = '{failing}' BEGIN SELECT RAISE(ABORT, 'disk'); END");
        var stopped = Router[ActorId.Parse(failing)].WatchAsync();

        Router[Sender].Tell(new CountTo(5, Receiver), ActorRefs.Nobody);
        await stopped.WaitAsync(ReplyTimeout);
        Assert.Single(Database.Rows(Receiver, 1));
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
        SnapshotAfterBytes = snapshotAfterBytes;
        Router.Misbehave(seed);
        var random = new Random(seed);
        uint last = 0;
        for (int round = 0; round < 60; round++)
        {
            last += (uint)random.Next(1, round == 30 ? 20_000 : 50);
            Router[Sender].Tell(new CountTo(last, Receiver), ActorRefs.Nobody);
            if (random.Next(6) == 0)
                await CrashAsync(random.Next(2) == 0 ? Sender : Receiver);
            await CountAsync(last);
        }

        await ExpectDeliveredAsync(last);
        Assert.InRange(Router.Faults, 5, int.MaxValue);
    }

    [Fact]
    public async Task Recovery_starts_from_the_snapshot_and_no_row_is_ever_deleted()
    {
        await CountWithSnapshotsAsync(20);
        Assert.Equal(20, Database.Rows(Sender, 1).Count());
        Execute("UPDATE journal SET message = x'00' WHERE persistence_id = 'session-1' AND sequence_number = 1");

        await CrashAsync(Sender);

        Assert.Equal(20, (await NumbersAsync(Sender)).Length);
        Assert.False(Failure.IsCompleted);
    }

    [Fact]
    public async Task Many_small_rows_bring_a_snapshot_as_many_bytes_do()
    {
        for (uint last = 1; last <= SnapshotSchedule.AfterRows; last++)
            await CountAsync(last);

        await AwaitConditionAsync(() => Task.FromResult(Execute("SELECT count(*) FROM snapshot WHERE persistence_id = 'session-1'") is 1L), ReplyTimeout);
    }

    [Fact]
    public void A_large_state_waits_for_more_rows()
    {
        var schedule = new SnapshotSchedule(afterBytes: 8 << 20);
        schedule.CountSnapshot(10 << 20);

        int rows = 0;
        for (; !schedule.IsDue; rows++)
            schedule.CountRow(1_024);

        Assert.Equal(20_480, rows);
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
    [InlineData("UPDATE journal SET deleted = 1", "Row 2 of session-1 in the journal cannot be read: it was left out of the replay", 2)]
    public async Task A_row_that_cannot_be_read_stops_a_session_alone_and_says_where(string damage, string cause, int rows = 3)
    {
        for (uint last = 1; last <= rows; last++)
            await CountAsync(last);
        Execute($"{damage} WHERE persistence_id = 'session-1' AND sequence_number = 2");

        await CrashAsync(Sender);

        await AwaitConditionAsync(() => Task.FromResult(Damaged.Has(Sender)), ReplyTimeout);
        Assert.Contains(cause, Damaged.Here.Single().Cause);
        Assert.False(Failure.IsCompleted);
    }

    [Fact]
    public async Task A_row_of_the_kill_switch_that_cannot_be_read_stops_the_node()
    {
        await AskAsync<Done>(ActorId.KillSwitch, new CountTo(1, Receiver));
        Execute("UPDATE journal SET message = x'0100000000ff' WHERE persistence_id = 'kills-0'");

        await CrashAsync(ActorId.KillSwitch);

        Assert.StartsWith("Row 1 of kills-0 in the journal cannot be read: its checksum is wrong", await Failure.WaitAsync(ReplyTimeout));
    }

    [Fact]
    public async Task On_a_shared_journal_what_a_recovery_read_is_neither_sent_nor_acknowledged_before_a_new_row_is_confirmed()
    {
        var (id, sent) = (ActorId.Of(new SessionId(3)), new ConcurrentQueue<MessageBatch>());
        var earlier = Sys.ActorOf(Counter.Props(id, NodeServices with { Router = new UnreliableRouter(Sys, _ => BlackHoleActor.Props) }));
        earlier.Tell(Counter.MessageBatch(Sender, id, 1, 7), TestActor);
        await ExpectMsgAsync<Delivered>(ReplyTimeout);
        await earlier.Ask<Done>(new CountTo(2, Receiver), ReplyTimeout);
        await earlier.GracefulStop(ReplyTimeout, new HandOver());

        var recorder = new UnreliableRouter(Sys, _ => BlackHoleActor.Props) { OnMessageBatch = sent.Enqueue };
        using (var other = Database.Connect())
        using (other.BeginTransaction())
        {
            var recovered = Sys.ActorOf(Counter.Props(id, NodeServices with { Router = recorder, Core = Core(isShared: true) }));
            await AwaitConditionAsync(() => Task.FromResult(!Database.Writes.IsIdle), ReplyTimeout, TimeSpan.FromMilliseconds(10));
            recovered.Tell(Counter.MessageBatch(Sender, id, 1, 7), TestActor);
            recovered.Tell(new Identify("after the repeat"), TestActor);
            await ExpectMsgAsync<ActorIdentity>(ReplyTimeout);
            Assert.Empty(sent);
        }

        Assert.Equal(new Delivered(id, 1), await ExpectMsgAsync<Delivered>(ReplyTimeout));
        await AwaitConditionAsync(() => Task.FromResult(!sent.IsEmpty), ReplyTimeout);
    }

    [Fact]
    public async Task An_actor_that_came_back_to_a_node_recovers_the_rows_of_both_its_stays()
    {
        for (uint last = 1; last <= 5; last++)
            await CountAsync(last);
        Execute("UPDATE journal SET writer_uuid = 'another node' WHERE sequence_number = 3");

        await CrashAsync(Sender);

        Assert.Equal([1u, 2, 3, 4, 5], await NumbersAsync(Sender));
    }

    [Theory]
    [InlineData("UPDATE journal SET message = x'00' WHERE sequence_number = 1", null)]
    [InlineData("UPDATE snapshot SET snapshot = x'00'", null)]
    [InlineData("UPDATE journal SET message = x'00' WHERE sequence_number = 1; UPDATE snapshot SET snapshot = x'00'", "Row 1 of kills-0 in the journal cannot be read")]
    [InlineData("DELETE FROM journal", "The journal lacks a row of kills-0")]
    [InlineData("ALTER TABLE snapshot RENAME TO away", "The database did not give the journal")]
    public async Task The_check_at_the_start_refuses_just_what_a_recovery_would_miss(string damage, string refusal)
    {
        await CountWithSnapshotsAsync(20);
        await ExpectDeliveredAsync(20);
        await Sys.Terminate();
        Execute("DELETE FROM journal WHERE persistence_id <> 'session-1'; DELETE FROM snapshot WHERE persistence_id <> 'session-1'");
        Execute($"UPDATE journal SET persistence_id = 'kills-0'; UPDATE snapshot SET persistence_id = 'kills-0'; {damage}");

        Assert.Equal(refusal, JournalCheck.Fault(Database)?[..refusal.Length]);
    }

    private async Task CountWithSnapshotsAsync(uint rows)
    {
        SnapshotAfterBytes = 1;
        for (uint last = 1; last <= rows; last++)
            await CountAsync(last);
        await AwaitConditionAsync(() => Task.FromResult(Execute("SELECT count(*) FROM snapshot WHERE persistence_id = 'session-1'") is > 0L), ReplyTimeout);
    }
}
