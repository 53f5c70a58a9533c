using Akka.Actor;
using Exchange.Actors.Time;

namespace Exchange.Actors.Journal;

/// <summary>Gets a message to a durable actor, at most once, starting the actor if need be.</summary>
internal interface IRouter
{
    void Tell(ActorId to, object message, IActorRef? sender);
}

internal static class RouterExtensions
{
    /// <summary>Starts an actor that is stopping again, once its shard has heard of the stop.</summary>
    public static void WakeSoon(this IRouter router, ActorId actor) =>
        _ = Task.Delay(TimeSpan.FromMilliseconds(200)).ContinueWith(_ => router.Tell(actor, Wake.Instance, null), TaskScheduler.Default);
}

/// <summary>What a node gives each durable actor.</summary>
/// <param name="Fail">Stops the node, for a fault that no restart of the actor can cure.</param>
/// <param name="SnapshotAfterBytes">See <see cref="SnapshotSchedule"/>.</param>
internal sealed record Surroundings(IRouter Router, IClock Clock, Action<string> Fail, long SnapshotAfterBytes)
{
    public Residents Residents { get; init; } = new();

    public DamagedActors Damaged { get; init; } = new(new Residents());

    public ClockLag Lag { get; init; } = new();

    /// <summary>Null if a write that is confirmed is on disk already.</summary>
    public GroupSync? Sync { get; init; }

    /// <summary>How long a book works through what it has before it looks for more from other senders.</summary>
    public TimeSpan LongestTurn { get; init; } = TimeSpan.FromMilliseconds(10);

    /// <summary>Whether other nodes write to the same journal.</summary>
    public bool IsShared { get; init; }
}
