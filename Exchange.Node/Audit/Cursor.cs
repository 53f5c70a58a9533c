using Exchange.Actors.Journal;

namespace Exchange.Node.Audit;

/// <summary>Goes through one actor's rows. It reports each that is missing or cannot be read, and stands on the next that can.</summary>
/// <param name="last">The number of the actor's last row.</param>
internal sealed class Cursor(IEnumerator<(long Number, byte[] Bytes)> rows, long last, Place place)
{
    public Place Place => place;

    public bool HasRow { get; private set; }

    public Timestamp Time { get; private set; }

    public List<Taken> Taken { get; } = [];

    public List<Delivered> Receipts { get; } = [];

    public List<(Parcel Parcel, object[] Messages)> Parcels { get; } = [];

    public List<object> Events { get; } = [];

    public void MoveNext()
    {
        for (HasRow = false; !HasRow && rows.MoveNext();)
        {
            var (number, bytes) = rows.Current;
            ExpectNoneUpTo(number - 1);
            place.Row = number;
            place.Counts.Rows++;
            place.Counts.Bytes += bytes.Length;
            HasRow = TryOpen(bytes);
        }
        if (!HasRow)
            ExpectNoneUpTo(last);
    }

    private void ExpectNoneUpTo(long number)
    {
        if (number > place.Row)
            place.Find(Check.Rows, place.Row + 1, number == place.Row + 1 ? "the row is missing" : $"the rows from this to {number} are missing");
    }

    private bool TryOpen(byte[] bytes)
    {
        Taken.Clear();
        Receipts.Clear();
        Parcels.Clear();
        Events.Clear();
        try
        {
            foreach (object record in Row.Open(bytes))
                Sort(record);
            return true;
        }
        catch (JournalFormatException fault)
        {
            place.Find(Check.Rows, $"the row cannot be read: {fault.Message}");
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
            case Parcel parcel:
                Parcels.Add((parcel, [.. Records.Read(parcel.Messages)]));
                break;
            case ClockRead clock:
                if (clock.Time < Time)
                    place.Find(Check.Rows, $"its time, {clock.Time}, is before that of the row before, {Time}");
                Time = clock.Time;
                break;
            default:
                Events.Add(record);
                break;
        }
    }
}
