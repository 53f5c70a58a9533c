using Exchange.Actors.Books;
using Exchange.Actors.Durability;
using Exchange.Actors.Intake;
using Exchange.Actors.Journal;
using Exchange.Actors.Matching;
using Exchange.Actors.Sessions;
using Exchange.Actors.Time;

namespace Exchange.Actors.Supervisors;

/// <summary>Owns the instruments, rates and halts, keeps each book that is in use told of its rules, and leases public ids to books.</summary>
/// <param name="starter">Takes <see cref="StartEntities"/>.</param>
internal sealed partial class InstrumentsMachine(Batch batch, Recipient starter) : StateMachine(batch)
{
    private readonly InstrumentRegister _register = new();
    private readonly Dictionary<InstrumentId, List<ActorId>> _books = [];
    private readonly List<LeaseRecorded> _leases = [];
    private uint _nextId = 1;
    private long _listingsVersion;
    private Timestamp _nextTickChange = Timestamp.Never;

    public override Timestamp NextDeadline => _nextTickChange;

    private IEnumerable<ActorId> AllBooks => _books.Values.SelectMany(books => books);

    public override void OnRecovered() => WakeBooks();

    public override void OnDeadline()
    {
        foreach (var entry in _register.All.Where(entry => entry.NextTicks is not null && entry.NextTicksFrom <= Now).ToArray())
            Change(entry with { Current = entry.Current with { Ticks = entry.NextTicks! }, NextTicks = null, NextTicksFrom = default });
        _nextTickChange = _register.All.Where(entry => entry.NextTicks is not null).Select(entry => entry.NextTicksFrom).Append(Timestamp.Never).Min();
    }

    public override void OnMessage(ActorId from, object message)
    {
        switch (message)
        {
            case IdsWanted wanted:
                Lease(from, wanted);
                break;
            case PrimaryAuction auction:
                TakeIn(auction);
                break;
            case CalendarRecorded calendar:
                ChangeAll(() => Emit(calendar));
                break;
            case PhaseBegun begun:
                Emit(begun);
                WarnOfCalendar();
                break;
            default:
                Act(message);
                break;
        }
    }

    public override bool OnRequest(object request)
    {
        switch (request)
        {
            case FileInstruments files:
                Reply(Files.Offer(files));
                return true;
            case GetHoldState query:
                Reply(Files.StateOf(query));
                return true;
            case GetListings query:
                Reply(new Listings(_listingsVersion, query.HaveVersion == _listingsVersion ? null : AllListings()));
                return true;
            case GetInstruments query:
                var today = TradingDay.Of(Now);
                var chosen = _register.Admitted.Where(entry => (query.Symbol ?? entry.Current.Umtf) == entry.Current.Umtf);
                Reply(new InstrumentStates([.. chosen.Select(entry => _register.StateOf(entry, today))]));
                return true;
            case GetInstrumentTotals:
                Reply(_register.Totals(TradingDay.Of(Now)));
                return true;
            case GetBooksInUse:
                Reply(new BooksInUse([.. AllBooks], [.. Watchers]));
                return true;
            case GetConditions query:
                bool hasBook = BooksOf(query.Instrument).Contains(ActorId.Continuous(query.Instrument));
                Reply(new ConditionsSince(Now, hasBook, _scheme.Since(query.Instrument, query.Since)));
                return true;
            case GetScheme:
                Reply(new SchemeState(_scheme.Current.Scheme, ExemptionsInForce, UnknownSymbols));
                return true;
            case WakeAll:
                WakeBooks();
                return true;
            default:
                return false;
        }
    }

    public override void Apply(object @event)
    {
        _register.Apply(@event);
        _scheme.Apply(@event);
        switch (@event)
        {
            case InstrumentRecorded { NextTicks: not null } entry:
                _nextTickChange = Timestamp.Min(_nextTickChange, entry.NextTicksFrom);
                break;
            case FilesTaken taken:
                Files.History.Apply(taken);
                break;
            case ListingsChanged changed:
                _listingsVersion = changed.Version;
                break;
            case BookEnrolled enrolled:
                var instrument = new InstrumentId(enrolled.Book.Number);
                _books[instrument] = [.. BooksOf(instrument), enrolled.Book];
                break;
            case IdsLeased leased:
                _nextId = leased.Next;
                break;
            case LeaseRecorded lease:
                _leases.Add(lease);
                break;
            case PhaseBegun begun:
                _leases.RemoveAll(lease => lease.Day < begun.Day);
                break;
        }
    }

    public override IEnumerable<object> Snapshot() =>
    [
        new IdsLeased(_nextId), new ListingsChanged(_listingsVersion), .. _register.Snapshot(), .. AllBooks.Select(book => new BookEnrolled(book)), .. _leases,
        .. _scheme.Snapshot(), Files.History.Snapshot(),
    ];

