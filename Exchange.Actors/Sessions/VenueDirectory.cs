using Exchange.Actors.Journal;

namespace Exchange.Actors.Sessions;

/// <summary>The names by which members know an instrument (§10).</summary>
internal sealed record Listing(InstrumentId Id, string Umtf, string Isin, string Currency, string Mic, string? Ric, string? VenueRic)
{
    public static Listing Of(Instrument instrument) =>
        new(instrument.Id, instrument.Umtf, instrument.Isin, instrument.Currency, instrument.Mic, instrument.Ric, instrument.VenueRic);
}

/// <summary>What a gateway needs to let a session in.</summary>
/// <param name="IsKilled">For the replay service, which has no session actor to turn it away.</param>
internal sealed record Login(SessionId Id, string Name, SessionProtocol Protocol, string PasswordHash, string? AllowedAddresses, bool IsKilled);

internal sealed record GetListings(long HaveVersion);

internal sealed record GetLogins(long HaveVersion);

/// <param name="All">Null when the asker has this version already.</param>
internal sealed record Listings(long Version, Listing[]? All);

/// <param name="All">Null when the asker has this version already.</param>
internal sealed record Logins(long Version, Login[]? All);

/// <summary>A node's copy of the names of instruments and sessions, so that looking one up takes no message. Any thread may use it.</summary>
internal sealed class VenueDirectory
{
    /// <summary>The version of a list that the node has yet to be given.</summary>
    public const long NotLoaded = -1;

    private readonly Lock _lock = new();
    private volatile Instruments _instruments = new([]);
    private volatile Dictionary<string, Login> _logins = [];
    private volatile TaskCompletionSource _nextLogins = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public long ListingsVersion { get; private set; } = NotLoaded;

    public long LoginsVersion { get; private set; } = NotLoaded;

    public IReadOnlyCollection<Login> AllLogins => _logins.Values;

    /// <summary>Completes when the logins have next changed.</summary>
    public Task NextLogins => _nextLogins.Task;

    public Listing? Find(InstrumentId id) => _instruments.ById.GetValueOrDefault(id);

    public Listing? FindBySymbol(string umtf) => _instruments.BySymbol.GetValueOrDefault(umtf);

    public Listing? FindByRic(string ric) => _instruments.ByRic.GetValueOrDefault(ric);

    public Listing? FindByIsin(string isin, string currency, string mic) => _instruments.ByIsin.GetValueOrDefault((isin, currency, mic));

    public Login? FindLogin(string name) => _logins.GetValueOrDefault(name);

    /// <summary>An actor's instrument or session, as operators know it.</summary>
    public string NameOf(ActorId actor) => (actor.IsOfInstrument
        ? Find(new InstrumentId(actor.Number))?.Umtf
        : AllLogins.FirstOrDefault(login => ActorId.Of(login.Id) == actor)?.Name) ?? actor.ToString();

    public void Update(Listings listings)
    {
        lock (_lock)
        {
            if (listings.All is not null && listings.Version > ListingsVersion)
                (_instruments, ListingsVersion) = (new Instruments(listings.All), listings.Version);
        }
    }

    public void Update(Logins logins)
    {
        lock (_lock)
        {
            if (logins.All is null || logins.Version <= LoginsVersion)
                return;
            (_logins, LoginsVersion) = (logins.All.ToDictionary(login => login.Name), logins.Version);
            var changed = _nextLogins;
            _nextLogins = new(TaskCreationOptions.RunContinuationsAsynchronously);
            changed.SetResult();
        }
    }

    private sealed class Instruments
    {
        public Instruments(Listing[] listings)
        {
            foreach (var listing in listings)
            {
                ById[listing.Id] = BySymbol[listing.Umtf] = listing;
                ByIsin[(listing.Isin, listing.Currency, listing.Mic)] = listing;
                foreach (string ric in new[] { listing.Ric, listing.VenueRic }.OfType<string>())
                    ByRic[ric] = listing;
            }
        }

        public Dictionary<InstrumentId, Listing> ById { get; } = [];

        public Dictionary<string, Listing> BySymbol { get; } = [];
        public Dictionary<string, Listing> ByRic { get; } = [];
        public Dictionary<(string, string, string), Listing> ByIsin { get; } = [];
    }
}
