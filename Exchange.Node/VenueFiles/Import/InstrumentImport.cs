using Exchange.Actors.Supervisors;
using Exchange.Actors.Time;

namespace Exchange.Node.VenueFiles.Import;

/// <summary>Merges a publisher's securities into instruments.csv. A row is the same instrument if its ISIN, currency and market are.</summary>
internal sealed class InstrumentImport
{
    private static readonly string[] NewColumns =
        ["id", "umtf", "description", "isin", "currency", "mic", "tick_name", "reference_price", "adt", "type", "collar", "passive_collar"];

    private readonly ImportReport _report;
    private readonly Sheet _sheet;
    private readonly Sheet _ticks;
    private readonly TickChooser _tables;
    private readonly Instrument[] _present;
    private readonly string? _chosenTable;
    private readonly HashSet<string> _knownMarkets;
    private readonly Dictionary<(string, string, string), int> _rowOfListing = [];
    private readonly Dictionary<string, int> _rowOfSymbol = [];
    private readonly Dictionary<string, int> _rowOfRic = [];
    private readonly GivenIds _ids;

    private InstrumentImport(ImportOptions options, ImportReport report, Faults faults)
    {
        _report = report;
        _sheet = new Sheet(options.Folder, InstrumentRow.Layout, NewColumns, faults);
        _ticks = new Sheet(options.Folder, TickRows.Layout, ["table_id", .. TickRows.Layout.Required], faults);
        (_present, var own) = VenueFolder.InstrumentsOf(_sheet.Read, _ticks.Read);
        faults.ThrowIfAny();

        _tables = new TickChooser(_ticks, own, report);
        _chosenTable = options.TickTable is not { } name ? null
            : _tables.Find(name)?.Name ?? throw CommandException.BadInput($"--tick-table: '{Printable.Short(name)}' is neither built in nor in {TickRows.Layout.File}");
        var calendar = CsvFile.ReadIfPresent(options.Folder, CalendarRow.Layout, new Faults());
        _knownMarkets = [.. BuiltInCalendar.Entries.Select(entry => entry.Mic), .. calendar.Rows.Select(row => row["mic"].ToUpperInvariant())];
        _ids = new GivenIds(options.Venue ?? new InstrumentRegister(), _present);
        foreach (var (row, instrument) in _present.Index())
        {
            _rowOfListing[(instrument.Isin, instrument.Currency, instrument.Mic)] = _rowOfSymbol[instrument.Umtf] = row;
            if (!_ids.IsRight(instrument))
            {
                _sheet.Set(row, "id", _ids.Give(instrument.Umtf, instrument.ListingKey));
                report.Renumbered.Add(instrument.Umtf);
            }
            if (instrument.Ric is { } ric)
                _rowOfRic[ric] = row;
            if (instrument.VenueRic is { } ours)
                _rowOfRic[ours] = int.MaxValue;
        }
    }

    /// <returns>ticks.csv, then instruments.csv, which depends on it.</returns>
    public static Sheet[] Run(IEnumerable<Security> securities, ImportOptions options, ImportReport report, Faults faults)
    {
        var waiting = SecurityChecks.Sift(securities, report);
        var import = new InstrumentImport(options, report, faults);

        // A symbol or RIC may be freed by a later row, so those that have to wait are tried again.
        for (bool moved = true; moved;)
            moved = waiting.RemoveAll(each => import.TryTake(each, needsRic: true)) > 0 || waiting.RemoveAll(each => import.TryTake(each, needsRic: false)) > 0;
        report.Skipped.AddRange(waiting.Select(security => new SkippedRow(security.Line, security.Symbol, import.Clash(security))));

        VenueFolder.InstrumentsOf(import._sheet.Reread(faults), import._ticks.Reread(faults));
        return [import._ticks, import._sheet];
    }

    private static (string, string, string) ListingOf(Security security) => (security.Isin, security.Currency, security.Mic);

