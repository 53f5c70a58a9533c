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

    private readonly InstrumentId _instrument;
    private readonly PresenceSources _sources;
    private readonly DisplayedOrders _orders;
    private readonly Trail _book;
    private Trail _primary;
    private PrimaryQuoted? _quote;
    private bool _hasSkipped;
    private long _steps;

    /// <param name="from">If this is after the checkpoint, the idle days between are left out.</param>
    public PresenceReader(InstrumentId instrument, PresenceSources sources, PresenceCheckpoint checkpoint, Timestamp from)
    {
        (_instrument, _sources, _hasSkipped) = (instrument, sources, from > checkpoint.At);
        Meter = _hasSkipped ? new PresenceMeter(from) : new PresenceMeter(checkpoint.At, checkpoint.SoFar);
        (_orders, _book, _primary) = (new DisplayedOrders(Meter, checkpoint.Orders), new Trail(checkpoint.Book), new Trail(checkpoint.Primary));
        SetQuote(checkpoint.Quote);
    }

    public PresenceMeter Meter { get; }

    /// <summary>Keeps the size of checkpoints in proportion to the reading that they save.</summary>
    public bool IsCheckpointDue => _steps > 4L * _orders.Count;

    public PresenceCheckpoint TakeCheckpoint()
    {
        _steps = 0;
        return new PresenceCheckpoint(Meter.At, _book.Place, _primary.Place, _orders.All, _quote, Meter.Today, Meter.Conditions.Providers.Length > 0);
    }

    public async Task CatchUpAsync(Timestamp until, CancellationToken stop)
    {
        if (_hasSkipped)
        {
            var carried = await _sources.AskAsync<QuotesCarried>(ActorId.PrimarySupervisor, new GetQuotesCarried(TradingDay.Of(Meter.At)), stop);
            if (carried.Row > _primary.Place.Row)
            {
                _primary = new Trail(new Bookmark(carried.Row, 0));
                SetQuote(null);
            }
            _hasSkipped = false;
        }

        var conditions = await _sources.AskAsync<ConditionsSince>(ActorId.InstrumentSupervisor, new GetConditions(_instrument, Meter.At), stop);
        var primary = await _sources.AskAsync<Mark>(ActorId.PrimarySupervisor, new GetMark(), stop);
        var book = conditions.HasBook ? await _sources.AskAsync<Mark>(ActorId.Continuous(_instrument), new GetMark(), stop) : new Mark(conditions.Until, 0);
        var confirmed = Timestamp.Max(Meter.At, Timestamp.Min(conditions.Until, Timestamp.Min(primary.Time, book.Time)));
        var changes = new Queue<ConditionsChanged>(conditions.Changes);
        do
        {
            var target = Timestamp.Min(confirmed, TradingDay.End(TradingDay.Of(Meter.At)));
            for (bool isThere = false; !isThere;)
                isThere = await _sources.InTurnAsync(() => Merge(target, changes, book.Rows, primary.Rows), stop);
        }
        while (Meter.At < confirmed && (Meter.At < until || Meter.Conditions.Providers.Length > 0));
    }

    // False if the turn ended first.
    private bool Merge(Timestamp target, Queue<ConditionsChanged> changes, long bookRows, long primaryRows)
    {
        Trail.Reader readBook = (first, last) => _sources.ReadBook(_instrument, first, last);
        Trail.Reader readQuotes = (first, last) => _sources.ReadQuotes(_instrument, first, last);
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
