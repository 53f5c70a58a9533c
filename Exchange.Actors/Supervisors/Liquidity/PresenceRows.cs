using Exchange.Actors.Journal;
using Exchange.Actors.Time;

namespace Exchange.Actors.Supervisors;

/// <summary>The records that presence is measured from. The primary supervisor's rows are decoded once for all instruments. One thread uses it at a time.</summary>
internal sealed class PresenceRows(JournalReader journal)
{
    private const int BookRowsPerRead = 31;
    private const int RowsPerPage = 128;
    private const int MaxCachedRecords = 500_000;

    private readonly Dictionary<long, Page> _pages = [];
    private readonly Queue<long> _oldest = new();
    private long _cached;

    /// <summary>The events that can change what a continuous book displays.</summary>
    public (long Last, IEnumerable<RecordCursor.Step> Steps) ReadBook(InstrumentId instrument, long first, long last)
    {
        last = Math.Min(last, first + BookRowsPerRead - 1);
        return (last, Read(ActorId.Continuous(instrument), first, last)
            .Select(each => DisplayedOrders.TimeOf(each.Record) is { } time ? new RecordCursor.Step(each.Place, time, each.Record) : default)
            .Where(step => step.Record is not null));
    }

    /// <summary>An instrument's quotes, and the losses of feeds.</summary>
    public (long Last, IEnumerable<RecordCursor.Step> Steps) ReadQuotes(InstrumentId instrument, long first, long last)
    {
        long number = first / RowsPerPage;
        last = Math.Min(last, (number + 1) * RowsPerPage - 1);
        while (_cached > MaxCachedRecords && _pages.Remove(_oldest.Dequeue(), out var dropped))
            _cached -= dropped.Records;
        if (!_pages.TryGetValue(number, out var page))
        {
            _pages[number] = page = new Page { Next = Math.Max(1, number * RowsPerPage) };
            _oldest.Enqueue(number);
        }

        if (page.Next <= last)
            Extend(page, last);
        return (last, (page.Quotes.GetValueOrDefault(instrument) ?? []).Concat(page.Losses)
            .Where(step => step.Place.Row >= first && step.Place.Row <= last)
            .OrderBy(step => (step.Place.Row, step.Place.Index)));
    }

    private void Extend(Page page, long last)
    {
        Timestamp time = default;
        var records = Read(ActorId.PrimarySupervisor, page.Next, last);
        foreach (var (place, record) in records)
        {
            if (record is FeedHeard heard)
                time = heard.Time;
            else if (record is QuotesCarried carried)
                time = TradingDay.Start(carried.Day);
            else if (record is FeedLost lost)
                page.Losses.Add(new(place, lost.Time, lost));
            else if (record is PrimaryQuoted quoted)
                (page.Quotes[quoted.Instrument] = page.Quotes.GetValueOrDefault(quoted.Instrument) ?? []).Add(new(place, time, quoted));
        }
        (page.Next, page.Records, _cached) = (last + 1, page.Records + records.Count, _cached + records.Count);
    }

    // Collecting in one expression would borrow arrays of a megabyte and more from the shared pool, which keeps them for each thread.
    private List<(Bookmark Place, object Record)> Read(ActorId actor, long first, long last)
    {
        var records = new List<(Bookmark, object)>();
        foreach (var row in journal.Rows(actor, first, last))
            records.AddRange(row.Records.Select((record, index) => (new Bookmark(row.Number, index), record)));
        return records;
    }

    private sealed class Page
    {
        public Dictionary<InstrumentId, List<RecordCursor.Step>> Quotes { get; } = [];
        public List<RecordCursor.Step> Losses { get; } = [];
        public long Next { get; set; }
        public long Records { get; set; }
    }
}
