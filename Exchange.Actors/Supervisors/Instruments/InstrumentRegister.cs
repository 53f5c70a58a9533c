using Exchange.Actors.Books;
using Exchange.Actors.Journal;
using Exchange.Actors.MarketData;
using Exchange.Actors.Matching;
using Exchange.Actors.Sessions;
using Exchange.Actors.Time;

namespace Exchange.Actors.Supervisors;

/// <summary>All that is on record about instruments, and what follows from it for each book.</summary>
internal sealed class InstrumentRegister
{
    private const int FirstPickedId = 50_001;

    private readonly Dictionary<InstrumentId, InstrumentRecorded> _instruments = [];
    private readonly Dictionary<(Scope, string), SetStatus> _halts = [];
    private readonly Dictionary<string, SetGroupCollars> _collars = [];
    private CalendarRecorded _calendar = new([]);
    private Calendars? _calendars;

    public RatesRecorded Rates { get; private set; } = new([], []);

    /// <summary>No instrument moves to another tick table before this time.</summary>
    public Timestamp NextTickChange { get; set; } = Timestamp.Never;

    public IEnumerable<InstrumentRecorded> All => _instruments.Values;

    /// <summary>Those that the files have not retired.</summary>
    public IEnumerable<InstrumentRecorded> Admitted => All.Where(entry => !entry.IsRetired);

    public Calendars Calendars => _calendars ??= new Calendars(_calendar.Entries, Admitted.Select(entry => entry.Current.Mic));

    public InstrumentRecorded? Find(InstrumentId id) => _instruments.GetValueOrDefault(id);

    public InstrumentRecorded? Find(string symbol) => Admitted.FirstOrDefault(entry => entry.Current.Umtf == symbol);

    /// <summary>An id that has never been given. Files count up from 1 and cannot see it, so it is taken from far above theirs.</summary>
    public InstrumentId? FreeId() => Enumerable.Range(FirstPickedId, ushort.MaxValue - FirstPickedId + 1)
        .Concat(Enumerable.Range(1, FirstPickedId - 1).Reverse())
        .Select(id => (InstrumentId?)new InstrumentId((ushort)id)).FirstOrDefault(id => Find(id!.Value) is null);

    public SetGroupCollars? CollarsOf(string group) => _collars.GetValueOrDefault(group);

    public static string NoSuchSymbol(string symbol) => $"There is no instrument {symbol}. Case matters in a symbol.";

    public static string GroupOf(Instrument instrument) => instrument.Group ?? instrument.Mic;

    /// <summary>What has been set for a market or the venue itself.</summary>
    public TradingStatus StatusOf(Scope scope, string name) => _halts.GetValueOrDefault((scope, name))?.Status ?? TradingStatus.Active;

    public TradingStatus StatusOf(InstrumentRecorded entry) => entry.IsRetired
        ? TradingStatus.Removed
        : new[] { entry.Status, StatusOf(Scope.Market, entry.Current.Mic), StatusOf(Scope.Venue, "") }.Max();

    /// <summary>Null for an instrument that members cannot name.</summary>
    public Listing? ListingOf(InstrumentRecorded? entry) => entry is null || StatusOf(entry) == TradingStatus.Removed ? null : Listing.Of(entry.Current);

    public InstrumentStates StatesOf(string? symbol, DateOnly today) =>
        new([.. Admitted.Where(entry => (symbol ?? entry.Current.Umtf) == entry.Current.Umtf).Select(entry => StateOf(entry, today))]);

    public InstrumentState StateOf(InstrumentRecorded entry, DateOnly today)
    {
        var (rules, _, status, calendar, _, _) = Definition(ActorId.Continuous(entry.Current.Id));
        return new InstrumentState(entry.Current, status, rules.Collar, rules.PassiveCollar, entry.NextTicks, calendar.On(today).Hours);
    }

    public InstrumentTotals Totals(DateOnly today) => new(
        Admitted.Count(), Admitted.Count(entry => StatusOf(entry) != TradingStatus.Active),
        Admitted.Select(entry => (entry.Current.Mic, entry.Current.Type)).Distinct().Any(market => Calendars.Of(market.Mic, market.Type).On(today).Hours is not null),
        Rates.Current, Calendars.Warning(today));

