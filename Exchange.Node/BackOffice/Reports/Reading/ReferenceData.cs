using Exchange.Actors.Hosting;
using Exchange.Actors.Journal;
using Exchange.Actors.Sessions;
using Exchange.Actors.Supervisors;
using Exchange.Actors.Time;

namespace Exchange.Node.BackOffice.Reports;

/// <summary>Instruments, members, rates and the venue's own MICs, as they were at each moment of one day.</summary>
internal sealed class ReferenceData
{
    private readonly DateOnly _day;
    private readonly InstrumentRegister _register = new();
    private readonly HashSet<InstrumentId> _listed = [];
    private readonly Dictionary<MemberId, Member> _membersById = [];
    private readonly Dictionary<InstrumentId, MemberId[]> _providers = [];
    private readonly Dictionary<SessionId, MemberSession> _sessions = [];
    private readonly Dictionary<InstrumentId, (Timestamp Open, Timestamp Close)> _hours = [];
    private readonly Timeline<InstrumentId, Instrument> _instruments;
    private readonly Timeline<string, Member> _members;
    private readonly Timeline<ValueTuple, CurrencyRate[]> _rates;
    private readonly Timeline<ValueTuple, SegmentsNamed> _segments;

    public ReferenceData(JournalReader journal, DateOnly day)
    {
        var (start, end) = (TradingDay.Start(day), TradingDay.End(day));
        (_day, _instruments, _members, _rates, _segments) = (day, new(start), new(start), new(start), new(start));
        var shipped = SystemSetup.Shipped(null).GetConfig("exchange");
        _segments.Set(default, default, new SegmentsNamed(shipped.GetString("mic"), shipped.GetString("aod-mic")));
        _rates.Set(default, default, []);

        // The security file has what was listed when the day's reference data became final (§9), and what was admitted after that.
        var final = TradingDay.At(day, DayPhase.ReferenceDataFinal);
        bool isFinal = false;
        ActorId[] keepers = [ActorId.InstrumentSupervisor, ActorId.SessionSupervisor, ActorId.RecordKeeper];
        foreach (var row in keepers.SelectMany(actor => journal.Rows(actor).TakeWhile(row => row.Time < end).Select(row => (Actor: actor, row.Time, row.Records))))
        {
            if (!isFinal && (row.Time >= final || row.Actor != ActorId.InstrumentSupervisor))
            {
                isFinal = true;
                NoteListed(_register.All);
            }
            foreach (object record in row.Records)
                Apply(record, row.Time, isFinal);
        }
        NoteListed(_register.All);
    }

    /// <summary>The listed instruments as they were at the end of the day, by id.</summary>
    public IEnumerable<Instrument> Listed => _listed.OrderBy(id => id.Value).Select(id => _instruments.At(id, Timestamp.Never));

    public IEnumerable<string> Ccps => _members.AllVersions.Select(member => member.Ccp);

    /// <summary>The members that had a liquidity provider's status at the end of the day.</summary>
    public ILookup<InstrumentId, MemberId> Providers =>
        _providers.SelectMany(each => each.Value, (each, member) => (each.Key, Member: member)).ToLookup(each => each.Key, each => each.Member);

    /// <summary>What each member's short codes stood for on the day, whenever that was uploaded.</summary>
    public static Dictionary<(string Member, uint ShortCode), string> LongCodes(JournalReader journal, DateOnly day)
    {
        var codes = new Dictionary<(string, uint), string>();
        foreach (var upload in journal.Rows(ActorId.RecordKeeper).SelectMany(row => row.Records).OfType<MapShortCodes>())
        {
            foreach (var mapping in upload.Mappings.Where(mapping => mapping.Covers(day)))
                codes[(upload.Member, mapping.ShortCode)] = mapping.LongCode;
        }
        return codes;
    }

    public Instrument InstrumentOf(ActorId book, Timestamp time) => _instruments.At(new InstrumentId(book.Number), time);

    public string NameOf(SessionId session) => _sessions[session].Name;

    public Member MemberOf(SessionId session, Timestamp time) => _members.At(_sessions[session].Member, time);

    /// <summary>The member as it was at the end of the day.</summary>
    public Member MemberOf(MemberId member) => _membersById[member];

    public FxRate? RateOf(string currency, Timestamp time) => CurrencyRate.Find(_rates.At(default, time), currency);

    public string SegmentOf(ActorKind? book, Timestamp time) => book == ActorKind.Aod ? _segments.At(default, time).AodMic : _segments.At(default, time).Mic;

    /// <summary>Whether the time is within the instrument's continuous trading, its first and last instant included.</summary>
    public bool IsOpen(Instrument instrument, Timestamp time)
    {
        if (!_hours.TryGetValue(instrument.Id, out var hours))
        {
            _hours[instrument.Id] = hours = _register.Calendars.Of(instrument.Mic, instrument.Type).On(_day).Hours is { } today
                ? (VenueTime.At(_day, today.Open), VenueTime.At(_day, today.Close))
                : default;
        }
        return time >= hours.Open && time <= hours.Close;
    }

    private void Apply(object record, Timestamp time, bool isFinal)
    {
        _register.Apply(record);
        switch (record)
        {
            case InstrumentRecorded entry:
                _instruments.Set(entry.Current.Id, time, entry.Current with { ReferencePrice = null });
                NoteListed(isFinal ? [entry] : []);
                break;
            case ConditionsChanged change:
                foreach (var instrument in change.Instruments)
                    _providers[instrument] = change.Conditions.Providers;
                break;
            case RatesRecorded rates:
                _rates.Set(default, time, rates.Current);
                break;
            case MemberRecorded member:
                _members.Set(member.Current.Code, time, member.Current);
                _membersById[member.Id] = member.Current;
                break;
            case SessionRecorded session:
                _sessions[session.Id] = session.Current;
                break;
            case SegmentsNamed segments:
                _segments.Set(default, time, segments);
                break;
        }
    }

    private void NoteListed(IEnumerable<InstrumentRecorded> entries) =>
        _listed.UnionWith(entries.Where(entry => _register.StatusOf(entry) != TradingStatus.Removed).Select(entry => entry.Current.Id));
}
