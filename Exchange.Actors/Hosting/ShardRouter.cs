using System.Collections.Concurrent;
using System.Globalization;
using Akka.Actor;
using Akka.Cluster.Sharding;
using Akka.Configuration;
using Exchange.Actors.Durability;
using Exchange.Actors.Journal;

namespace Exchange.Actors.Hosting;

internal sealed record Envelope(ActorId To, object Message);

/// <summary>The three shard regions: books, sessions and supervisors.</summary>
internal sealed class ShardRouter(LocalActors localActors) : IRouter
{
    /// <summary>Books fall into this many shards, which are what moves between nodes. Each session is a shard of its own, and the feed is shard 0 among them.</summary>
    public const int BookShards = 128;

    private IActorRef _books = ActorRefs.Nobody;
    private IActorRef _sessions = ActorRefs.Nobody;
    private IActorRef _supervisors = ActorRefs.Nobody;
    private volatile bool _isClosed;

    /// <summary>Where a node lacks a region's role, it gets a proxy to the nodes that have it.</summary>
    public async Task StartAsync(ActorSystem system, Func<ActorId, Props> props, SessionPlacement placement)
    {
        var sharding = ClusterSharding.Get(system);
        var defaults = system.Settings.Config.GetConfig("akka.cluster.sharding");
        var singleton = system.Settings.Config.GetConfig(defaults.GetString("coordinator-singleton"));
        Task<IActorRef> Region(string name, string? role, Config config, IShardAllocationStrategy strategy) => sharding.StartAsync(
            name, id => props(ActorId.Parse(id)), ClusterShardingSettings.Create(config, singleton).WithRole(role), new Extractor(), strategy, new HandOver());
        IShardAllocationStrategy Evenly() => ShardAllocationStrategy.LeastShardAllocationStrategy(BookShards / 4, 1);

        _books = await Region("books", NodeRoles.Books, defaults, Evenly());
        _sessions = await Region("sessions", NodeRoles.Gateway, ConfigurationFactory.ParseString("rebalance-interval = 100ms").WithFallback(defaults), placement);
        _supervisors = await Region("supervisors", null, defaults, Evenly());
    }

    /// <summary>A region that is handing over waits for as long as it has messages with nowhere to go, so a node that is stopping sends no more.</summary>
    public void Close() => _isClosed = true;

    public void Tell(ActorId to, object message, IActorRef? sender)
    {
        if (_isClosed)
            return;
        // Message batches are numbered and sent again, so they can spare the two hops through region and shard.
        if (message is MessageBatch && localActors.AtWork(to) is { } here)
            here.Tell(message, sender);
        else
            RegionOf(to).Tell(new Envelope(to, message), sender);
    }

    public Task<object> AskAsync(ActorId to, object message, TimeSpan timeout, CancellationToken stop) => RegionOf(to).Ask<object>(new Envelope(to, message), timeout, stop);

    private IActorRef RegionOf(ActorId actor) => actor.IsOfInstrument ? _books : actor.Kind is ActorKind.Session or ActorKind.Feed ? _sessions : _supervisors;

    // A book's shard comes from its instrument alone, so an instrument's books move together.
    private sealed class Extractor : IMessageExtractor
    {
        private readonly ConcurrentDictionary<ActorId, (string Entity, string Shard)> _names = new();

        public string? EntityId(object message) => message is Envelope envelope ? NamesOf(envelope.To).Entity : null;

        public object EntityMessage(object message) => message is Envelope envelope ? envelope.Message : message;

        public string? ShardId(object message) => message is Envelope envelope ? NamesOf(envelope.To).Shard : null;

        public string ShardId(string entityId, object? messageHint = null) => NamesOf(messageHint is Envelope envelope ? envelope.To : ActorId.Parse(entityId)).Shard;

        private (string Entity, string Shard) NamesOf(ActorId actor) =>
            _names.GetOrAdd(actor, id => (id.ToString(), (id.IsOfInstrument ? id.Number % BookShards : id.Number).ToString(CultureInfo.InvariantCulture)));
    }
}
