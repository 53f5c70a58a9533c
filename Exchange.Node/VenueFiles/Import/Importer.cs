using Exchange.Actors.Supervisors;

namespace Exchange.Node.VenueFiles.Import;

/// <param name="Date">The day whose rates to take; without it, the newest.</param>
/// <param name="TickTable">For securities whose own table is unknown.</param>
/// <param name="Venue">The instruments in the venue's journal, if the import was told where that is.</param>
internal sealed record ImportOptions(
    string File, string Folder, DateOnly? Date = null, string? TickTable = null, InstrumentRegister? Venue = null);

/// <summary>Brings a publisher's file into a venue folder. The kind of file is known by its header.</summary>
internal static class Importer
{
    private static readonly Source[] Sources =
    [
        new("cboe-symbols", CboeFile.Layout, CboeFile.Read),
        new("xetra-instruments", XetraFile.Layout, XetraFile.Read),
        new("ecb-rates", RateImport.Layout, null),
    ];

    public static string Title(string kind) => Sources.Single(source => source.Kind == kind).Layout.File;

    /// <exception cref="CommandException">Nothing has been changed.</exception>
    public static ImportReport Run(ImportOptions options, Action<string> warn)
    {
        if (options.Folder.Length == 0 || File.Exists(options.Folder))
            throw CommandException.BadInput($"'{options.Folder}' is not a folder; give the one that holds the venue files");
        var reading = new Faults(warn);
        string text = TextFile.Read(options.File, new Place(options.File), reading) ?? throw reading.ToException();
        if (!TextFile.HasShortLines(text, options.File, reading))
            throw reading.ToException();
        var source = Recognise(text, options);

        // Warnings about the venue's own files are left to `exchange check`.
        var faults = new Faults();
        var file = CsvFile.Parse(text, source.Layout with { File = options.File }, faults);
        faults.ThrowIfAny();
        if (file.Rows.Count == 0)
            throw CommandException.BadInput($"{options.File}: there are no rows below the header");

        var report = new ImportReport(source.Kind);
        var sheets = source.Read is { } read ? InstrumentImport.Run(file.Rows.Select(read), options, report, faults) : RateImport.Run(file, options, report, faults);
        report.Skipped.Sort((a, b) => a.Line != b.Line ? a.Line - b.Line : string.CompareOrdinal(a.Name, b.Name));
        if (report.Taken == 0)
            report.Skipped.ForEach(row => faults.Add(new Place(options.File, row.Line), $"{Printable.Short(row.Name)} cannot be taken: {row.Cause}"));
        faults.ThrowIfAny();

        Sheet[] changed = [.. sheets.Where(sheet => sheet.IsChanged)];
        SheetWriter.Save(options.Folder, changed);
        report.Written.AddRange(changed.Select(sheet => Path.GetFileName(sheet.FilePath)));
        report.Missing.AddRange(StillMissing(options.Folder));
        return report;
    }

    private static Source Recognise(string text, ImportOptions options)
    {
        var source = Array.Find(Sources, source => CsvHeader.Find(text, source.Layout, new Faults()) is not null) ?? throw CommandException.BadInput(
            string.IsNullOrWhiteSpace(text) ? $"{options.File}: the file is empty"
            : $"{options.File}: no header near the top is that of a Cboe Europe symbol file (with bats_name and isin), "
                + "Xetra's instrument list (Mnemonic and ISIN) or the ECB's rates (Date and currencies such as USD)");
        string? misplaced = source.Read is null ? (options.TickTable is null ? null : "--tick-table") : (options.Date is null ? null : "--date");
        return misplaced is null ? source : throw CommandException.BadInput($"{misplaced} does not apply to {source.Layout.File}");
    }

    private static IEnumerable<string> StillMissing(string folder)
    {
        var faults = new Faults();
        var venue = VenueFolder.Read(folder, faults);
        string[] unpriced =
        [
            .. venue.Instruments.Select(instrument => instrument.Currency).Distinct().Where(currency => CurrencyRate.Find(venue.Rates, currency) is null)
                .Select(currency => currency == "GBX" ? "GBP" : currency).Distinct().Order(StringComparer.Ordinal),
        ];
        if (unpriced.Length > 0)
            yield return $"{RateRow.Layout.File} needs a rate for {string.Join(", ", unpriced)}: import the ECB's rates, or add the rows";

        // The check repeats for each instrument a warning that the import has given once, so those are left out.
        foreach (var (place, cause) in faults.All.Where(fault => !fault.Cause.Contains(" needs a rate for ", StringComparison.Ordinal)))
        {
            yield return Path.Exists(Path.Combine(folder, place.Source)) ? $"{place}: {cause}"
                : place.Source == InstrumentRow.Layout.File ? $"there is no {place.Source}: import a list of instruments"
                : $"there is no {place.Source}: write one, or copy it from a folder made by 'exchange init'";
        }
    }

    /// <param name="Read">Null for rates.</param>
    private sealed record Source(string Kind, Layout Layout, Func<CsvRow, Security>? Read);
}
