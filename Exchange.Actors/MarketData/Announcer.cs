using Exchange.Actors.Durability;
using Exchange.Actors.Journal;
using Exchange.Actors.Matching;
using Exchange.Actors.Time;
using Exchange.Contracts.Amd;
using MessagePack;

namespace Exchange.Actors.MarketData;

/// <summary>A tick table has been published today, under the next number.</summary>
[Stored(173), MessagePackObject]
internal sealed record TicksNumbered([property: Key(0)] TickTable Table);

/// <summary>
/// Works out what the market should know of each instrument just now, and publishes whatever it has not been told:
/// tick tables, definitions, statuses and Market at Close. So an instrument needs no book, and asking twice publishes nothing twice.
/// </summary>
internal sealed class Announcer(Batch batch, FeedStore store)
{
    private readonly SortedDictionary<ushort, InstrumentListed> _listed = [];
    private readonly Dictionary<(string Mic, InstrumentType Type), CalendarListed> _calendars = [];
    private readonly Dictionary<(string Mic, InstrumentType Type), Hours> _hours = [];
    private readonly Dictionary<InstrumentId, MacNews> _macs = [];
    private readonly Dictionary<InstrumentId, PrimaryNews> _primaries = [];
    private readonly List<TickTable> _tables = [];
    private Timestamp _firstStatus;

    public IEnumerable<InstrumentListed> All => _listed.Values;

    public InstrumentListed? Find(InstrumentId instrument) => _listed.GetValueOrDefault(instrument.Value);

    public SecurityState StateOf(InstrumentId instrument) => _listed[instrument.Value].Status switch
    {
        TradingStatus.Active => SecurityState.Active,
        TradingStatus.Suspended => SecurityState.Suspended,
        _ => SecurityState.Halted,
    };

    /// <summary>When the clock next changes a status, or the day ends.</summary>
    public Timestamp NextChange() => _calendars.Keys.Select(HoursOf).SelectMany(hours => new[] { hours.Open, hours.Close, hours.LockedBy, hours.MacEnd })
        .Append(_firstStatus).Where(time => time > batch.Now).Append(store.DayEnd).Min();

    public void Announce(IEnumerable<InstrumentListed> instruments)
    {
        // A removed instrument is halted for the rest of the day, and is not defined again.
        InstrumentListed[] shown = [.. instruments.Where(listed => listed.Status != TradingStatus.Removed || store.Market.Find(listed.Id)?.Definition is not null)];
        foreach (var listed in shown)
            AnnounceTicks(listed.Ticks);
        foreach (var listed in shown)
            AnnounceDefinition(listed);
        foreach (var listed in shown)
            AnnounceStatus(listed, store.Market.Find(listed.Id)!);
    }

    /// <summary>A closing price from before the close is an earlier day's, and an auction that went wrong stays so for the day.</summary>
    public PrimaryNews Merge(PrimaryNews news)
    {
        var (known, listed) = (_primaries.GetValueOrDefault(news.Instrument), _listed[news.Instrument.Value]);
        var close = news.Time >= HoursOf((listed.Mic, listed.Type)).Close ? news.Close : null;
        return news with { Indicative = news.Indicative ?? known?.Indicative, Close = close ?? known?.Close, IsCalledOff = news.IsCalledOff || known?.IsCalledOff == true };
    }

    public void Apply(object @event)
    {
        switch (@event)
        {
            case FeedDayBegun begun:
                _firstStatus = TradingDay.At(begun.Day, DayPhase.SecurityStatus);
                _hours.Clear();
                _macs.Clear();
                _primaries.Clear();
                _tables.Clear();
                break;
            case InstrumentListed listed:
                _listed[listed.Id.Value] = listed;
                break;
            case CalendarListed calendar:
                _calendars[(calendar.Mic, calendar.Type)] = calendar;
                _hours.Clear();
                break;
            case MacNews mac:
                _macs[mac.Instrument] = mac;
                break;
            case PrimaryNews primary:
                _primaries[primary.Instrument] = primary;
                break;
            case TicksNumbered numbered:
                _tables.Add(numbered.Table);
                break;
        }
    }

    public IEnumerable<object> Snapshot() => [.. _calendars.Values, .. All, .. _macs.Values, .. _primaries.Values, .. _tables.Select(table => new TicksNumbered(table))];

    private Hours HoursOf((string Mic, InstrumentType Type) market)
    {
        if (_hours.TryGetValue(market, out var known))
            return known;
        if (_calendars[market].Calendar.HoursOn(store.Day) is not { } day)
            return _hours[market] = new Hours(Timestamp.Never, Timestamp.Never, Timestamp.Never, Timestamp.Never);
        return _hours[market] = new Hours(day.Open, day.Close, Timestamp.Min(day.Halfway + ClosingSchedule.LockWindow, day.AuctionEnd), day.AuctionEnd + ClosingSchedule.PriceTimeout);
    }

