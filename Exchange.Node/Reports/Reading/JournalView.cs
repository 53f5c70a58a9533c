using Exchange.Actors.Journal;
using Exchange.Actors.Sessions;
using Exchange.Node.Audit;

namespace Exchange.Node.Reports;

/// <param name="Time">When it was closed. No record in it is later.</param>
internal sealed record JournalRow(long Number, Timestamp Time, object[] Records);

/// <summary>Finds rows by time or by order id, in a binary search. Unlike the audit, it stops at the first row that it cannot read.</summary>
/// <param name="heads">The last row to read of each actor, for a consistent state. Without them, all is read as it is at the time.</param>
internal sealed class JournalView(JournalReader reader, IReadOnlyDictionary<ActorId, long>? heads, CancellationToken stop)
{
    /// <summary>Null if the actor has written nothing.</summary>
    public (Timestamp First, Timestamp Last)? Span(ActorId actor) => Head(actor) is > 0 and var last ? (TimeOf(actor, 1), TimeOf(actor, last)) : null;

    public IEnumerable<JournalRow> Rows(ActorId actor, long first = 1) => Rows(actor, first, Head(actor));

    /// <summary>
    /// The rows that can hold a record from this span of time. That includes the first row after it,
    /// since an actor that was away does all that fell due meanwhile, each thing at its own time, before anything else.
    /// </summary>
    public IEnumerable<JournalRow> Rows(ActorId actor, Timestamp from, Timestamp until)
    {
        foreach (var row in Rows(actor, FirstRowAt(actor, from)))
        {
            yield return row;
            if (row.Time >= until)
                yield break;
        }
    }

    /// <summary>The row in which an order was given its id, and the record that gave it. A session's ids only rise.</summary>
    public (long Row, object Record)? FindEntry(OrderId id)
    {
        var session = ActorId.Of(id.Session);
        for (long low = 1, high = Head(session); low <= high;)
        {
            long middle = low + (high - low) / 2;
            var row = Rows(session, middle, high).FirstOrDefault(each => each.Records.Any(record => IdGivenBy(record) is not null));
            if (row?.Records.FirstOrDefault(record => IdGivenBy(record) == id) is { } entry)
                return (row.Number, entry);
            if (row is not null && row.Records.Any(record => IdGivenBy(record)?.Raw < id.Raw))
                low = row.Number + 1;
            else
                high = middle - 1;
        }
        return null;
    }

    private static OrderId? IdGivenBy(object record) => (record as OrderEntered)?.Id ?? (record as RequestDeclined)?.Id;

    private long Head(ActorId actor) => heads?.GetValueOrDefault(actor) ?? reader.Head(actor.ToString());

    private long FirstRowAt(ActorId actor, Timestamp time)
    {
        long low = 1, high = Head(actor);

        // Most books are idle on most days.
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

    private IEnumerable<JournalRow> Rows(ActorId actor, long first, long last, Type? only = null)
    {
        long due = first;
        foreach (var (_, bytes) in reader.Rows(actor.ToString(), last, first).TakeWhile(row => row.Number == due))
        {
            stop.ThrowIfCancellationRequested();
            yield return Open(actor, due++, bytes, only);
        }
        if (due <= last)
            throw new JournalFormatException($"row {due} of {actor} is missing");
    }

    private static JournalRow Open(ActorId actor, long number, byte[] bytes, Type? only)
    {
        try
        {
            object[] records = [.. Row.Open(bytes, only)];
            return records is [.., ClockRead clock] ? new JournalRow(number, clock.Time, records) : throw new JournalFormatException("it has no time");
        }
        catch (JournalFormatException fault)
        {
            throw new JournalFormatException($"row {number} of {actor}: {fault.Message}");
        }
    }
}
