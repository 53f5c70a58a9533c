using Akka.Actor;
using Akka.TestKit.Xunit2;
using Exchange.Actors.Durability;
using Exchange.Actors.Hosting;
using Exchange.Actors.Journal;
using Exchange.Actors.Time;

namespace Exchange.Tests.Actors.Durability;

/// <summary>Counters on a real journal, with the settings as shipped, and the means to harm them.</summary>
public abstract class CounterTest : TestKit
{
    private protected static readonly ActorId Sender = ActorId.Of(new SessionId(1)), Receiver = ActorId.Of(new SessionId(2));
    private protected static readonly TimeSpan ReplyTimeout = TimeSpan.FromSeconds(60);

    private readonly ManualClock _clock = new(default);
    private readonly TaskCompletionSource<string> _failure = new();

    protected CounterTest() : this(new UnreliableDatabase())
    {
    }

    private CounterTest(UnreliableDatabase database) : base(SystemSetup.For(database, """
        akka { actor.provider = local, loggers = ["Akka.TestKit.TestEventListener, Akka.TestKit"], loglevel = OFF }
        """))
    {
        Database = database;
        Router = new UnreliableRouter(Sys, id => Counter.Props(id, NodeServices));
    }

    private protected UnreliableDatabase Database { get; }

    private protected UnreliableRouter Router { get; }

    private protected Task<string> Failure => _failure.Task;

    private protected long SnapshotAfterBytes { get; set; } = long.MaxValue;

    private protected DamagedActors Damaged { get; } = new(new LocalActors());

    private protected GroupSync Sync { get; set; }

    private protected NodeServices NodeServices => new(Core(), Router, new LocalActors(), Damaged, cause => _failure.TrySetResult(cause), Sync);

    private protected CoreSettings Core(bool isShared = false, IClock clock = null, TimeSpan? longestTurn = null) =>
        new(clock ?? _clock, _clock, SnapshotAfterBytes) { IsShared = isShared, TurnClock = _clock, LongestTurn = longestTurn ?? TimeSpan.FromSeconds(1) };

    protected override void Dispose(bool disposing)
    {
        base.Dispose(disposing);
        Sync?.Dispose();
        Database.Dispose();
    }

    private protected async Task CrashAsync(ActorId id)
    {
        var actor = Router[id];
        actor.Tell(new Crash(), ActorRefs.Nobody);
        await actor.WatchAsync().WaitAsync(ReplyTimeout);
    }

    private protected Task<Done> CountAsync(uint last) => AskAsync<Done>(Sender, new CountTo(last, Receiver));

    private protected Task<uint[]> NumbersAsync(ActorId id) => AskAsync<uint[]>(id, new GetNumbers());

    private protected async Task<T> AskAsync<T>(ActorId id, object request)
    {
        while (true)
        {
            var actor = Router[id];
            var answer = actor.Ask<T>(request, ReplyTimeout);
            if (await Task.WhenAny(answer, actor.WatchAsync()) == answer)
                return await answer;
        }
    }

    private protected Task IdleAsync(ActorId id) =>
        AwaitConditionAsync(async () => (await AskAsync<Progress>(id, new GetProgress())).IsIdle, ReplyTimeout, TimeSpan.FromMilliseconds(10));

    private protected async Task ExpectDeliveredAsync(uint last)
    {
        await IdleAsync(Sender);
        await CrashAsync(Receiver);
        Assert.Equal(Enumerable.Range(1, (int)last).Select(number => (uint)number), await NumbersAsync(Receiver));
    }

    private protected object Execute(string sql) => Database.Execute(sql);
}