    private void Lease(ActorId book, IdsWanted wanted)
    {
        // An AoD book has its continuous book send it quotes, so that one has to be woken after a failure too.
        if (book.Kind == ActorKind.Aod)
            Enrol(book with { Kind = ActorKind.Continuous });
        Enrol(book);

        // Ids go round in a ring. A lease lasts a day, so none is used twice in one until a day needs all four thousand million.
        var block = new IdBlock(wanted.Count > uint.MaxValue - _nextId ? 1 : _nextId, wanted.Count);
        Emit(new IdsLeased(block.First + block.Count));
        Emit(new LeaseRecorded(book, wanted.Day, block));
        Batch.Send(book, new IdsGranted(wanted.Day, block));

        // A book asks for ids on every day on which it holds an order, so it need say nothing more to have that day measured.
        if (book.Kind == ActorKind.Continuous)
            Watch(new InstrumentId(book.Number), wanted.Day);
    }

    private void Enrol(ActorId book)
    {
        if (BooksOf(new InstrumentId(book.Number)).Contains(book))
            return;
        Emit(new BookEnrolled(book));
        Batch.Send(book, _register.Definition(book));
    }

    // §2.2 and §5.9.2. A closing price from before the close is an earlier day's, and a closing auction that went wrong stays so for the day.
    private void TakeIn(PrimaryAuction auction)
    {
        var (time, update) = auction;
        if (_register.Find(update.Instrument) is not { } entry)
            return;
        var (instrument, day) = (entry.Current, TradingDay.Of(time));
        var news = entry.Closing?.Day == day ? entry.Closing : new ClosingNews(day, ClosingStatus.AsScheduled, null);
        if (news.Status == ClosingStatus.AsScheduled && update.ClosingAuction is { } status)
            news = news with { Status = status };
        if (update.Close is not null && time >= _register.Calendars.Of(instrument.Mic, instrument.Type).HoursOn(day)?.Close)
            news = news with { Close = update.Close };
        Change(entry with
        {
            Current = instrument with { ReferencePrice = update.Close ?? update.Auction ?? instrument.ReferencePrice },
            Closing = news is { Status: ClosingStatus.AsScheduled, Close: null } ? null : news,
        });
    }

    /// <summary>For a change that concerns no other instrument and none of this one's names.</summary>
    private void Change(InstrumentRecorded entry) => Retell(BooksOf(entry.Current.Id), () => [_register.Find(entry.Current.Id)!], () => Record(entry));

    private void ChangeAll(Action change)
    {
        var listings = AllListings();
        Retell(AllBooks, () => _register.All, change);
        if (!listings.SequenceEqual(AllListings()))
            Emit(new ListingsChanged(_listingsVersion + 1));
    }

    private void Retell(IEnumerable<ActorId> books, Func<IEnumerable<InstrumentRecorded>> instruments, Action change)
    {
        var before = books.ToDictionary(book => book, _register.Definition);
        var published = _register.ForFeed(instruments()).ToHashSet();
        change();
        RecordConditions(instruments());

        // An operator's action does not wait for the feed, which may have no node.
        foreach (object news in _register.ForFeed(instruments()).Where(news => !published.Contains(news)))
            Batch.Send(ActorId.Feed, news);
        foreach (var (book, old) in before)
        {
            if (_register.Definition(book) is var definition && definition != old)
                Batch.Pass(book, definition.After(old));
        }
    }

    private void Record(InstrumentRecorded entry)
    {
        if (entry != _register.Find(entry.Current.Id))
            Emit(entry);
    }

    private void WarnOfCalendar()
    {
        // A scenario's instruments are on no market, and have no holidays on purpose.
        if (_register.Admitted.Any(entry => entry.Current.Mic != Instrument.NoMarket) && _register.Calendars.Warning(TradingDay.Of(Now)) is { } warning)
            Log.Warning("{0}", warning);
    }

    private Listing[] AllListings() => [.. _register.All.Select(_register.ListingOf).OfType<Listing>()];

    private List<ActorId> BooksOf(InstrumentId instrument) => _books.GetValueOrDefault(instrument) ?? [];

    // Before the open every continuous book is started, so that no first order of the day waits for that.
    private void WakeBooks()
    {
        bool opensSoon = TradingDay.PhaseAt(Now) is > DayPhase.Logon and < DayPhase.Open;
        var expected = _register.Admitted.Where(_ => opensSoon).SelectMany(entry => new[] { ActorId.Continuous(entry.Current.Id), ActorId.Liquidity(entry.Current.Id) });
        Batch.TellNow(starter, new StartEntities([.. AllBooks, .. Watchers, .. expected]));
    }
}
