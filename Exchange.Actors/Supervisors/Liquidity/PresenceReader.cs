using Exchange.Actors.Journal;
using Exchange.Actors.Time;
using MessagePack;

namespace Exchange.Actors.Supervisors;

/// <summary>All that is needed to go on measuring from a time. What came after it can be worked out again from the other actors' rows.</summary>
[Stored(210), MessagePackObject]
internal sealed record PresenceCheckpoint(
    [property: Key(0)] Timestamp At,
    [property: Key(1)] Bookmark Book,
    [property: Key(2)] Bookmark Primary,
    [property: Key(3)] RestingOrder[] Orders,
    [property: Key(4)] PrimaryQuoted? Quote,
    [property: Key(5)] DayPresence? SoFar,
    [property: Key(6)] bool HasProviders)
{
    public static readonly PresenceCheckpoint Start = new(default, new(1, 0), new(1, 0), [], null, null, false);
}

/// <summary>The days to measure. Beyond them, measuring goes on for as long as each day begins with a provider.</summary>
[Stored(211), MessagePackObject]
internal sealed record PresenceWatched([property: Key(0)] Timestamp From, [property: Key(1)] Timestamp Until);

/// <summary>
/// Merges an instrument's orders, reference quotes and conditions by their own times. It goes only as far as all three of their owners
/// have confirmed, so its figures do not depend on when it runs, or how often. One thread uses it at a time.
/// </summary>
internal sealed class PresenceReader
{
    private const int ReadsPerTurn = 8;

    private readonly DisplayedOrders _orders;
    private readonly RecordCursor _book;
    private RecordCursor _primary;
    private PrimaryQuoted? _quote;
    private long _steps;

    /// <param name="from">If this is after the checkpoint, the idle days between are left out.</param>
    public PresenceReader(InstrumentId instrument, PresenceCheckpoint checkpoint, Timestamp from)
    {
        (Instrument, HasSkipped) = (instrument, from > checkpoint.At);
        Meter = HasSkipped ? new PresenceMeter(from) : new PresenceMeter(checkpoint.At, checkpoint.SoFar);
        (_orders, _book, _primary) = (new DisplayedOrders(Meter, checkpoint.Orders), new RecordCursor(checkpoint.Book), new RecordCursor(checkpoint.Primary));
        SetQuote(checkpoint.Quote);
    }

    public InstrumentId Instrument { get; }

    public PresenceMeter Meter { get; }

    /// <summary>Idle days have been left out, and the reader has yet to be told where the quotes of its day begin.</summary>
    public bool HasSkipped { get; private set; }

    /// <summary>Keeps the size of checkpoints in proportion to the reading that they save.</summary>
    public bool IsCheckpointDue => _steps > 4L * _orders.Count;

    public PresenceCheckpoint TakeCheckpoint()
    {
        _steps = 0;
        return new PresenceCheckpoint(Meter.At, _book.Place, _primary.Place, _orders.All, _quote, Meter.Today, Meter.Conditions.Providers.Length > 0);
    }

    public void SkipTo(QuotesCarried carried)
    {
        HasSkipped = false;
        if (carried.Row <= _primary.Place.Row)
            return;
        _primary = new RecordCursor(new Bookmark(carried.Row, 0));
        SetQuote(null);
    }

    /// <summary>Measures up to a time, from the rows up to those numbers. It makes only a few reads, and is false if it needs more.</summary>
    public bool Merge(PresenceRows rows, Timestamp target, Queue<ConditionsChanged> changes, long bookRows, long primaryRows)
    {
        RecordCursor.Reader readBook = (first, last) => rows.ReadBook(Instrument, first, last);
        RecordCursor.Reader readQuotes = (first, last) => rows.ReadQuotes(Instrument, first, last);
        for (int reads = 0; reads < ReadsPerTurn; _steps++)
        {
            if (_book.Refill(readBook, bookRows) || _primary.Refill(readQuotes, primaryRows))
            {
                reads++;
                continue;
            }

            var next = Timestamp.Min(changes.TryPeek(out var change) ? change.Time : Timestamp.Never, Timestamp.Min(_book.NextTime, _primary.NextTime));
            Meter.AdvanceTo(Timestamp.Min(next, target));
            if (next > target)
                return true;
            if (next == change?.Time)
                Meter.Set(changes.Dequeue().Conditions);
            else if (next == _book.NextTime)
                _orders.Apply(_book.Take());
            else
                Hear(_primary.Take());
        }
        return false;
    }

    private void Hear(object news)
    {
        if (news is not FeedLost lost || lost.Feed == _quote?.Feed)
            SetQuote(news as PrimaryQuoted);
    }

    private void SetQuote(PrimaryQuoted? quoted)
    {
        _quote = quoted;
        Meter.Set(quoted?.Quote ?? default);
    }
}
