using Exchange.Actors.Durability;
using Exchange.Actors.Journal;

namespace Exchange.Node.BackOffice.Audit;

/// <summary>What must turn up within one row: each item once, and in order for each peer.</summary>
/// <param name="fault">Is told the peer, the item and what became of it.</param>
internal sealed class Due<T>(Action<ActorId, T, string> fault) where T : notnull
{
    private readonly Dictionary<ActorId, LinkedList<T>> _lanes = [];

    public void Add(ActorId peer, T item)
    {
        if (!_lanes.TryGetValue(peer, out var lane))
            _lanes[peer] = lane = [];
        lane.AddLast(item);
    }

    /// <summary>Ticks an item off, and says whether it was due.</summary>
    public bool Tick(ActorId peer, T item)
    {
        if (!_lanes.TryGetValue(peer, out var lane) || lane.Find(item) is not { } node)
            return false;
        if (node != lane.First)
            fault(peer, item, "out of order");
        lane.Remove(node);
        if (lane.Count == 0)
            _lanes.Remove(peer);
        return true;
    }

    /// <summary>For an item that does not say which peer it is from.</summary>
    public bool Tick(T item)
    {
        foreach (var (peer, lane) in _lanes)
        {
            if (lane.First!.Value.Equals(item))
                return Tick(peer, item);
        }
        return _lanes.Keys.ToArray().Any(peer => Tick(peer, item));
    }

    public void EndRow()
    {
        foreach (var (peer, lane) in _lanes)
        {
            foreach (var item in lane)
                fault(peer, item, "missing");
        }
        _lanes.Clear();
    }
}
