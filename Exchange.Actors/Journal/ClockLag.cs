namespace Exchange.Actors.Journal;

/// <summary>Lets a node say once, and not once for every book, that its clock is behind the journal. Any thread may use it.</summary>
internal sealed class ClockLag
{
    public const string Warning = "This machine's clock has stepped back: it gives {0}, and {1} has reached {2}. "
        + "Orders are still taken, under the later time, but no auction ends and no order expires until the clock catches up. "
        + "A step of over 120 s also keeps FIX members out, whose SendingTime no longer agrees. Check its time source";

    // Nodes' clocks always differ a little.
    private static readonly TimeSpan Tolerated = TimeSpan.FromSeconds(1);

    private long _toldUntil;

    public bool IsNews(Timestamp clock, Timestamp reached) =>
        reached - clock > Tolerated && Volatile.Read(ref _toldUntil) is var until && reached.Raw > until
        && Interlocked.CompareExchange(ref _toldUntil, (reached + TimeSpan.FromMinutes(1)).Raw, until) == until;
}
