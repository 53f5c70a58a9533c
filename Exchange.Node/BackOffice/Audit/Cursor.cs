using Exchange.Actors.Durability;
using Exchange.Actors.Journal;

namespace Exchange.Node.BackOffice.Audit;

/// <summary>Reads one actor's rows in order, reporting and skipping any that is missing or unreadable.</summary>
internal sealed class Cursor(JournalReader journal, string actor, Place place)
{
    private IEnumerator<JournalRow>? _rows;

    public Place Place => place;

    public bool HasRow { get; private set; }

    public Timestamp Time { get; private set; }

    public List<Taken> Taken { get; } = [];

    public List<Delivered> Receipts { get; } = [];

    public List<(MessageBatch MessageBatch, object[] Messages)> MessageBatches { get; } = [];

    public List<object> Events { get; } = [];

    public void MoveNext()
    {
        _rows ??= journal.Scan(actor, Report).GetEnumerator();
        for (HasRow = false; !HasRow && _rows.MoveNext();)
            HasRow = TrySort(_rows.Current);
    }

    private void Report(RowFault fault)
    {
        if (fault.Damage is null)
        {
            place.Flag(Check.Rows, fault.First, fault.First == fault.Last ? "the row is missing" : $"the rows from this to {fault.Last} are missing");
            return;
        }
        Count(fault.First, fault.Bytes);
        place.Flag(Check.Rows, $"the row cannot be read: {fault.Damage}");
    }

    private void Count(long row, int bytes)
    {
        place.Row = row;
        place.Counts.Rows++;
        place.Counts.Bytes += bytes;
    }

    // A row's message batches are first decoded here, so a row that has been read can still prove unreadable.
    private bool TrySort(JournalRow row)
    {
        Count(row.Number, row.Bytes);
        Taken.Clear();
        Receipts.Clear();
        MessageBatches.Clear();
        Events.Clear();
        try
        {
            foreach (object record in row.Records)
                Sort(record);
            return true;
        }
        catch (JournalFormatException fault)
        {
            place.Flag(Check.Rows, $"the row cannot be read: {fault.Message}");
            return false;
        }
    }

    private void Sort(object record)
    {
        switch (record)
        {
            case Taken note:
                Taken.Add(note);
                break;
            case Delivered receipt:
                Receipts.Add(receipt);
                break;
            case MessageBatch messageBatch:
                MessageBatches.Add((messageBatch, [.. Records.Read(messageBatch.Messages)]));
                break;
            case ClockRead clock:
                if (clock.Time < Time)
                    place.Flag(Check.Rows, $"its time, {clock.Time}, is before that of the row before, {Time}");
                Time = clock.Time;
                break;
            default:
                Events.Add(record);
                break;
        }
    }
}
