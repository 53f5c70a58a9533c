using Exchange.Actors.Matching;

namespace Exchange.Node.VenueFiles;

/// <summary>Reads a venue's files, and checks what only shows between rows or between files.</summary>
internal static class VenueFolder
{
    /// <param name="warn">Is told of what is accepted but may be a slip, such as an unknown column.</param>
    /// <param name="ccps">The central counterparties that draw no warning; without a list, all.</param>
    /// <exception cref="CommandException">Lists every fault, one a line.</exception>
    public static VenueDefinition Load(string folder, Action<string>? warn = null, string[]? ccps = null)
    {
        if (!Directory.Exists(folder))
        {
            throw CommandException.BadInput(File.Exists(folder)
                ? $"{folder}: this is a file; give the folder that holds the venue files"
                : $"{folder}: there is no such folder; 'exchange init' writes a starter venue");
        }

        var faults = new Faults(warn);
        var venue = Read(folder, faults, ccps);
        return faults.Count == 0 ? venue : throw faults.ToException();
    }

    /// <summary>As much of the venue as is without fault.</summary>
    public static VenueDefinition Read(string folder, Faults faults, string[]? ccps = null)
    {
        var instruments = CsvFile.Read(folder, InstrumentRow.Layout, faults);
        var members = CsvFile.Read(folder, MemberRow.Layout, faults);
        var sessions = CsvFile.Read(folder, SessionRow.Layout, faults);
        var rates = CsvFile.ReadIfPresent(folder, RateRow.Layout, faults);
        var calendar = CsvFile.ReadIfPresent(folder, CalendarRow.Layout, faults);
        var tokens = CsvFile.ReadIfPresent(folder, TokenRow.Layout, faults);
        var ticks = CsvFile.ReadIfPresent(folder, TickRows.Layout, faults);
        var (listed, tables) = InstrumentsOf(instruments, ticks);

        var venue = new VenueDefinition(
            listed,
            Parse(members, MemberRow.Parse),
            Parse(sessions, SessionRow.Parse),
            RatesOf(rates))
        {
            Calendar = Parse(calendar, CalendarRow.Parse),
            Tokens = Parse(tokens, TokenRow.Parse),
            OwnTicks = tables,
            Versions = new VenueVersions(VersionsOf(calendar), VersionsOf(instruments, ticks, rates), VersionsOf(members, sessions)),
        };

        CheckUnique(members, StringComparer.OrdinalIgnoreCase, "member");
        CheckUnique(sessions, StringComparer.OrdinalIgnoreCase, "session");
        CheckUnique(tokens, StringComparer.OrdinalIgnoreCase, "name");
        CheckUnique(tokens, StringComparer.Ordinal, "token");
        CheckCalendar(calendar, instruments, faults);
        WarnOfSlips(members, ccps);
        WarnIfEmpty(instruments, InstrumentRow.Layout, faults);
        WarnIfEmpty(members, MemberRow.Layout, faults);
        WarnIfEmpty(sessions, SessionRow.Layout, faults);

        // What a broken file lacks is not known, so nothing is said to be missing from it.
        if (members.IsWhole)
            CheckMembers(sessions, members);
        if (instruments.IsWhole)
            CheckLists(members, instruments, faults);
        if (rates.IsWhole)
            CheckRates(instruments, rates);
        return venue;
    }

    public static (Instrument[] Instruments, TickTable[] OwnTicks) InstrumentsOf(CsvFile instruments, CsvFile ticks)
    {
        // If ticks.csv is broken, any table name might be in it. The placeholder table goes no further, since the load fails.
        var own = TickRows.Parse(ticks.Rows);
        TickTable? FindTable(string name) => TickTables.Find(name) ?? own.GetValueOrDefault(name) ?? (ticks.IsWhole ? null : TickTables.All[0]);

        var listed = Parse(instruments, row => InstrumentRow.Parse(row, FindTable));
        CheckUnique(instruments, StringComparer.Ordinal, "id");
        CheckUnique(instruments, StringComparer.Ordinal, "umtf");
        CheckUnique(instruments, StringComparer.Ordinal, "ric", "venue_ric");
        CheckListings(instruments);
        return (listed, [.. own.Values]);
    }

    public static CurrencyRate[] RatesOf(CsvFile rates)
    {
        var listed = Parse(rates, RateRow.Parse);
        CheckUnique(rates, StringComparer.Ordinal, "currency");
        return listed;
    }

    private static FileVersion[] VersionsOf(params CsvFile[] files) => [.. files.Select(file => file.Version).OfType<FileVersion>()];

    private static T[] Parse<T>(CsvFile file, Func<CsvRow, T?> parse) where T : class => [.. file.Rows.Select(parse).OfType<T>()];

