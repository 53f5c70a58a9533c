using Exchange.Actors.Durability;
using Exchange.Actors.Journal;
using Exchange.Actors.Sessions;
using Exchange.Actors.Time;

namespace Exchange.Actors.Supervisors;

/// <summary>
/// The instrument supervisor's part in the Liquidity Provider Scheme (§3.1, §3.2). It gives each change of conditions a time,
/// which the liquidity supervisors ask for when they measure.
/// </summary>
internal sealed class LiquidityScheme(Batch batch, InstrumentRegister register) : EventSourced(batch)
{
    private readonly SchemeRegister _scheme = new();

    public IEnumerable<ActorId> Watchers => _scheme.Watched.Keys.Select(ActorId.Liquidity);

    public SchemeState State => new(_scheme.Current.Scheme, ExemptionsInForce, UnknownSymbols);

    private Exemption[] ExemptionsInForce => [.. _scheme.Current.Exemptions.Where(exemption => exemption.Until > Now)];

    private string[] UnknownSymbols => [.. _scheme.Providers.Select(symbol => symbol.Key).Except(register.Admitted.Select(entry => entry.Current.Umtf))];

    public override void Apply(object @event) => _scheme.Apply(@event);

    public override IEnumerable<object> Snapshot() => _scheme.Snapshot();

    public ConditionsChanged[] Since(InstrumentId instrument, Timestamp time) => _scheme.Since(instrument, time);

    public string? Set(SetScheme set)
    {
        var old = _scheme.Current.Scheme;
        var scheme = new Scheme(set.Size ?? old.Size, set.Spread ?? old.Spread, set.Time ?? old.Time);
        if (scheme.Spread.Raw > Percent.Hundred.Raw || scheme.Time.Raw > Percent.Hundred.Raw)
            return "The spread and the time are at most 100 per cent.";
        Amend(_scheme.Current with { Scheme = scheme });
        Batch.Announce(NoticeWording.OfScheme(scheme), isOptional: scheme == old);
        return null;
    }

    // Ending exceptional circumstances a second time does not lengthen the notice.
    public string? Set(SetExemption set)
    {
        var (own, others) = (ExemptionsInForce.Where(each => each.Member == set.Member).ToArray(), ExemptionsInForce.Where(each => each.Member != set.Member));
        if (!set.IsOn && own.Length == 0)
        {
            Batch.Note("No exceptional circumstances had been declared.");
            return null;
        }

        var until = set.IsOn ? Timestamp.Never : Timestamp.Min(own[0].Until, Now + Scheme.Notice);
        var exemption = new Exemption(set.Member, until);
        Amend(_scheme.Current with { Exemptions = [.. others.Append(exemption).OrderBy(each => each.Member?.Value)] });
        Batch.Announce(NoticeWording.OfExemption(exemption), isOptional: set.Member is not null || own.Contains(exemption));
        if (!set.IsOn)
            Batch.Note(FormattableString.Invariant($"The notice ends at {VenueTime.Local(until):HH:mm:ss}."));
        return null;
    }

    public string? Set(ProviderListed listed)
    {
        Amend(listed);
        if (UnknownSymbols.Intersect(listed.Symbols.Split(' ')).FirstOrDefault() is { } unknown)
        {
            Log.Warning("A member is to provide liquidity in {0}, but no instrument has that symbol", unknown);
            Batch.Note(InstrumentRegister.NoSuchSymbol(unknown));
        }
        return null;
    }

    // The providers' lists change in the same row as the rename, so no provider loses its status while the members' lists catch up.
    public void FollowRenames(Dictionary<InstrumentId, Instrument> before)
    {
        var renames = register.Admitted.Select(entry => (Old: before.GetValueOrDefault(entry.Current.Id)?.Umtf ?? entry.Current.Umtf, New: entry.Current.Umtf))
            .Where(each => each.Old != each.New).ToArray();
        if (renames.Length == 0)
            return;
        foreach (var (old, unlistable) in renames.Where(each => !ProviderList.CanHold(each.New) && _scheme.Providers.Contains(each.Old)))
        {
            string loss = $"The liquidity providers of {old} have lost their status, since a member's list of symbols cannot hold '{unlistable}'.";
            Log.Warning("{0}", loss);
            Batch.Note(loss);
        }
        var change = new SymbolsChanged([.. renames.Select(each => each.Old)], [.. renames.Select(each => ProviderList.CanHold(each.New) ? each.New : "")]);
        foreach (var listed in _scheme.Lists.Select(list => list with { Symbols = ProviderList.Renamed(list.Symbols, change) ?? "" }).Except(_scheme.Lists).ToArray())
            Emit(listed);
        Batch.Pass(ActorId.SessionSupervisor, change);
    }

    public void RecordConditions(IEnumerable<InstrumentRecorded> entries)
    {
        var changed = entries.Select(entry => (entry.Current.Id, Conditions: ConditionsOf(entry))).Where(each => each.Conditions != _scheme.Latest(each.Id));
        foreach (var group in changed.ToLookup(each => each.Conditions, each => each.Id))
        {
            Emit(new ConditionsChanged(Now, group.Key, [.. group]));
            foreach (var instrument in group.Where(_ => group.Key.Providers.Length > 0))
                Watch(instrument, TradingDay.Of(Now));
        }
    }

    public void Watch(InstrumentId instrument, DateOnly day)
    {
        if (_scheme.Watched.GetValueOrDefault(instrument)?.Day >= day)
            return;
        var watch = new WatchDay(instrument, day);
        Emit(watch);
        Batch.Send(ActorId.Liquidity(instrument), watch);
    }

    private void Amend(object change)
    {
        Emit(change);
        RecordConditions(register.All);
    }

    private Conditions ConditionsOf(InstrumentRecorded entry)
    {
        var (instrument, status) = (entry.Current, register.StatusOf(entry));
        return new Conditions(
            status == TradingStatus.Active,
            register.Calendars.Of(instrument.Mic, instrument.Type),
            CurrencyRate.Find(register.Rates.Current, instrument.Currency).GetValueOrDefault(),
            _scheme.Current.Scheme,
            status == TradingStatus.Removed ? [] : [.. _scheme.Providers[instrument.Umtf]],
            _scheme.Current.Exemptions);
    }
}
