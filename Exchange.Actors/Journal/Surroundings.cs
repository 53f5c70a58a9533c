using Akka.Actor;
using Exchange.Actors.Time;

namespace Exchange.Actors.Journal;

/// <summary>Gets a message to a durable actor, at most once, starting the actor if need be.</summary>
internal interface IRouter
{
    void Tell(ActorId to, object message, IActorRef? sender);
}

/// <summary>What a node gives each durable actor.</summary>
/// <param name="Fail">Stops the node, for a fault that no restart of the actor can cure.</param>
/// <param name="SnapshotAfterBytes">See <see cref="SnapshotSchedule"/>.</param>
internal sealed record Surroundings(IRouter Router, IClock Clock, Action<string> Fail, long SnapshotAfterBytes)
{
    public Residents Residents { get; init; } = new();

    public WriteHealth Writes { get; } = new();

    public ClockLag Lag { get; } = new();

    /// <summary>Null if a write that is confirmed is on disk already.</summary>
    public GroupSync? Sync { get; init; }

    /// <summary>How long a book works through what it has before it looks for more from other senders.</summary>
    public TimeSpan LongestTurn { get; init; } = TimeSpan.FromMilliseconds(10);

    /// <summary>Whether other nodes write to the same journal.</summary>
    public bool IsShared { get; init; }
}
