namespace Exchange.Actors.Durability;

/// <summary>Says when an actor's next snapshot is due, so that neither its recovery nor its snapshots cost much.</summary>
/// <param name="afterBytes">The least that is journaled between two snapshots, unless it is in many rows.</param>
internal sealed class SnapshotSchedule(long afterBytes)
{
    /// <summary>A quiet actor writes small rows, and each costs its recovery time however little it holds.</summary>
    public const int AfterRows = 1_000;

    // A session's snapshot holds its day and stalls it. More than this would spare few stalls, and lengthen its recovery.
    private const int Multiple = 4;

    // A row counts as this many bytes more, which is about what can be read in the time that one more row takes.
    private const int RowCostInBytes = 1_024;

    private long _rows;
    private long _bytes;
    private long _snapshotBytes;

    /// <summary>Waiting for a multiple of the last one's size keeps the cost of snapshots in proportion, however large the state.</summary>
    public bool IsDue => (_bytes >= afterBytes || _rows >= AfterRows) && _bytes + (_rows * RowCostInBytes) >= Multiple * _snapshotBytes;

    /// <summary>Room for the next one, so that a large state is not copied again and again as it is written.</summary>
    public int LikelyBytes => (int)Math.Min(Array.MaxLength, 256 + _snapshotBytes + Math.Min(_snapshotBytes, _bytes / 8));

    public void CountRow(int bytes) => (_rows, _bytes) = (_rows + 1, _bytes + bytes);

    public void CountSnapshot(int bytes) => (_rows, _bytes, _snapshotBytes) = (0, 0, bytes);
}
