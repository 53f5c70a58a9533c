using System.Collections.Concurrent;

namespace Exchange.Actors.Journal;

/// <summary>How many messages from other durable actors one actor has taken since it started. Only that actor writes it.</summary>
internal sealed class Workload
{
    public long Messages { get; set; }
}

/// <summary>The durable actors that are running on this node. Any thread may use it.</summary>
internal sealed class Residents
{
    private readonly ConcurrentDictionary<ActorId, Workload> _actors = new();

    public IEnumerable<KeyValuePair<ActorId, Workload>> All => _actors;

    public bool Has(ActorId actor) => _actors.ContainsKey(actor);

    public Workload Add(ActorId actor) => _actors[actor] = new Workload();

    public void Remove(ActorId actor, Workload workload) => _actors.TryRemove(KeyValuePair.Create(actor, workload));
}
