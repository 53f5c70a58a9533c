using Exchange.Actors.Journal;
using Exchange.Actors.Time;

namespace Exchange.Actors.Durability;

/// <summary>What the cores on one node share.</summary>
/// <param name="clock">The venue's time.</param>
/// <param name="elapsed">The clock of heartbeats and rate limits, which keeps real time however fast the venue's runs.</param>
/// <param name="snapshotAfterBytes">See <see cref="SnapshotSchedule"/>.</param>
internal sealed class CoreSettings(IClock clock, IClock elapsed, long snapshotAfterBytes)
{
    public IClock Clock => clock;

    public IClock Elapsed => elapsed;

    public long SnapshotAfterBytes => snapshotAfterBytes;

    /// <summary>Whether other nodes write to the same journal.</summary>
    public bool IsShared { get; init; }

    /// <summary>The clock by which a book's turn is measured. Without one, a turn lasts until the inbox is empty.</summary>
    public IClock? TurnClock { get; init; }

    /// <summary>How long a book works through what it has before it looks for more from other senders.</summary>
    public TimeSpan LongestTurn { get; init; } = TimeSpan.FromMilliseconds(10);

    /// <summary>Whether an actor cannot recover. It acknowledges nothing until it is repaired, so nobody waits for it.</summary>
    public Func<ActorId, bool> IsStopped { get; init; } = _ => false;

    public ClockLag Lag { get; init; } = new();
}
