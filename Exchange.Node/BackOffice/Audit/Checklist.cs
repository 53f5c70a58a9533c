using Exchange.Actors.Durability;
using Exchange.Actors.Journal;

namespace Exchange.Node.BackOffice.Audit;

/// <summary>Items that must appear within one row: each once, and in order for each peer.</summary>
/// <param name="fault">Is told the peer, the item and what became of it.</param>
internal sealed class Checklist<T>(Action<ActorId, T, string> fault) where T : notnull
{
    private readonly Dictionary<ActorId, LinkedList<T>> _byPeer = [];

    public void Add(ActorId peer, T item)
    {
        if (!_byPeer.TryGetValue(peer, out var items))
            _byPeer[peer] = items = [];
        items.AddLast(item);
    }

    /// <summary>Ticks an item off, and says whether it was due.</summary>
    public bool Tick(ActorId peer, T item)
    {
        if (!_byPeer.TryGetValue(peer, out var items) || items.Find(item) is not { } node)
            return false;
        if (node != items.First)
            fault(peer, item, "out of order");
        items.Remove(node);
        if (items.Count == 0)
            _byPeer.Remove(peer);
        return true;
    }

    /// <summary>Ticks off an item whose peer is not known.</summary>
    public bool Tick(T item)
    {
        foreach (var (peer, items) in _byPeer)
        {
            if (items.First!.Value.Equals(item))
                return Tick(peer, item);
        }
        return _byPeer.Keys.ToArray().Any(peer => Tick(peer, item));
    }

    public void EndRow()
    {
        foreach (var (peer, items) in _byPeer)
        {
            foreach (var item in items)
                fault(peer, item, "missing");
        }
        _byPeer.Clear();
    }
}