    private string Clash(Security security)
    {
        if (_ids.OtherHolderOf(security.Symbol, ListingOf(security)) is { } admitted)
            return $"an operator admitted instrument {admitted.Id} with this symbol, with ISIN {admitted.Isin} on {admitted.Mic}";
        string Cell(string column) => _sheet[_rowOfSymbol[security.Symbol], column];
        return $"instrument {Cell("id")} has this symbol, with ISIN {Cell("isin")} in {Cell("currency")} on {Cell("mic")}; "
            + "if it is the same security, change that row to match";
    }

    private bool TryTake(Security security, bool needsRic)
    {
        int row = _rowOfListing.GetValueOrDefault(ListingOf(security), -1);
        bool ricIsFree = _rowOfRic.GetValueOrDefault(security.Ric, row) == row;
        if (_rowOfSymbol.GetValueOrDefault(security.Symbol, row) != row || (needsRic && !ricIsFree))
            return false;
        if (_ids.OtherHolderOf(security.Symbol, ListingOf(security)) is not null)
            return false;

        var before = _present.ElementAtOrDefault(row);
        if (before is null)
            row = Add(security);
        Rename(row, "umtf", security.Symbol, _rowOfSymbol);
        if (!ricIsFree)
            security.Defaults.Add("another instrument has the RIC, so it is left out");
        else if (security.Ric.Length > 0)
            Rename(row, "ric", security.Ric, _rowOfRic);
        Describe(row, security, before);

        _report.Took(security.Symbol, _sheet.OutcomeOf(row));
        security.Defaults.ForEach(cause => _report.Default(security.Symbol, cause));
        return true;
    }

    private int Add(Security security)
    {
        int row = _sheet.AddRow();
        _sheet.Set(row, "id", _ids.Give(security.Symbol, ListingOf(security)));
        _sheet.Set(row, "isin", security.Isin);
        _sheet.Set(row, "currency", security.Currency);
        _sheet.Set(row, "mic", security.Mic);
        return row;
    }

    private void Rename(int row, string column, string name, Dictionary<string, int> owners)
    {
        owners.Remove(_sheet[row, column]);
        owners[name] = row;
        _sheet.Set(row, column, name);
    }

    // Neither a blank nor a default replaces what a row has.
    private void Describe(int row, Security security, Instrument? before)
    {
        if (security.Description.Length == 0 && before is null)
            security.Defaults.Add("there is no usable name, so the symbol stands for it");
        _sheet.Set(row, "description", security.Description.Length > 0 ? security.Description : before?.Description ?? security.Symbol);
        if (TypeOf(security, before) is var type && type != before?.Type)
            _sheet.Set(row, "type", InstrumentRow.Types.WordFor<InstrumentType>(type));
        _sheet.Set(row, "tick_name", _tables.Choose(security) ?? DefaultTable(security, before));
        _sheet.Set(row, "reference_price", security.ReferencePrice);
        _sheet.Set(row, "adt", security.Adt);

        if (security.ReferencePrice is null && before?.ReferencePrice is null)
            security.Defaults.Add("there is no reference price, so it takes no orders until the primary feed or an operator gives one");
        if (!_knownMarkets.Contains(security.Mic))
            security.Defaults.Add($"the market {security.Mic} has no calendar, so it trades from 09:00 to 17:30 on every weekday");
    }

    private static InstrumentType TypeOf(Security security, Instrument? before)
    {
        string given = security.Class.ToUpperInvariant();
        if (given is "EQTY" or "CS" or "DR" or "ETF")
            return given == "ETF" ? InstrumentType.Etf : InstrumentType.Share;
        var type = before?.Type ?? (given is "ETC" or "ETN" or "ETP" ? InstrumentType.Etf : InstrumentType.Share);
        security.Defaults.Add($"the class '{Printable.Short(security.Class)}' is neither a share nor an ETF, so the type is {InstrumentRow.Types.WordFor<InstrumentType>(type)}");
        return type;
    }

    private string? DefaultTable(Security security, Instrument? before)
    {
        string? table = _chosenTable ?? (before is null ? TickChooser.Likely(security.TickName) ?? TickChooser.DefaultTable : null);
        string fault = security.Ladder.Length > 0 ? "has a ladder that the venue cannot use" : "is unknown";
        security.Defaults.Add($"the tick table '{Printable.Short(security.TickName)}' {fault}, so tick_name is {table ?? before!.Ticks.Name}");
        return table;
    }
}
