using Exchange.Actors.Journal;
using Exchange.Actors.Time;

namespace Exchange.Actors.Durability;

/// <summary>The latest time that any actor of a node has found in its journal ahead of the clock. Any thread may use it.</summary>
internal sealed class ClockLag
{
    private volatile Reading? _latest;

    public void Note(ActorId actor, Timestamp reached)
    {
        if (_latest is not { } latest || reached > latest.Reached)
            _latest = new Reading(actor, reached);
    }

    /// <summary>Null unless the clock is further behind than nodes' clocks usually differ.</summary>
    public Reading? At(Timestamp now) => _latest is { } latest && latest.Reached - now > ClockDifference.Tolerance ? latest : null;

    internal sealed record Reading(ActorId Actor, Timestamp Reached);
}
