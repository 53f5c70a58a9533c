using Exchange.Actors.Journal;
using Exchange.Actors.Sessions;
using Exchange.Actors.Time;

namespace Exchange.Node.BackOffice.Reports;

/// <summary>
/// One day's orders. Sessions' rows say what was asked and books' rows what came of it. An order from an earlier day
/// is brought up to date from its entry, so no row is read that is older than the oldest such order.
/// </summary>
internal sealed class DayOrders
{
    private readonly JournalReader _journal;
    private readonly ReferenceData _reference;
    private readonly Timestamp _start, _end;
    private readonly List<ActorId> _books = [];
    private readonly Dictionary<OrderId, TrackedOrder> _orders = [];
    private readonly Dictionary<(SessionId, RequestId), Change> _changes = [];
    private readonly Dictionary<(SessionId, TradeId), string> _ccps = [];
    private readonly List<BookEvent> _declined = [];
    private readonly HashSet<TradeId> _broken = [];
    private readonly TradeListings _listings = new();

    public DayOrders(JournalReader journal, IReadOnlyCollection<ActorId> actors, ReferenceData reference, DateOnly day)
    {
        (_journal, _reference, _start, _end) = (journal, reference, TradingDay.Start(day), TradingDay.End(day));
        foreach (var session in actors.Where(actor => actor.Kind == ActorKind.Session).OrderBy(actor => actor.Number))
            ReadRequests(session);
        var earlier = new HashSet<OrderId>(_declined.Select(e => ((RequestDeclined)e.Record).Attempt?.Order).OfType<OrderId>().Where(id => !_orders.ContainsKey(id)));
        foreach (var book in actors.Where(actor => actor.IsBook).OrderBy(actor => (actor.Number, actor.Kind)))
            Survey(book, earlier);
        BringForward(earlier);
    }

    /// <summary>Whether the trade is broken at any time, which can only be on its own day.</summary>
    public bool IsBroken(in Traded trade) => _broken.Contains(trade.Id);

    /// <summary>The instrument as it was when the trade was made.</summary>
    public Instrument InstrumentOf(ActorId book, in Traded trade) =>
        _listings.AsTraded(_reference.InstrumentOf(book, trade.Time), trade.Id);

    public TrackedOrder this[OrderId id] => _orders.GetValueOrDefault(id) ?? throw new JournalFormatException($"no session has order {id}; run exchange audit");

    /// <summary>The CCP that the member was told of with this side of a trade.</summary>
    public string CcpOf(in Traded trade, Side side) =>
        _ccps.GetValueOrDefault((trade.OrderOn(side).Session, trade.Id)) ?? _reference.MemberOf(trade.OrderOn(side).Session, trade.Time).Ccp;

    /// <summary>Gives the reports the day's events in time order. It can be called only once.</summary>
    public void Play(Report[] reports)
    {
        foreach (var e in Merge([.. _books.Select(book => BookEvent.Between(_journal, book, _start, _end)), _declined.OrderBy(e => e.Time)]))
        {
            if (e.Record is RequestDeclined declined)
                Tell(reports, OrderEvent.Of(new SessionId(e.Book.Number), declined, declined.Attempt?.Order is { } named ? this[named] : null));
            foreach (var id in e.Orders)
                Tell(reports, Apply(id, e));
            foreach (var report in reports)
            {
                if (e.Record is Traded or Busted)
                    report.On(new TradeEvent(e.Time, e.Book, (e.Record as Busted)?.Trade ?? (Traded)e.Record, IsBust: e.Record is Busted));
                else if (e.Record is AuctionIndicated indication)
                    report.On(e.Book, indication);
            }
        }
    }

    private static void Tell(Report[] reports, OrderEvent e)
    {
        foreach (var report in reports)
            report.On(e);
    }

    // Each source keeps its own order, and at one instant the earlier source goes first, so a day gives the same files every time.
    private static IEnumerable<BookEvent> Merge(IEnumerable<BookEvent>[] sources)
    {
        var next = new PriorityQueue<IEnumerator<BookEvent>, (Timestamp Time, int Source)>();
        foreach (var (index, source) in sources.Select(source => source.GetEnumerator()).Index().Where(each => each.Item.MoveNext()))
            next.Enqueue(source, (source.Current.Time, index));
        while (next.TryDequeue(out var source, out var at))
        {
            yield return source.Current;
            if (source.MoveNext())
                next.Enqueue(source, (source.Current.Time, at.Source));
        }
    }

    private OrderEvent Apply(OrderId id, BookEvent e) => OrderEvent.Apply(this[id], e, _changes.Remove((id.Session, e.Answers), out var request) ? request : null);

    private void ReadRequests(ActorId actor)
    {
        var session = new SessionId(actor.Number);
        string? ccp = null;
        foreach (object record in _journal.Between(actor, _start, _end).SelectMany(row => row.Records))
        {
            switch (record)
            {
                case OrderEntered e when e.Time >= _start:
                    _orders[e.Id] = new TrackedOrder(e);
                    break;
                case ChangeRequested e:
                    _changes[(session, e.Request)] = e.Change;
                    break;
                case RequestDeclined e when e.Time >= _start && e.Time < _end:
                    _declined.Add(new BookEvent(actor, e.Time, e));
                    break;
                case SessionSettings settings:
                    ccp = settings.Ccp;
                    break;
                case Traded e when e.Time >= _start && e.Time < _end:
                    _ccps[(session, e.Id)] = ccp ??= _reference.MemberOf(session, _start).Ccp;
                    break;
            }
        }
    }

    private void Survey(ActorId book, HashSet<OrderId> earlier)
    {
        foreach (var row in _journal.Between(book, _start, _end))
        {
            foreach (object record in row.Records)
                _listings.Read(record);
            foreach (var e in BookEvent.In(book, row).Where(e => e.Time >= _start && e.Time < _end))
            {
                if (_books.Count == 0 || _books[^1] != book)
                    _books.Add(book);
                if (e.Record is Busted bust)
                    _broken.Add(bust.Trade.Id);
                earlier.UnionWith(e.Orders.Where(id => !_orders.ContainsKey(id)));
            }
        }
        _listings.EndBook();
    }

    private void BringForward(HashSet<OrderId> earlier)
    {
        foreach (var session in earlier.GroupBy(id => id.Session))
        {
            if (_journal.FindEntry(session.MinBy(id => id.Raw)) is not var (first, _))
                continue;
            foreach (var row in _journal.Rows(ActorId.Of(session.Key), first))
            {
                foreach (var entry in row.Records.OfType<OrderEntered>().Where(entry => earlier.Contains(entry.Id)))
                    _orders[entry.Id] = new TrackedOrder(entry);
                foreach (var change in row.Records.OfType<ChangeRequested>().Where(change => earlier.Contains(change.Id)))
                    _changes[(session.Key, change.Request)] = change.Change;
                if (row.Time >= _start)
                    break;
            }
        }

        foreach (var book in earlier.Select(id => this[id]).GroupBy(order => order.Book!.Value))
        {
            foreach (var e in BookEvent.Between(_journal, book.Key, BookEvent.Before(book.Min(order => order.Received)), _start))
            {
                foreach (var id in e.Orders.Where(earlier.Contains))
                    Apply(id, e);
            }
        }
    }
}
