using System.Collections.Concurrent;
using System.Collections.Immutable;
using System.Diagnostics;
using Akka.Actor;
using Akka.Cluster;
using Akka.Cluster.Sharding;

namespace Exchange.Actors.Hosting;

/// <summary>
/// Moves a session to the gateway at which its member is logging on, and never for balance. So a connection depends on one node only,
/// and a node that joins or leaves disconnects nobody but its own members.
/// </summary>
internal sealed class SessionPlacement(ActorSystem system) : IShardAllocationStrategy
{
    // A gateway repeats its request for a session while it waits. An old request must not move a session that is now connected elsewhere.
    private static readonly TimeSpan WishLasts = TimeSpan.FromMilliseconds(500);

    private readonly string _self = Cluster.Get(system).SelfAddress.NodeName();
    private readonly ConcurrentDictionary<string, (string Node, long At)> _wishes = new();

    public void Wish(string shard, string node) => _wishes[shard] = (node, Stopwatch.GetTimestamp());

    public Task<IActorRef> AllocateShard(IActorRef requester, string shardId, IImmutableDictionary<IActorRef, IImmutableList<string>> currentShardAllocations) =>
        Task.FromResult(Wished(shardId, currentShardAllocations.Keys) ?? currentShardAllocations.MinBy(region => region.Value.Count).Key);

    public Task<IImmutableSet<string>> Rebalance(IImmutableDictionary<IActorRef, IImmutableList<string>> currentShardAllocations, IImmutableSet<string> rebalanceInProgress) =>
        Task.FromResult<IImmutableSet<string>>(_wishes.Keys
            .Where(shard => !rebalanceInProgress.Contains(shard)
                && Wished(shard, currentShardAllocations.Keys) is { } region
                && currentShardAllocations.Any(other => !other.Key.Equals(region) && other.Value.Contains(shard)))
            .ToImmutableHashSet());

    private IActorRef? Wished(string shard, IEnumerable<IActorRef> regions)
    {
        if (!_wishes.TryGetValue(shard, out var wish))
            return null;
        if (Stopwatch.GetElapsedTime(wish.At) < WishLasts)
            return regions.FirstOrDefault(region => (region.Path.Address.HasLocalScope ? _self : region.Path.Address.NodeName()) == wish.Node);
        _wishes.TryRemove(KeyValuePair.Create(shard, wish));
        return null;
    }
}
