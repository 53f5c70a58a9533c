using System.Globalization;
using System.Text.RegularExpressions;
using QuickFix;

namespace Exchange.Actors.Sessions.Fix;

/// <summary>Why a request cannot be put to a book, with the code for OrdRejReason (103).</summary>
internal sealed record FixFault(string Cause, int Code = 0);

/// <summary>Reads the fields of one request. A bad field gives a harmless value and sets <see cref="Fault"/>, which keeps the first.</summary>
internal sealed partial class FixFields(Message message)
{
    public const int MaxIdLength = 20;

    /// <summary>Tags of features that Aquis added after the rulebook. Ignoring one would change what the member asked for.</summary>
    private static readonly Dictionary<int, string> LaterFeatures = new()
    {
        [18] = "execution instructions",
        [23] = "conditional orders",
        [8002] = "conditional orders",
        [100] = "OptimX routing",
        [11002] = "OptimX routing",
        [11004] = "OptimX routing",
        [11005] = "OptimX routing",
        [211] = "near-touch pegs",
        [8013] = "dark orders and sweeps",
        [9004] = "dark orders and sweeps",
        [20060] = "dark orders and sweeps",
        [11006] = "VWAP matching",
    };

    public FixFault? Fault { get; private set; }

    public Message Message => message;

    public string? this[int tag] => Get(message, tag);

    public bool IsPossResend => Get(message.Header, Tag.PossResend) == "Y";

    public string? OnBehalfOf => Get(message.Header, Tag.OnBehalfOfCompId);

    public static bool IsUsableId(string id) => id.Length <= MaxIdLength && !id.AsSpan().ContainsAnyExceptInRange(' ', '~');

    public void Fail(string cause, int code = 0) => Fault ??= new FixFault(cause, code);

    public T Invalid<T>(int tag, string rule, T instead)
    {
        Fail($"invalid: {FixDictionary.Name(tag)} {rule}");
        return instead;
    }

    public T Unsupported<T>(int tag, string feature, T instead)
    {
        Fail($"unsupported: {FixDictionary.Name(tag)} asks for {feature}, which this venue does not offer");
        return instead;
    }

    /// <summary>Refuses later features by name, and gives the first tag that is neither FIX 4.2's nor the dialect's.</summary>
    /// <param name="setsTerms">False for a request that no such feature could change, which must not fail over one: a cancel, or a question.</param>
    public int? FindUnknownTag(bool setsTerms)
    {
        foreach (var (tag, _) in message)
        {
            if (LaterFeatures.TryGetValue(tag, out string? feature) && setsTerms && !this.IsSwitchedOff(tag))
                Unsupported(tag, feature, 0);
            else if (feature is null && tag is < 1 or > Tag.LastStandard && !FixDictionary.Shared.FieldsByTag.ContainsKey(tag))
                return tag;
        }
        return null;
    }

    /// <summary>The first tag that a reject would have to repeat, with a value that the member's own engine would then refuse.</summary>
    public int? FindUnrepeatableTag()
    {
        foreach (int tag in (ReadOnlySpan<int>)[Tag.Side, Tag.MassCancelRequestType])
        {
            if (this[tag] is { } value && !FixDictionary.Shared.FieldsByTag[tag].EnumDict.ContainsKey(value))
                return tag;
        }
        return null;
    }

    /// <summary>A value that a reject may repeat: a number as FIX writes one. QuickFIX/n also lets through such forms as 1e3.</summary>
    public string? PlainNumber(int tag) => this[tag] is { } text && FixNumber().IsMatch(text) ? text : null;

    /// <summary>A field's value for a reject to repeat, unless the member's own engine would then refuse the reject.</summary>
    public string? Repeatable(int tag) => tag switch
    {
        Tag.Price or Tag.MinQty or Tag.MaxFloor or Tag.LastPx or Tag.LastShares => PlainNumber(tag),
        Tag.TradeDate or Tag.ExpireDate => Date(tag) is null ? null : this[tag],
        _ => this[tag] is { } value && FixDictionary.Shared.FieldsByTag[tag].EnumDict is var known && (known.Count == 0 || known.ContainsKey(value)) ? value : null,
    };

