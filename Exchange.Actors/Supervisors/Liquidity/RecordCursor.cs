using MessagePack;

namespace Exchange.Actors.Supervisors;

/// <summary>Where a record is in an actor's journal: its row, and how many records come before it there.</summary>
[MessagePackObject]
internal readonly record struct Bookmark([property: Key(0)] long Row, [property: Key(1)] int Index);

/// <summary>Another actor's records that have been read and not yet measured, in its own order.</summary>
internal sealed class RecordCursor(Bookmark start)
{
    private readonly Queue<Step> _steps = new();
    private Bookmark _unread = start;

    /// <summary>Reads some of the rows from the first to the last, and says which was the last of them.</summary>
    public delegate (long Last, IEnumerable<Step> Steps) Reader(long first, long last);

    /// <summary>Where to begin again.</summary>
    public Bookmark Place => _steps.TryPeek(out var step) ? step.Place : _unread;

    public Timestamp NextTime => _steps.TryPeek(out var step) ? step.Time : Timestamp.Never;

    public object Take() => _steps.Dequeue().Record;

    /// <summary>Reads on if it has run out before the last row, and says whether it did.</summary>
    public bool Refill(Reader read, long lastRow)
    {
        if (_steps.Count > 0 || _unread.Row > lastRow)
            return false;
        var (last, steps) = read(_unread.Row, lastRow);
        foreach (var step in steps.Where(step => step.Place.Row > _unread.Row || step.Place.Index >= _unread.Index))
            _steps.Enqueue(step);
        _unread = new Bookmark(last + 1, 0);
        return true;
    }

    public readonly record struct Step(Bookmark Place, Timestamp Time, object Record);
}
