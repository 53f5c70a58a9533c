using System.Collections.Concurrent;
using System.Diagnostics;
using Exchange.Actors.Journal;

namespace Exchange.Actors.Durability;

/// <summary>An actor that cannot recover, and the row that keeps it from that.</summary>
internal sealed record Damage(ActorId Actor, string Cause);

/// <summary>
/// The actors that have stopped alone because their rows cannot be read: this node's, and those that other nodes have told it of.
/// Any thread may use it.
/// </summary>
internal sealed class DamagedActors(LocalActors localActors)
{
    /// <summary>How long a damaged actor waits before it reads its rows again, so that it comes back by itself after a repair.</summary>
    public static readonly TimeSpan RetryAfter = TimeSpan.FromSeconds(2);

    // An actor that has not tried again by then has moved, and a node that has not repeated its list has gone.
    private static readonly TimeSpan ForgetAfter = 3 * RetryAfter;

    private readonly ConcurrentDictionary<ActorId, (Damage Damage, long At)> _here = new();
    private readonly ConcurrentDictionary<string, (ActorId[] Actors, long At)> _elsewhere = new();
    private volatile bool _hasHadAny;

    /// <summary>Raised once when an actor stops here, and not for each further try.</summary>
    public event Action<Damage>? Found;

    public Damage[] Here => [.. _here.Keys.Select(Find).OfType<Damage>()];

    /// <summary>Whether it is stopped on any node. It is asked for every order, and costs nothing while nothing is damaged.</summary>
    public bool Has(ActorId actor) => _hasHadAny && (Find(actor) is not null || IsElsewhere(actor));

    /// <summary>Its damage, unless it has none or it is time to try again.</summary>
    public Damage? Waiting(ActorId actor) =>
        _here.TryGetValue(actor, out var known) && Stopwatch.GetElapsedTime(known.At) < RetryAfter ? known.Damage : null;

    public void Add(Damage damage)
    {
        bool isNew = Find(damage.Actor) is null;
        (_here[damage.Actor], _hasHadAny) = ((damage, Stopwatch.GetTimestamp()), true);
        if (isNew)
            Found?.Invoke(damage);
    }

    /// <summary>False if it had not been damaged.</summary>
    public bool Remove(ActorId actor) => _here.TryRemove(actor, out _);

    public void SetElsewhere(string node, ActorId[] actors) => (_elsewhere[node], _hasHadAny) = ((actors, Stopwatch.GetTimestamp()), true);

    private static bool IsRecent(long at) => Stopwatch.GetElapsedTime(at) < ForgetAfter;

    private Damage? Find(ActorId actor) =>
        _here.TryGetValue(actor, out var known) && (IsRecent(known.At) || localActors.Has(actor)) ? known.Damage : null;

    private bool IsElsewhere(ActorId actor) => _elsewhere.Any(node => IsRecent(node.Value.At) && node.Value.Actors.Contains(actor));
}