    public Side? Side() => this[Tag.Side] switch
    {
        null => null,
        "1" => Contracts.Side.Buy,
        "2" => Contracts.Side.Sell,
        _ => Invalid<Side?>(Tag.Side, "must be 1 (buy) or 2 (sell)", null),
    };

    public Quantity? Quantity(int tag) =>
        this[tag] is not { } text ? null
        : Contracts.Quantity.TryParse(text, out var quantity) ? quantity
        : Invalid<Quantity?>(tag, "must be a whole number from 1 to 4294967295", null);

    public Price? Price(int tag) =>
        this[tag] is not { } text ? null
        : Contracts.Price.TryParse(text, out var price) ? price
        : Invalid<Price?>(tag, "must be above 0 and below 10000000000, with at most five decimals", null);

    public Timestamp? Time(int tag) => message.IsSetField(tag) ? Timestamp.FromUtc(message.GetDateTime(tag)) : null;

    public DateOnly? Date(int tag) =>
        this[tag] is not { } text ? null
        : DateOnly.TryParseExact(text, "yyyyMMdd", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date) ? date
        : Invalid<DateOnly?>(tag, "must be a date as YYYYMMDD", null);

    /// <summary>The instrument that the request names (§10), or null if it names none or a wrong one.</summary>
    public Listing? Listing(VenueDirectory directory)
    {
        string? id = this[Tag.SecurityId], currency = this[Tag.Currency], mic = this[Tag.SecurityExchange];
        var listing = this[Tag.IdSource] switch
        {
            null when this[Tag.Symbol] is { } symbol => directory.FindBySymbol(symbol) ?? Unknown("that Symbol (55), in which case matters"),
            null when id is not null => Invalid<Listing?>(Tag.IdSource, "must say what SecurityID (48) is", null),
            null => null,
            "4" when id is not null && currency is not null && mic is not null =>
                directory.FindByIsin(id, currency, mic) ?? Unknown("that ISIN (48) with that Currency (15) and SecurityExchange (207)"),
            "4" => Invalid<Listing?>(Tag.IdSource, "is 4, which needs SecurityID (48), Currency (15) and SecurityExchange (207)", null),
            "5" when id is not null => directory.FindByRic(id) ?? Unknown("that RIC (48)"),
            "5" => Invalid<Listing?>(Tag.IdSource, "is 5, which needs SecurityID (48)", null),
            _ => Invalid<Listing?>(Tag.IdSource, "must be 4 (ISIN) or 5 (RIC)", null),
        };

        // A price in pounds must never pass for one in pence.
        return listing is null || currency is null || currency == listing.Currency
            ? listing
            : Invalid<Listing?>(Tag.Currency, $"must be {listing.Currency}, which {listing.Umtf} trades in", null);
    }

    /// <summary>The instrument of a request that has to name one, with the fields that its reports repeat.</summary>
    public (InstrumentId Id, Naming Naming)? Instrument(VenueDirectory directory)
    {
        if (Listing(directory) is not { } listing)
            return Invalid<(InstrumentId, Naming)?>(Tag.Symbol, "is needed, or else IDSource (22) and SecurityID (48)", null);
        string? source = this[Tag.IdSource];
        if (this[Tag.SecurityExchange] is { Length: > 4 })
            Invalid(Tag.SecurityExchange, "must be a MIC", 0);
        return (listing.Id, new Naming(listing.Umtf, listing.Currency, source, source is null ? null : this[Tag.SecurityId], this[Tag.SecurityExchange], ReadOnBehalfOf()));
    }

    /// <summary>For a request that is kept with it.</summary>
    public string? ReadOnBehalfOf() => OnBehalfOf is { Length: > 16 } ? Invalid<string?>(Tag.OnBehalfOfCompId, "has at most 16 characters", null) : OnBehalfOf;

    internal static string? Get(FieldMap fields, int tag) => fields.IsSetField(tag) ? fields.GetString(tag) : null;

    [GeneratedRegex(@"^-?([0-9]+(\.[0-9]*)?|\.[0-9]+)\z")]
    private static partial Regex FixNumber();

    private Listing? Unknown(string what)
    {
        Fail($"unknown-instrument: no instrument has {what}", code: 1);
        return null;
    }
}
