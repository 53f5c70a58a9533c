using Exchange.Actors.Time;

namespace Exchange.Actors.Journal;

/// <summary>A row that has passed every check.</summary>
/// <param name="Time">When it was closed. No record in it is later.</param>
/// <param name="Bytes">Its size as stored.</param>
internal sealed record JournalRow(long Number, Timestamp Time, object[] Records, int Bytes);

/// <summary>A run of rows that are missing, or one row that cannot be read.</summary>
/// <param name="Damage">Why the row cannot be read, or null if the rows are missing.</param>
internal sealed record RowFault(string Actor, long First, long Last, string? Damage, int Bytes = 0)
{
    public string Cause => Damage ?? "it is missing";

    public override string ToString() => $"row {First} of {Actor}{(Damage is null ? " is missing" : $": {Damage}")}";
}

/// <summary>
/// The one reader of the journal, for the audit, reports, order history, presence, resends and replays. It reads by each actor's
/// row numbers, which cannot skip a row that commits late, and gives a row only if it is the next one and can be read whole.
/// </summary>
internal sealed class JournalReader(IRowSource source, CancellationToken stop = default)
{
    private Dictionary<string, long>? _heads;

    /// <summary>The persistence ids that have rows.</summary>
    public IEnumerable<string> PersistenceIds => _heads?.Keys ?? source.Heads().Select(head => head.Actor);

    public IEnumerable<ActorId> Actors => PersistenceIds.Select(ActorId.TryParse).OfType<ActorId>();

    /// <summary>
    /// A reader that ends at each actor's last row as of now. Nothing is sent before it is on disk and rows never change,
    /// so the rows up to those are a consistent state of the venue, and no long transaction is needed beside a running node.
    /// </summary>
    public JournalReader AsOfNow() => new(source, stop) { _heads = source.Heads().ToDictionary() };

    /// <summary>An actor's last row, or 0 if it has none.</summary>
    public long Head(string actor) => _heads?.GetValueOrDefault(actor) ?? source.Head(actor);

    /// <summary>Gives the sound rows in order, and reports each of the others when it comes to it.</summary>
    /// <param name="last">A row that must be there. Without it, they run to the actor's last.</param>
    /// <param name="only">Records of other types are checked but left out.</param>
    public IEnumerable<JournalRow> Scan(string actor, Action<RowFault> report, long first = 1, long? last = null, Type? only = null)
    {
        last ??= _heads?.GetValueOrDefault(actor);
        long due = Math.Max(first, 1);
        foreach (var (number, bytes) in source.Rows(actor, due, last ?? long.MaxValue))
        {
            stop.ThrowIfCancellationRequested();
            if (number > due)
                report(new RowFault(actor, due, number - 1, null));
            due = number + 1;
            if (TryOpen(actor, number, bytes, only, out string? damage) is { } row)
                yield return row;
            else
                report(new RowFault(actor, number, number, damage, bytes.Length));
        }

        if (due <= last)
            report(new RowFault(actor, due, last.Value, null));
    }

    /// <summary>As <see cref="Scan"/>, but it stops at the first row that is not sound.</summary>
    /// <exception cref="JournalFormatException">It names the row that is missing or damaged.</exception>
    public IEnumerable<JournalRow> Rows(string actor, long first = 1, long? last = null, Type? only = null) =>
        Scan(actor, fault => throw new JournalFormatException(fault.ToString()), first, last, only);

    /// <inheritdoc cref="Rows(string, long, long?, Type)"/>
    public IEnumerable<JournalRow> Rows(ActorId actor, long first = 1, long? last = null, Type? only = null) =>
        Rows(actor.ToString(), first, last, only);

    /// <summary>
    /// The rows that can hold a record from this span of time. That includes the first row after it, since an actor
    /// that was away does all that fell due meanwhile, each thing at its own time, before anything else.
    /// </summary>
    public IEnumerable<JournalRow> Between(ActorId actor, Timestamp from, Timestamp until)
    {
        foreach (var row in Rows(actor, FirstRowAt(actor, from)))
        {
            yield return row;
            if (row.Time >= until)
                yield break;
        }
    }

    /// <summary>The rows that can hold a record of this trading day.</summary>
    public IEnumerable<JournalRow> OfDay(ActorId actor, DateOnly day) => Between(actor, TradingDay.Start(day), TradingDay.End(day));

    /// <summary>The times of an actor's first and last rows, or null if it has none.</summary>
    public (Timestamp First, Timestamp Last)? Span(ActorId actor) =>
        Head(actor.ToString()) is > 0 and var last ? (TimeOf(actor, 1), TimeOf(actor, last)) : null;

    // Every actor's row ends with its time. The venue's first row is no actor's, and has none.
    private static JournalRow? TryOpen(string actor, long number, byte[] bytes, Type? only, out string? damage)
    {
        try
        {
            object[] records = [.. RowFormat.Open(bytes, only)];
            damage = records is [.., ClockRead] || ActorId.TryParse(actor) is null ? null : "it has no time";
            return damage is null ? new JournalRow(number, records is [.., ClockRead end] ? end.Time : default, records, bytes.Length) : null;
        }
        catch (JournalFormatException fault)
        {
            damage = fault.Message;
            return null;
        }
    }

    private long FirstRowAt(ActorId actor, Timestamp time)
    {
        long low = 1, high = Head(actor.ToString());

        // An actor with no row on the day is skipped without reading it, since most books are idle on most days.
        if (high == 0 || TimeOf(actor, high) < time)
            return high + 1;
        while (low < high)
        {
            long middle = low + (high - low) / 2;
            (low, high) = TimeOf(actor, middle) < time ? (middle + 1, high) : (low, middle);
        }
        return low;
    }

    private Timestamp TimeOf(ActorId actor, long number) => Rows(actor, number, number, typeof(ClockRead)).First().Time;
}

/// <summary>Follows the journal: gives each actor's rows once, in order, as they are written. One thread uses it at a time.</summary>
internal sealed class JournalFollower(JournalReader reader)
{
    private readonly Dictionary<ActorId, long> _lastRead = [];

    /// <summary>The actor's rows since the last that was given, up to its present end.</summary>
    public IEnumerable<JournalRow> ReadNew(ActorId actor)
    {
        foreach (var row in reader.Rows(actor, _lastRead.GetValueOrDefault(actor) + 1))
        {
            _lastRead[actor] = row.Number;
            yield return row;
        }
    }
}