    /// <summary>No value may come twice in these columns taken together.</summary>
    private static void CheckUnique(CsvFile file, StringComparer comparer, params string[] columns)
    {
        var seen = new Dictionary<string, Place>(comparer);
        foreach (var row in file.Rows)
        {
            foreach (string column in columns)
            {
                if (row.Understood(column) is { } value && !seen.TryAdd(value, row.Place with { Column = column }))
                    row.Refuse(column, $"is already the {seen[value].Column} on line {seen[value].Line}");
            }
        }
    }

    // An ISIN comes once for each listing and currency.
    private static void CheckListings(CsvFile instruments)
    {
        var lines = new Dictionary<(string, string, string), int>();
        foreach (var row in instruments.Rows)
        {
            if ((row.Understood("isin"), row.Understood("currency"), row.Understood("mic")) is ({ } isin, { } currency, { } mic)
                && !lines.TryAdd((isin, currency, mic), row.Place.Line))
                row.Refuse("isin", $"is already listed in {currency} on {mic} on line {lines[(isin, currency, mic)]}");
        }
    }

    private static void CheckCalendar(CsvFile calendar, CsvFile instruments, Faults faults)
    {
        var lines = new Dictionary<(string?, string?, string?), int>();
        var listed = instruments.Rows.Select(row => row.Understood("mic")).ToHashSet();
        foreach (var row in calendar.Rows.Where(row => row.IsSound))
        {
            var day = (Mic: row.Understood("mic"), row.Understood("date"), row.Understood("type"));
            if (!lines.TryAdd(day, row.Place.Line))
                row.Refuse("mic", $"already has hours for this date and type on line {lines[day]}");
            else if (instruments.IsWhole && listed.Add(day.Mic))
                faults.Warn(row.Place with { Column = "mic" }, $"no instrument in {InstrumentRow.Layout.File} is listed on {day.Mic}");
        }
    }

    private static void WarnIfEmpty(CsvFile file, Layout layout, Faults faults)
    {
        if (file is { IsWhole: true, Rows.Count: 0 })
            faults.Warn(new Place(layout.File), "there are no rows below the header, so the file may have been cut short");
    }

    // One firm may hold two memberships, and the venue may have a new CCP, so these are warnings.
    private static void WarnOfSlips(CsvFile members, string[]? ccps)
    {
        var lines = new Dictionary<string, int>();
        foreach (var row in members.Rows.Where(row => row.IsSound))
        {
            if (row.Understood("lei") is { } lei && !lines.TryAdd(lei, row.Place.Line))
                row.Warn("lei", $"is also the LEI of the member on line {lines[lei]}");
            if (ccps is not null && row["ccp"].Length > 0 && MemberRow.UnknownCcp(row["ccp"], ccps) is { } cause)
                row.Warn("ccp", cause);
        }
    }

    private static void CheckMembers(CsvFile sessions, CsvFile members)
    {
        var codes = members.Rows.Select(row => row["member"]).ToHashSet();
        foreach (var row in sessions.Rows.Where(row => row.Understood("member") is { } code && !codes.Contains(code)))
            row.Refuse("member", $"is not a member in {MemberRow.Layout.File}");
    }

    // An operator may have admitted the instrument, so these are warnings. Otherwise a slip would cost a member its clearing or its status unseen.
    private static void CheckLists(CsvFile members, CsvFile instruments, Faults faults)
    {
        foreach (var (column, known, noun) in new[] { ("markets", "mic", "market"), ("lp", "umtf", "symbol") })
        {
            var listed = instruments.Rows.Select(row => row[known]).ToHashSet(known == "mic" ? StringComparer.OrdinalIgnoreCase : StringComparer.Ordinal);
            foreach (var row in members.Rows.Where(row => row.IsSound))
            {
                string unknown = string.Join(" or ", MemberRow.List(row.Understood(column)).Where(name => !listed.Contains(name)));
                if (unknown.Length > 0)
                    faults.Warn(row.Place with { Column = column }, $"no instrument in {InstrumentRow.Layout.File} has the {noun} {Printable.Short(unknown)}");
            }
        }
    }

    // A currency whose rate is at fault counts as listed: that fault has been reported.
    private static void CheckRates(CsvFile instruments, CsvFile rates)
    {
        var listed = rates.Rows.Select(row => row.Understood("currency")).Append("EUR").ToHashSet();
        foreach (var row in instruments.Rows)
        {
            if (row.Understood("currency") is { } currency && (currency == "GBX" ? "GBP" : currency) is var needed && !listed.Contains(needed))
                row.Refuse("currency", $"needs a rate for {needed} in {RateRow.Layout.File}");
        }
    }
}
