using Akka.Actor;
using Exchange.Actors.Journal;

namespace Exchange.Actors.Durability;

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

/// <summary>What a node gives each <see cref="DurableActor"/>.</summary>
/// <param name="Fail">Stops the node, for a fault that no restart of the actor can cure.</param>
/// <param name="Sync">Null if a write that is confirmed is on disk already.</param>
internal sealed record NodeServices(
    CoreSettings Core, IRouter Router, LocalActors LocalActors, DamagedActors Damaged, Action<string> Fail, GroupSync? Sync = null);

/// <summary>The answer to <see cref="Crash"/>.</summary>
internal sealed record Crashing(IActorRef Actor);
