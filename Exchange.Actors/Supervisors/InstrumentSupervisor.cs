using Exchange.Actors.Books;
using Exchange.Actors.Journal;
using Exchange.Actors.Matching;
using Exchange.Actors.Sessions;

namespace Exchange.Actors.Supervisors;

/// <summary>Owns the instruments and exchange rates, keeps each book that is in use told of its rules, and leases public ids to books.</summary>
internal sealed class InstrumentSupervisor(Surroundings surroundings) : DurableActor(ActorId.InstrumentSupervisor, surroundings)
{
    private readonly Dictionary<InstrumentId, InstrumentRecorded> _instruments = [];
    private readonly Dictionary<InstrumentId, List<ActorId>> _books = [];
    private CurrencyRate[] _rates = [];
    private uint _nextId = 1;
    private long _listingsVersion;
    private Timestamp _nextTickChange = Timestamp.Never;

    protected override Timestamp NextDeadline => _nextTickChange;

    protected override void OnRecovered() => WakeBooks();

    protected override void OnDeadline()
    {
        foreach (var entry in _instruments.Values.Where(entry => entry.NextTicks is not null && entry.NextTicksFrom <= Now).ToArray())
            Change(entry with { Current = entry.Current with { Ticks = entry.NextTicks! }, NextTicks = null, NextTicksFrom = default });
        _nextTickChange = _instruments.Values.Where(entry => entry.NextTicks is not null).Select(entry => entry.NextTicksFrom).Append(Timestamp.Never).Min();
    }

    protected override void OnMessage(ActorId from, object message)
    {
        var wanted = (IdsWanted)message;
        var instrument = new InstrumentId(from.Number);
        if (!BooksOf(instrument).Contains(from))
        {
            Commit(new BookEnrolled(from));
            Batch.Send(from, Definition(_instruments[instrument]));
        }

        // Ids go round in a ring. A lease lasts a day, so none is used twice in one until a day needs all four thousand million.
        var block = new IdBlock(wanted.Count > uint.MaxValue - _nextId ? 1 : _nextId, wanted.Count);
        Commit(new IdsLeased(block.First + block.Count));
        Batch.Send(from, new IdsGranted(wanted.Day, block));
    }

    protected override bool OnRequest(object request)
    {
        switch (request)
        {
            case FileInstruments files:
                Reply(TakeIn(files));
                return true;
            case SetReferencePrice set:
                Reply(SetReference(set));
                return true;
            case GetListings query:
                Reply(new Listings(_listingsVersion, query.HaveVersion == _listingsVersion ? null : [.. _instruments.Values.Where(entry => !entry.IsRetired).Select(entry => Listing.Of(entry.Current))]));
                return true;
            case GetBooksInUse:
                Reply(new BooksInUse([.. _books.Values.SelectMany(books => books)]));
                return true;
            case WakeAll:
                WakeBooks();
                return true;
            default:
                return false;
        }
    }

    protected override void Apply(object @event)
    {
        switch (@event)
        {
            case InstrumentRecorded entry:
                _instruments[entry.Current.Id] = entry;
                if (entry.NextTicks is not null)
                    _nextTickChange = Timestamp.Min(_nextTickChange, entry.NextTicksFrom);
                break;
            case ListingsChanged changed:
                _listingsVersion = changed.Version;
                break;
            case RatesRecorded rates:
                _rates = rates.Rates;
                break;
            case BookEnrolled enrolled:
                var instrument = new InstrumentId(enrolled.Book.Number);
                _books[instrument] = [.. BooksOf(instrument), enrolled.Book];
                break;
            case IdsLeased leased:
                _nextId = leased.Next;
                break;
        }
    }

    protected override IEnumerable<object> Snapshot() =>
    [
        new RatesRecorded(_rates), new IdsLeased(_nextId), new ListingsChanged(_listingsVersion), .. _instruments.Values,
        .. _books.Values.SelectMany(books => books).Select(book => new BookEnrolled(book)),
    ];

    private object TakeIn(FileInstruments files)
    {
        // Orders and trades in the journal know their instrument by its id, and their prices only make sense in its currency.
        foreach (var filed in files.Instruments)
        {
            if (_instruments.GetValueOrDefault(filed.Id)?.Current is { } known && known.Currency != filed.Currency)
                return new Declined($"instruments.csv: id {filed.Id} has traded as {known.Umtf} in {known.Currency}; a line in {filed.Currency} needs a new id.");
        }

        // A rate that has left the file is kept for the retired instruments that were quoted in it.
        var oldRates = _rates;
        CurrencyRate[] rates = [.. files.Rates.UnionBy(_rates, rate => rate.Currency).OrderBy(rate => rate.Currency, StringComparer.Ordinal)];
        if (!rates.SequenceEqual(_rates))
            Commit(new RatesRecorded(rates));

        foreach (var filed in files.Instruments)
        {
            if (!Change(Merge(_instruments.GetValueOrDefault(filed.Id), filed, files.TicksFrom))
                && CurrencyRate.Find(oldRates, filed.Currency) != CurrencyRate.Find(rates, filed.Currency))
                TellBooks(_instruments[filed.Id]);
        }
        foreach (var id in _instruments.Keys.Except(files.Instruments.Select(instrument => instrument.Id)).ToArray())
            Change(_instruments[id] with { IsRetired = true });
        CatchUp();
        return new Done();
    }

    private static InstrumentRecorded Merge(InstrumentRecorded? entry, Instrument filed, Timestamp ticksFrom)
    {
        if (entry is null)
            return new InstrumentRecorded(filed, filed);
        var merged = entry with { Current = ThreeWay.Merge(entry.Current, entry.Filed, filed) with { Ticks = entry.Current.Ticks }, Filed = filed, IsRetired = false };
        return filed.Ticks == entry.Filed.Ticks ? merged : merged with { NextTicks = filed.Ticks, NextTicksFrom = ticksFrom };
    }

    private object SetReference(SetReferencePrice set)
    {
        if (!_instruments.TryGetValue(set.Instrument, out var entry))
            return new Declined($"There is no instrument with id {set.Instrument}.");
        Change(entry with { Current = entry.Current with { ReferencePrice = set.Price } });
        return new Done();
    }

    private bool Change(InstrumentRecorded entry)
    {
        var old = _instruments.GetValueOrDefault(entry.Current.Id);
        if (entry == old)
            return false;
        Commit(entry);
        if (old is null || old.IsRetired != entry.IsRetired || Listing.Of(old.Current) != Listing.Of(entry.Current))
            Commit(new ListingsChanged(_listingsVersion + 1));
        TellBooks(entry);
        return true;
    }

    private void TellBooks(InstrumentRecorded entry)
    {
        foreach (var book in BooksOf(entry.Current.Id))
            Batch.Send(book, Definition(entry));
    }

    private BookDefined Definition(InstrumentRecorded entry)
    {
        var instrument = entry.Current;
        var rate = CurrencyRate.Find(_rates, instrument.Currency) ?? throw new InvalidOperationException($"There is no rate for {instrument.Currency}.");
        var rules = new BookRules(
            instrument.Ticks, instrument.Collar ?? Instrument.DefaultCollar, instrument.PassiveCollar ?? Instrument.DefaultPassiveCollar, rate, instrument.MaxQuantity);
        return new BookDefined(rules, instrument.ReferencePrice, entry.IsRetired);
    }

    private List<ActorId> BooksOf(InstrumentId instrument) => _books.GetValueOrDefault(instrument) ?? [];

    private void WakeBooks()
    {
        foreach (var book in _books.Values.SelectMany(books => books))
            Surroundings.Router.Tell(book, Wake.Instance, null);
    }
}
