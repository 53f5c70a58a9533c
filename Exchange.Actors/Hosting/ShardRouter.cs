using System.Collections.Concurrent;
using System.Globalization;
using Akka.Actor;
using Akka.Cluster.Sharding;
using Akka.Event;
using Exchange.Actors.Journal;

namespace Exchange.Actors.Hosting;

internal sealed record Envelope(ActorId To, object Message) : IDeadLetterSuppression;

/// <summary>The three shard regions: books, sessions and supervisors.</summary>
internal sealed class ShardRouter : IRouter
{
    /// <summary>Books and sessions each fall into this many shards, which are what moves between nodes. All nodes must agree on it.</summary>
    public const int Shards = 128;

    private IActorRef _books = ActorRefs.Nobody;
    private IActorRef _sessions = ActorRefs.Nobody;
    private IActorRef _supervisors = ActorRefs.Nobody;

    public async Task StartAsync(ActorSystem system, Func<ActorId, Props> props)
    {
        var sharding = ClusterSharding.Get(system);
        var settings = ClusterShardingSettings.Create(system);
        Task<IActorRef> Region(string name, string? role) => sharding.StartAsync(name, id => props(ActorId.Parse(id)), settings.WithRole(role), new Extractor());

        _books = await Region("books", "books");
        _sessions = await Region("sessions", "gateway");
        _supervisors = await Region("supervisors", null);
    }

    public void Tell(ActorId to, object message, IActorRef? sender) => RegionOf(to).Tell(new Envelope(to, message), sender);

    public Task<object> AskAsync(ActorId to, object message, TimeSpan timeout, CancellationToken stop) => RegionOf(to).Ask<object>(new Envelope(to, message), timeout, stop);

    private IActorRef RegionOf(ActorId actor) => actor.IsBook ? _books : actor.Kind == ActorKind.Session ? _sessions : _supervisors;

    // The shard comes from the number alone, so an instrument's books move together.
    private sealed class Extractor : IMessageExtractor
    {
        private static readonly string[] ShardIds = [.. Enumerable.Range(0, Shards).Select(shard => shard.ToString(CultureInfo.InvariantCulture))];

        private readonly ConcurrentDictionary<ActorId, string> _entityIds = new();

        public string? EntityId(object message) => message is Envelope envelope ? _entityIds.GetOrAdd(envelope.To, actor => actor.ToString()) : null;

        public object EntityMessage(object message) => message is Envelope envelope ? envelope.Message : message;

        public string? ShardId(object message) => message is Envelope envelope ? ShardIds[envelope.To.Number % Shards] : null;

        public string ShardId(string entityId, object? messageHint = null) =>
            ShardIds[ushort.Parse(entityId.AsSpan(entityId.LastIndexOf('-') + 1), CultureInfo.InvariantCulture) % Shards];
    }
}
