using System.Collections.Concurrent;
using Akka.Actor;
using Exchange.Actors.Journal;

namespace Exchange.Actors.Durability;

/// <summary>The durable actors that are running on this node. Any thread may use it.</summary>
internal sealed class LocalActors
{
    private readonly ConcurrentDictionary<ActorId, Workload> _actors = new();
    private readonly ConcurrentDictionary<ActorId, IActorRef> _atWork = new();

    public NodeMeters Meters { get; } = new();

    public IEnumerable<KeyValuePair<ActorId, Workload>> All => _actors;

    public bool Has(ActorId actor) => _actors.ContainsKey(actor);

    /// <summary>The actor, if it has recovered and is not leaving.</summary>
    public IActorRef? AtWork(ActorId actor) => _atWork.GetValueOrDefault(actor);

    public void BeginWork(ActorId actor, IActorRef self) => _atWork[actor] = self;

    public void EndWork(ActorId actor, IActorRef self) => _atWork.TryRemove(KeyValuePair.Create(actor, self));

    public Workload Add(ActorId actor) => _actors[actor] = new Workload(Meters);

    public void Remove(ActorId actor, Workload workload) => _actors.TryRemove(KeyValuePair.Create(actor, workload));
}
