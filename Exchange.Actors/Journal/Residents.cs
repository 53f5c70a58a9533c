using System.Collections.Concurrent;

namespace Exchange.Actors.Journal;

/// <summary>The durable actors that are running on this node. Any thread may use it.</summary>
internal sealed class Residents
{
    private readonly ConcurrentDictionary<ActorId, Workload> _actors = new();

    public NodeMeters Meters { get; } = new();

    public IEnumerable<KeyValuePair<ActorId, Workload>> All => _actors;

    public bool Has(ActorId actor) => _actors.ContainsKey(actor);

    public Workload Add(ActorId actor) => _actors[actor] = new Workload(Meters);

    public void Remove(ActorId actor, Workload workload) => _actors.TryRemove(KeyValuePair.Create(actor, workload));
}
