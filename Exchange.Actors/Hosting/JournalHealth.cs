using Exchange.Actors.Durability;
using Exchange.Actors.Journal;

namespace Exchange.Actors.Hosting;

/// <summary>Whether a node can write to its journal just now. It asks no actor and no database. Any thread may use it.</summary>
internal sealed class JournalHealth(Database database, NodeServices node, ClusterWitness? witness = null)
{
    /// <summary>Why nothing can be acknowledged just now, if that is so.</summary>
    public string? Fault =>
        witness?.IsDatabaseUp == false ? "the database does not answer"
        : witness?.State.Blocked is { } blocker ? $"a write is stuck, waiting for {blocker}"
        : database.Writes.IsStuck || node.Sync?.Waited > WriteHealth.StuckAfter ? "a write is stuck"
        : database.Writes.IsFailing ? "its writes fail"
        : null;

    /// <summary>See <see cref="DatabaseState.ClockAhead"/>. It is zero on SQLite.</summary>
    public TimeSpan AheadOfDatabase => witness?.State.ClockAhead ?? TimeSpan.Zero;

    /// <summary>The loss for which this node halts the venue as it starts, if any.</summary>
    public LostRows? EarlierLoss => witness?.EarlierLoss;
}
