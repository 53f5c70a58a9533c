using System.Globalization;
using Exchange.Actors.Matching;

namespace Exchange.Node.TestVenue.Scenarios;

/// <summary>The instruments, members and rates that a scenario has declared so far. Naming one again changes what the line gives.</summary>
internal sealed class Declarations
{
    /// <summary>Each declaration gives the exchange the whole venue again, so their cost grows with the square of their number.</summary>
    public const int MaxDeclarations = 2_000;

    private readonly OrderedDictionary<string, Instrument> _instruments = [];
    private readonly OrderedDictionary<string, Member> _members = [];
    private readonly Dictionary<string, CurrencyRate> _rates = [];

    /// <summary>An instrument waits for its currency's rate, so the two may be declared in either order.</summary>
    public VenueDefinition Venue => new(
        [.. _instruments.Values.Where(HasRate)],
        [.. _members.Values],
        [.. _members.Keys.Select(code => new MemberSession(code, code, SessionProtocol.Scenario, Password: ""))],
        [.. _rates.Values]);

    public Instrument Instrument(string symbol) =>
        _instruments.GetValueOrDefault(symbol) is not { } instrument ? throw new ScriptException($"instrument {symbol} has not been declared")
        : HasRate(instrument) ? instrument
        : throw new ScriptException($"{symbol} trades in {instrument.Currency}, which needs an fx line first");

    public string Member(string code) => _members.ContainsKey(code) ? code : throw new ScriptException($"member {code} has not been declared");

    public void DeclareInstrument(Words words)
    {
        string symbol = words.Next("a symbol");
        var old = _instruments.GetValueOrDefault(symbol);
        string currency = words.Optional("currency") ?? old?.Currency ?? "EUR";
        if (old is not null && currency != old.Currency)
            throw new ScriptException($"{symbol} cannot change its currency");
        var type = words.Choice("type", ("share", InstrumentType.Share), ("etf", InstrumentType.Etf)) ?? old?.Type ?? InstrumentType.Share;
        _instruments[symbol] = new Instrument(
            old?.Id ?? new InstrumentId((ushort)(_instruments.Count + 1)), symbol, Description: "", Isin: symbol, currency, words.Optional("market") ?? old?.Mic ?? Contracts.Instrument.NoMarket, ReadTicks(words, type, old?.Ticks),
            words.Optional<Price>("reference", Price.TryParse, "a price") ?? old?.ReferencePrice,
            words.Optional<Euros>("adt", Euros.TryParse, "an amount in euros") ?? old?.Adt,
            type,
            words.Optional<Percent>("collar", Percent.TryParse, "a percentage") ?? old?.Collar,
            words.Optional<Percent>("passive-collar", Percent.TryParse, "a percentage") ?? old?.PassiveCollar,
            words.Optional<Quantity>("max-quantity", Quantity.TryParse, "a quantity") ?? old?.MaxQuantity);
    }

    public void DeclareMember(Words words)
    {
        string code = words.Next("a name");
        var old = _members.GetValueOrDefault(code) ?? new Member(code, code, Lei: "");
        _members[code] = old with
        {
            PreventSelfTrades = words.Switch("stp") ?? old.PreventSelfTrades,
            Flow = words.Choice("flow", ("client", Flow.Client), ("proprietary", Flow.Proprietary)) ?? old.Flow,
            ConsiderationLimit = words.Optional<Euros>("limit", Euros.TryParse, "an amount in euros") ?? old.ConsiderationLimit,
            SuppressSelfClearing = words.Switch("suppress-self-clearing") ?? old.SuppressSelfClearing,
            CancelOffTick = words.Choice("off-tick", ("round", false), ("cancel", true)) ?? old.CancelOffTick,
            Markets = words.Optional("markets")?.Replace(',', ' ') ?? old.Markets,
            ProviderIn = words.Optional("lp") is { } symbols ? string.Join(' ', symbols.Split(',').Distinct().Select(Declared)) : old.ProviderIn,
        };
    }

    public void DeclareRate(Words words)
    {
        string currency = words.Next("a currency"), text = words.Next("its units per euro");
        if (currency is "EUR" or "GBX")
            throw new ScriptException("EUR needs no rate, and GBX takes its rate from GBP");
        _rates[currency] = FxRate.TryParse(text, out var rate) ? new CurrencyRate(currency, rate) : throw new ScriptException($"'{text}' is not a rate");
    }

    private static TickTable ReadTicks(Words words, InstrumentType type, TickTable? old)
    {
        decimal? adnt = words.Optional("adnt", (ReadOnlySpan<char> text, out decimal value) => decimal.TryParse(text, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out value), "a number");
        if (words.Optional("ticks") is { } name)
            return TickTables.Find(name) ?? throw new ScriptException($"ticks={name} is not a tick table");
        return (adnt is null ? old : null) ?? TickTables.Assign(type, adnt) ?? throw new ScriptException("instrument needs ticks= or adnt=");
    }

    private string Declared(string symbol) => _instruments.ContainsKey(symbol) ? symbol : Instrument(symbol).Umtf;

    private bool HasRate(Instrument instrument) => CurrencyRate.Find(_rates.Values, instrument.Currency) is not null;
}
