using Exchange.Actors.Journal;

namespace Exchange.Actors.Hosting;

/// <summary>A journal in memory, with the same rows and snapshots as one in a database.</summary>
internal sealed class MemoryJournal : IRowSource
{
    private readonly Dictionary<string, List<byte[]>> _rows = [];
    private readonly Dictionary<string, (long Row, byte[] Bytes)> _snapshots = [];

    public void Append(string actor, byte[] row) => (_rows[actor] = RowsOf(actor)).Add(row);

    /// <summary>Keeps a snapshot as of the actor's last row, in place of the one before.</summary>
    public void SaveSnapshot(string actor, byte[] snapshot) => _snapshots[actor] = (Head(actor), snapshot);

    public (long Row, byte[] Bytes)? SnapshotOf(string actor) => _snapshots.TryGetValue(actor, out var snapshot) ? snapshot : null;

    public IEnumerable<(string Actor, long Last)> Heads() => _rows.Keys.Order(StringComparer.Ordinal).Select(actor => (actor, Head(actor)));

    public long Head(string actor) => RowsOf(actor).Count;

    public IEnumerable<(long Number, byte[] Bytes)> Rows(string actor, long first, long last)
    {
        var rows = RowsOf(actor);
        for (long number = first; number <= Math.Min(last, rows.Count); number++)
            yield return (number, rows[(int)number - 1]);
    }

    private List<byte[]> RowsOf(string actor) => _rows.GetValueOrDefault(actor) ?? [];
}