    /// <summary>All that the feed goes by for these instruments.</summary>
    public IEnumerable<object> ForFeed(IEnumerable<InstrumentRecorded> entries) =>
    [
        .. entries.Select(entry => (entry.Current.Mic, entry.Current.Type)).Distinct().Select(market => new CalendarListed(market.Mic, market.Type, Calendars.Of(market.Mic, market.Type))),
        .. entries.Select(entry => InstrumentListed.Of(entry.Current, StatusOf(entry))),
    ];

    public BookDefined Definition(ActorId book)
    {
        var entry = _instruments[new InstrumentId(book.Number)];
        var instrument = entry.Current;
        var (collar, passive) = Collars(instrument, CollarsOf(GroupOf(instrument)));
        var rules = new BookRules(
            instrument.Ticks,
            collar,
            passive,
            CurrencyRate.Find(Rates.Current, instrument.Currency) ?? throw new InvalidOperationException($"There is no rate for {instrument.Currency}."),
            instrument.MaxQuantity,
            LargeInScale.Threshold(instrument.Type, instrument.Adt),
            book.Kind switch { ActorKind.Aod => instrument.HasAod, ActorKind.Mac => instrument.HasMac, _ => true },
            new ListingKey(instrument.Isin, instrument.Mic));
        return new BookDefined(
            rules, instrument.ReferencePrice, StatusOf(entry), Calendars.Of(instrument.Mic, instrument.Type), book.Kind == ActorKind.Mac ? entry.Closing : null);
    }

    /// <summary>All that members can know an instrument by (§10), in words.</summary>
    public static string[] NamesOf(Instrument instrument) =>
    [
        $"the symbol {instrument.Umtf}", $"the ISIN {instrument.Isin} in {instrument.Currency} on {instrument.Mic}",
        .. new[] { instrument.Ric, instrument.VenueRic }.OfType<string>().Distinct().Select(ric => $"the RIC {ric}"),
    ];

    /// <summary>Why these instruments cannot all be listed, if members could not tell two of them apart (§10).</summary>
    public static string? Clash(IEnumerable<Instrument> instruments)
    {
        var owners = new Dictionary<string, Instrument>();
        foreach (var instrument in instruments)
        {
            if (NamesOf(instrument).FirstOrDefault(name => !owners.TryAdd(name, instrument)) is { } taken)
                return $"Instruments {owners[taken].Id} and {instrument.Id} would both have {taken}.";
        }

        return null;
    }

    /// <summary>Why an instrument cannot go by its group's collars or the defaults, if they would leave its static collar the wider (§2.2).</summary>
    /// <remarks>A scenario's instrument, on no market, may have any collars until its group is given some.</remarks>
    public static string? Misfit(Instrument instrument, SetGroupCollars? group) =>
        (group is not null || instrument.Mic != Instrument.NoMarket) && Collars(instrument, group) is var (collar, passive) && collar.Raw > passive.Raw
            ? $"In the group {GroupOf(instrument)}, {instrument.Umtf} would have a collar of {collar}, which is wider than its passive collar of {passive}."
            : null;

    public string? Misfit(Instrument instrument) => Misfit(instrument, CollarsOf(GroupOf(instrument)));

    public void Apply(object @event)
    {
        switch (@event)
        {
            case InstrumentRecorded entry:
                if (Find(entry.Current.Id) is not { } old || old.Current.Mic != entry.Current.Mic || old.IsRetired != entry.IsRetired)
                    _calendars = null;
                _instruments[entry.Current.Id] = entry;
                if (entry.NextTicks is not null)
                    NextTickChange = Timestamp.Min(NextTickChange, entry.NextTicksFrom);
                break;
            case RatesRecorded rates:
                Rates = rates;
                break;
            case SetStatus halt:
                _halts[(halt.Scope, halt.Name)] = halt;
                break;
            case SetGroupCollars collars:
                _collars[collars.Group] = collars;
                break;
            case CalendarRecorded calendar:
                (_calendar, _calendars) = (calendar, null);
                break;
        }
    }

    public IEnumerable<object> Snapshot() => [Rates, _calendar, .. _halts.Values, .. _collars.Values, .. All];

    private static (Percent Static, Percent Passive) Collars(Instrument instrument, SetGroupCollars? group) =>
        (instrument.Collar ?? group?.Collar ?? Instrument.DefaultCollar, instrument.PassiveCollar ?? group?.PassiveCollar ?? Instrument.DefaultPassiveCollar);
}
