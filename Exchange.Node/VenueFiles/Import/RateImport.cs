namespace Exchange.Node.VenueFiles.Import;

/// <summary>Takes one day of the European Central Bank's reference rates, from its daily or its history file, into fx.csv.</summary>
internal static class RateImport
{
    private const int FirstYear = 1999;

    /// <summary>From Thursday to Easter Monday is the longest that the ECB goes without publishing.</summary>
    private const int LongestGapInDays = 4;

    public static readonly Layout Layout = new("the ECB's euro reference rates", Required: ["date"], Optional: [])
    {
        Signature = columns => columns.Contains("date") && columns.Intersect(["usd", "gbp", "chf", "sek", "nok", "dkk", "jpy"]).Any(),
        Pattern = IsCurrency,
    };

    public static Sheet[] Run(CsvFile file, ImportOptions options, ImportReport report, Faults faults)
    {
        var sheet = new Sheet(options.Folder, RateRow.Layout, RateRow.Layout.Columns, faults);
        var present = VenueFolder.RatesOf(sheet.Read);
        var (day, row) = ChooseDay(file, options, faults);
        report.Date = day;

        var taken = new HashSet<string>();
        foreach (string column in file.Form!.Headings.Select(Layout.ColumnOf).Where(IsCurrency))
        {
            string currency = column.ToUpperInvariant();
            if (RateOf(row, column, day, report) is not { } rate)
                continue;
            int index = Array.FindIndex(present, each => each.Currency == currency);
            if (index < 0)
                sheet.Set(index = sheet.AddRow(), "currency", currency);
            sheet.Set(index, "per_euro", rate);
            report.Took(currency, sheet.OutcomeOf(index));
            taken.Add(currency);
            if (options.Date is { } asked && asked != day)
                report.Default(currency, $"there are no rates for {asked:O}, so those of {day:O} are taken");
        }
        foreach (var rate in present.Where(rate => !taken.Contains(rate.Currency)))
            report.Default(rate.Currency, $"there is no rate for {day:O}, so the one in {RateRow.Layout.File} stays");

        faults.ThrowIfAny();
        VenueFolder.RatesOf(sheet.Reread(faults));
        return [sheet];
    }

    private static bool IsCurrency(string column) => column.Length == 3 && column.All(char.IsAsciiLetter) && column is not ("eur" or "gbx");

    private static (DateOnly Day, CsvRow Row) ChooseDay(CsvFile file, ImportOptions options, Faults faults)
    {
        var days = new SortedDictionary<DateOnly, CsvRow>();
        bool? dayFirst = Dates.IsDayFirst(file.Rows.Select(row => row["date"]));
        foreach (var row in file.Rows)
        {
            row.Require(Layout.Required);
            if (row.Date("date", FirstYear, dayFirst) is { } date && !days.TryAdd(date, row))
                row.Refuse("date", $"is already on line {days[date].Place.Line}");
        }
        faults.ThrowIfAny();

        var (day, chosen) = days.LastOrDefault(each => each.Key <= (options.Date ?? DateOnly.MaxValue));
        return chosen is not null && (options.Date ?? day).DayNumber - day.DayNumber <= LongestGapInDays
            ? (day, chosen)
            : throw CommandException.BadInput($"{options.File}: there are no rates for {options.Date:O} or the {LongestGapInDays} days before; "
                + (chosen is null ? $"the first are for {days.Keys.First():O}" : $"the last before it are for {day:O}"));
    }

    private static decimal? RateOf(CsvRow row, string column, DateOnly day, ImportReport report)
    {
        decimal? rate = row[column].ToUpperInvariant() is "N/A" or "#N/A" ? null : row.Amount(column);
        if (rate is not null && FxRate.TryParse(FormattableString.Invariant($"{rate:0.############}"), out _))
            return rate;
        report.Skipped.Add(new SkippedRow(row.Place.Line, column.ToUpperInvariant(), rate is null
            ? $"there is no rate for {day:O}" : "the rate is not above 0 and up to 1000000, with at most six decimals"));
        return null;
    }
}
