using Akka.Actor;
using Exchange.Actors.Durability;
using Exchange.Actors.Journal;

namespace Exchange.Tests.Actors.Durability;

/// <summary>On SQLite a commit does not wait for the disk. Here a sync only notes how far the journal had got, which is what a loss of power would leave.</summary>
public sealed class GroupSyncTests : CounterTest
{
    private readonly TaskCompletionSource<string> _failure = new();
    private long _onDisk;

    [Fact]
    public async Task Actors_build_on_a_commit_at_once_but_no_answer_leaves_before_its_sync()
    {
        using var disk = new ManualResetEventSlim(true);
        Sync = new GroupSync(() => disk.Wait(ReplyTimeout), _failure.SetResult);
        await Task.WhenAll(NumbersAsync(Sender), NumbersAsync(Receiver));

        disk.Reset();
        Router[Sender].Tell(new CountTo(3, Receiver), TestActor);
        await AwaitConditionAsync(() => Task.FromResult(Database.Rows(Receiver, 1).Any()), ReplyTimeout, TimeSpan.FromMilliseconds(10));
        Router[Receiver].Tell(new GetNumbers(), TestActor);
        Router[Receiver].Tell(new Identify("overtakes both"), TestActor);
        await ExpectMsgAsync<ActorIdentity>(ReplyTimeout);

        disk.Set();
        await ExpectMsgAsync<Done>(ReplyTimeout);
        Assert.Equal([1u, 2, 3], await ExpectMsgAsync<uint[]>(ReplyTimeout));
    }

    [Fact]
    public async Task A_loss_of_power_just_after_an_answer_would_keep_all_that_it_told_of()
    {
        Sync = new GroupSync(() => Volatile.Write(ref _onDisk, (long)Execute("SELECT coalesce(max(ordering), 0) FROM journal")), _failure.SetResult);
        for (uint last = 1; last <= 200; last++)
        {
            Router[Sender].Tell(new CountTo(last, Receiver), ActorRefs.Nobody);
            var asked = last % 2 == 0 ? Sender : Receiver;
            int told = (await NumbersAsync(asked)).Length;

            long kept = (long)Execute($"SELECT count(*) FROM journal WHERE persistence_id = '{asked}' AND ordering <= {Volatile.Read(ref _onDisk)}");
            Assert.InRange(told, 0, Database.Rows(asked, 1, kept).SelectMany(row => RowFormat.Open(row.Row)).OfType<Exchange.Actors.Supervisors.IdsLeased>().Count());
        }
    }

    [Fact]
    public async Task A_stalled_sync_holds_writers_back_until_it_ends()
    {
        using var disk = new ManualResetEventSlim();
        Sync = new GroupSync(() => disk.Wait(ReplyTimeout), _failure.SetResult);
        var synced = Sync.AllAsync();

        await AwaitConditionAsync(() => Task.FromResult(!Sync.PassAsync().IsCompleted), ReplyTimeout);
        var writer = Sync.PassAsync();
        Assert.False(synced.IsCompleted);

        disk.Set();
        await Task.WhenAll(writer, synced).WaitAsync(ReplyTimeout);
    }

    [Fact]
    public async Task After_a_failed_sync_the_node_stops_and_nothing_leaves_even_if_the_disk_comes_back()
    {
        int syncs = 0;
        Sync = new GroupSync(() => _ = syncs++ > 0 ? 0 : throw new IOException("Input/output error"), _failure.SetResult);

        Router[Sender].Tell(new CountTo(1, Receiver), TestActor);
        Assert.Equal("The journal could not be synced to disk: Input/output error. Nobody was told of what it may lack.", await _failure.Task.WaitAsync(ReplyTimeout));
        Router[Sender].Tell(new GetNumbers(), TestActor);
        Router[Sender].Tell(new Identify("overtakes both"), TestActor);

        await ExpectMsgAsync<ActorIdentity>(ReplyTimeout);
        Assert.Equal(1, syncs);
    }
}