    // A tick table's number is one byte. Tables beyond that are not published, and their instruments name table 0.
    private void AnnounceTicks(TickTable table)
    {
        if (_tables.Count == byte.MaxValue || _tables.Contains(table))
            return;
        _tables.Add(table);
        batch.Record(new TicksNumbered(table));
        foreach (var (index, band) in table.Bands.Index())
            store.Publish(FeedKind.RealTime, new TickTableData((byte)_tables.Count, new AmdText(table.Name), index == 0 ? default : band.From, band.Tick));
    }

    private void AnnounceDefinition(InstrumentListed listed)
    {
        static AmdText Cut(string text, int width) => new(text.AsSpan(0, Math.Min(text.Length, width)));
        var features = (listed.HasMac ? SecurityFeatures.MarketAtClose : 0) | (listed.HasAod ? SecurityFeatures.AuctionOnDemand : 0);
        var definition = new SecurityDefinition(
            listed.Id, Cut(listed.Umtf, 6), Cut(listed.Isin, 12), Cut(listed.Currency, 3), Cut(listed.Mic, 4), (byte)(_tables.IndexOf(listed.Ticks) + 1), features);
        if (definition != store.Market.Find(listed.Id)?.Definition)
            store.Publish(FeedKind.RealTime, definition);
    }

    private void AnnounceStatus(InstrumentListed listed, FeedBook book)
    {
        var (now, hours) = (batch.Now, HoursOf((listed.Mic, listed.Type)));
        if (now < _firstStatus && now < hours.Open)
            return;
        var market = now < hours.Open ? MarketState.Closed : now < hours.Close ? MarketState.Continuous : MacStateOf(listed, hours);
        var status = new SecurityStatus(listed.Id, StateOf(listed.Id), market, now);
        // Market at Close is opened before its first update, and ended after its last.
        if (market != MarketState.Closed)
            Announce(status, book, listed.HasMac);
        if (now >= hours.Close && (listed.HasMac || book.Mac is not null))
            AnnounceMac(book, isOn: market != MarketState.Closed);
        Announce(status, book, listed.HasMac || book.Mac is not null);
    }

    private void Announce(in SecurityStatus status, FeedBook book, bool hasMac)
    {
        if ((book.State, book.Market) == (status.State, status.Market))
            return;
        store.Publish(FeedKind.RealTime, status);
        if (hasMac)
            store.Publish(FeedKind.Mac, status);
    }

    // A book that holds orders says itself when it has finished, so that its trades come first.
    // A book that has had no order draws no time for its lock, but takes no order once the window has passed.
    private MarketState MacStateOf(InstrumentListed listed, Hours hours)
    {
        var mac = _macs.GetValueOrDefault(listed.Id);
        bool isOver = _primaries.GetValueOrDefault(listed.Id) is { IsCalledOff: true } or { Close: not null } && mac is not { Entries.Length: > 0 };
        return !listed.HasMac || isOver || batch.Now >= hours.MacEnd || mac?.Step == MacStep.Finished ? MarketState.Closed
            : mac?.Step == MacStep.Locked || batch.Now >= hours.LockedBy ? MarketState.MacOpen | MarketState.MacLocked
            : MarketState.MacOpen;
    }

    private void AnnounceMac(FeedBook book, bool isOn)
    {
        var (mac, primary) = (isOn ? _macs.GetValueOrDefault(book.Instrument) : null, _primaries.GetValueOrDefault(book.Instrument));
        var price = primary?.Close ?? (isOn ? primary?.Indicative : null);
        var update = new MacUpdate(book.Instrument, price ?? default, mac?.Buy ?? default, mac?.Sell ?? default, batch.Now);
        var entries = new List<MacBookEntry>();
        foreach (var entry in new AmdMessages(mac?.Entries))
            entries.Add(AmdCodec.Read<MacBookEntry>(entry));
        bool areSame = book.MacOrders.SequenceEqual(entries.Select(entry => new FeedOrder(entry.Order, entry.Side, entry.Price, entry.Quantity)));
        if (areSame && book.Mac is { } told && told with { Time = update.Time } == update)
            return;
        store.Publish(FeedKind.Mac, update);
        foreach (var entry in areSame ? [] : entries)
            store.Keep(entry);
    }

    private readonly record struct Hours(Timestamp Open, Timestamp Close, Timestamp LockedBy, Timestamp MacEnd);
}
