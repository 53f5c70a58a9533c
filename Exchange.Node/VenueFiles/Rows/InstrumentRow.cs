using Exchange.Actors.Matching;

namespace Exchange.Node.VenueFiles;

internal static class InstrumentRow
{
    public const int MaxUmtfLength = 6;
    public const int MaxRicLength = 32;

    private const int MaxGroupLength = 32;

    public static readonly Layout Layout = new(
        "instruments.csv",
        Required: ["id", "umtf", "description", "isin", "currency", "mic"],
        Optional:
        [
            "tick_name", "adnt", "reference_price", "adt", "type", "collar", "passive_collar", "max_quantity", "ric",
            "venue_ric", "aod", "mac", "group", "ptm_levy",
        ]);

    public static readonly (string Word, InstrumentType Value)[] Types = [("share", InstrumentType.Share), ("etf", InstrumentType.Etf)];

    /// <summary>The instrument, or null after faults.</summary>
    public static Instrument? Parse(CsvRow row, Func<string, TickTable?> findTable)
    {
        row.Require(Layout.Required);
        var type = row.Choice("type", Types) ?? InstrumentType.Share;
        var instrument = new Instrument(
            new InstrumentId((ushort)(row.Whole("id", 1, ushort.MaxValue) ?? 0)),
            row.Ascii("umtf", MaxUmtfLength)!,
            row.Text("description")!,
            row.Isin("isin")!,
            row.Currency("currency")!,
            row.Mic("mic")!,
            Ticks(row, type, findTable)!,
            row.Price("reference_price"),
            row.Euros("adt"),
            type,
            row.Percent("collar"),
            row.Percent("passive_collar"),
            row.Whole("max_quantity", 1, uint.MaxValue) is { } shares ? Quantity.FromRaw(shares) : null,
            row.Ascii("ric", MaxRicLength),
            row.Ascii("venue_ric", MaxRicLength),
            row.Switch("aod") ?? true,
            row.Switch("mac") ?? true,
            row.Ascii("group", MaxGroupLength),
            row.Switch("ptm_levy"));
        CheckCollars(row, instrument);
        return row.IsSound ? instrument : null;
    }

    /// <summary>The row that would give this instrument.</summary>
    public static OrderedDictionary<string, object?> Cells(Instrument instrument) => new()
    {
        ["id"] = instrument.Id.Value,
        ["umtf"] = instrument.Umtf,
        ["description"] = instrument.Description,
        ["isin"] = instrument.Isin,
        ["currency"] = instrument.Currency,
        ["mic"] = instrument.Mic,
        ["tick_name"] = instrument.Ticks.Name,
        ["reference_price"] = instrument.ReferencePrice?.ToDecimal(),
        ["adt"] = instrument.Adt?.ToDecimal(),
        ["type"] = Types.WordFor(instrument.Type),
        ["collar"] = instrument.Collar?.ToDecimal(),
        ["passive_collar"] = instrument.PassiveCollar?.ToDecimal(),
        ["max_quantity"] = instrument.MaxQuantity?.Shares,
        ["ric"] = instrument.Ric,
        ["venue_ric"] = instrument.VenueRic,
        ["aod"] = instrument.HasAod,
        ["mac"] = instrument.HasMac,
        ["group"] = instrument.Group,
        ["ptm_levy"] = instrument.HasPtmLevy,
    };

    private static TickTable? Ticks(CsvRow row, InstrumentType type, Func<string, TickTable?> findTable)
    {
        decimal? adnt = row.Number<decimal>("adnt", 6, TryParseAdnt, "a number of trades from 0 to 1000000000, with at most six decimals");
        bool named = row["tick_name"].Length > 0;
        var table = named ? findTable(row["tick_name"]) : TickTables.Assign(type, adnt);
        if (table is null && named)
            row.Refuse("tick_name", "is not a tick table");
        else if (table is null && !row.IsRefused("adnt") && !row.IsRefused("type"))
            row.Fault("tick_name", "a share needs a tick_name or an adnt");
        return table;
    }

    private static bool TryParseAdnt(ReadOnlySpan<char> text, out decimal adnt)
    {
        bool read = FixedPoint.TryParse(text, 6, 1_000_000_000_000_000, out long millionths);
        adnt = FixedPoint.ToDecimal(millionths, 6);
        return read;
    }

    private static void CheckCollars(CsvRow row, Instrument instrument)
    {
        var collar = instrument.Collar ?? Instrument.DefaultCollar;
        var passive = instrument.PassiveCollar ?? Instrument.DefaultPassiveCollar;
        if (collar.Raw <= passive.Raw || row.IsRefused("collar") || row.IsRefused("passive_collar"))
            return;

        // A collar that is left out may come from the instrument's group, which only the running venue knows.
        if (instrument.Collar is null)
            row.Warn("passive_collar", $"is narrower than the default collar of {collar}; the venue refuses it unless its group has a narrower one");
        else if (instrument.PassiveCollar is null)
            row.Warn("collar", $"is wider than the default passive collar of {passive}; the venue refuses it unless its group has a wider one");
        else
            row.Refuse("collar", $"is wider than the passive collar of {passive}");
    }
}
