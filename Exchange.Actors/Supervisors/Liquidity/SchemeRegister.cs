namespace Exchange.Actors.Supervisors;

/// <summary>The instrument supervisor's record of the Liquidity Provider Scheme, and of when each instrument's conditions changed.</summary>
internal sealed class SchemeRegister
{
    /// <summary>How far back a liquidity supervisor can ask. It catches up at least once a day.</summary>
    private static readonly TimeSpan Kept = TimeSpan.FromDays(35);

    private readonly Dictionary<MemberId, ProviderListed> _providers = [];
    private readonly Dictionary<InstrumentId, List<ConditionsChanged>> _history = [];
    private ILookup<string, MemberId>? _bySymbol;

    public SchemeRecorded Current { get; private set; } = new(Scheme.Standard, []);

    /// <summary>The last day that each liquidity supervisor was told to watch.</summary>
    public Dictionary<InstrumentId, WatchDay> Watched { get; } = [];

    public IEnumerable<ProviderListed> Lists => _providers.Values;

    public ILookup<string, MemberId> Providers => _bySymbol ??= _providers.Values.OrderBy(listed => listed.Member.Value)
        .SelectMany(listed => listed.Symbols.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(symbol => (Symbol: symbol, listed.Member)))
        .ToLookup(each => each.Symbol, each => each.Member);

    public Conditions? Latest(InstrumentId instrument) => _history.GetValueOrDefault(instrument)?[^1].Conditions;

    public ConditionsChanged[] Since(InstrumentId instrument, Timestamp time) => _history.TryGetValue(instrument, out var changes)
        ? [.. changes.Skip(InForceAt(changes, time)).Select(change => change with { Instruments = [] })]
        : [];

    public void Apply(object @event)
    {
        switch (@event)
        {
            case SchemeRecorded scheme:
                Current = scheme;
                break;
            case ProviderListed listed:
                (_providers[listed.Member], _bySymbol) = (listed, null);
                break;
            case WatchDay watch:
                Watched[watch.Instrument] = watch;
                break;
            case ConditionsChanged change:
                foreach (var instrument in change.Instruments)
                {
                    var changes = _history[instrument] = _history.GetValueOrDefault(instrument) ?? [];
                    changes.Add(change);
                    changes.RemoveRange(0, InForceAt(changes, change.Time - Kept));
                }
                break;
        }
    }

    // Instruments share their changes. Taking each one's first, then each one's second and so on keeps them in order, even within one instant.
    public IEnumerable<object> Snapshot() =>
    [
        Current, .. _providers.Values, .. Watched.Values,
        .. _history.SelectMany(history => history.Value.Select((change, place) => (Instrument: history.Key, Change: change, Place: place)))
            .GroupBy(each => (each.Place, each.Change))
            .OrderBy(group => group.Key.Place)
            .Select(group => group.Key.Change with { Instruments = [.. group.Select(each => each.Instrument)] }),
    ];

    private static int InForceAt(List<ConditionsChanged> changes, Timestamp time) => Math.Max(0, changes.FindLastIndex(change => change.Time <= time));
}
