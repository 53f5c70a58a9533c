using Exchange.Actors.Durability;
using Exchange.Actors.Journal;
using Exchange.Actors.Sessions;
using Exchange.Actors.Time;

namespace Exchange.Actors.Supervisors;

/// <summary>Makes every change to the instrument register, and tells the books, the feed and the scheme what follows from it.</summary>
internal sealed class InstrumentEditor(Batch batch, InstrumentRegister register, BookLeases leases, LiquidityScheme scheme)
    : EventSourced(batch)
{
    private long _listingsVersion;

    public override void Apply(object @event)
    {
        register.Apply(@event);
        if (@event is ListingsChanged changed)
            _listingsVersion = changed.Version;
    }

    public override IEnumerable<object> Snapshot() => [new ListingsChanged(_listingsVersion), .. register.Snapshot()];

    public Listings ListingsAfter(long? version) => new(_listingsVersion, version == _listingsVersion ? null : AllListings());

    /// <summary>Emits an event that may concern any instrument.</summary>
    public void EmitForAll(object @event) => ChangeAll(() => Emit(@event));

    /// <summary>For a change that concerns no other instrument and none of this one's names.</summary>
    public void Change(InstrumentRecorded entry) => ChangeAndTell(leases.BooksOf(entry.Current.Id), () => [register.Find(entry.Current.Id)!], () => Record(entry));

    public void ChangeAll(Action change)
    {
        var listings = AllListings();
        ChangeAndTell(leases.AllBooks, () => register.All, change);
        if (!listings.SequenceEqual(AllListings()))
            Emit(new ListingsChanged(_listingsVersion + 1));
    }

    /// <summary>For a change that admits, renames or retires instruments.</summary>
    public void ChangeList(Action change)
    {
        Dictionary<InstrumentId, Instrument> Admitted() => register.Admitted.ToDictionary(entry => entry.Current.Id, entry => entry.Current);
        var before = Admitted();
        ChangeAll(() =>
        {
            change();
            scheme.FollowRenames(before);
        });
        foreach (var notice in NoticeWording.OfList(before, Admitted()))
            Batch.Announce(notice);
    }

    public void Record(InstrumentRecorded entry)
    {
        if (entry != register.Find(entry.Current.Id))
            Emit(entry);
    }

    // A rate that has left the file is kept for the retired instruments that were quoted in it.
    public void RecordRates(IEnumerable<CurrencyRate> changed, CurrencyRate[] filed)
    {
        CurrencyRate[] current = [.. changed.UnionBy(register.Rates.Current, rate => rate.Currency).OrderBy(rate => rate.Currency, StringComparer.Ordinal)];
        if (!current.SequenceEqual(register.Rates.Current) || !filed.SequenceEqual(register.Rates.Filed))
            Emit(new RatesRecorded(current, filed));
    }

    public void WarnOfCalendar()
    {
        // A scenario's instruments are on no market, and have no holidays on purpose.
        if (register.Admitted.Any(entry => entry.Current.Mic != Instrument.NoMarket) && register.Calendars.Warning(TradingDay.Of(Now)) is { } warning)
            Log.Warning("{0}", warning);
    }

    private void ChangeAndTell(IEnumerable<ActorId> books, Func<IEnumerable<InstrumentRecorded>> instruments, Action change)
    {
        var before = books.ToDictionary(book => book, register.Definition);
        var published = register.ForFeed(instruments()).ToHashSet();
        change();
        scheme.RecordConditions(instruments());

        // An operator's action does not wait for the feed, which may have no node.
        foreach (object news in register.ForFeed(instruments()).Where(news => !published.Contains(news)))
            Batch.Send(ActorId.Feed, news);
        foreach (var (book, old) in before)
        {
            if (register.Definition(book) is var definition && definition != old)
                Batch.Pass(book, definition.After(old));
        }
    }

    private Listing[] AllListings() => [.. register.All.Select(register.ListingOf).OfType<Listing>()];
}
