using Exchange.Actors.Journal;
using Exchange.Actors.Sessions;

namespace Exchange.Node.BackOffice.Reports;

internal static class OrderEntries
{
    /// <summary>The row in which an order was given its id, and the record that gave it. A session's ids only rise, so it is a binary search.</summary>
    public static (long Row, object Record)? FindEntry(this JournalReader journal, OrderId id)
    {
        var session = ActorId.Of(id.Session);
        for (long low = 1, high = journal.Head(session.ToString()); low <= high;)
        {
            long middle = low + (high - low) / 2;
            var row = journal.Rows(session, middle, high).FirstOrDefault(each => each.Records.Any(record => IdGivenBy(record) is not null));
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
}
