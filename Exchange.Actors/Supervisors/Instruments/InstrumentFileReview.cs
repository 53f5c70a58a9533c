using Exchange.Actors.Intake;

namespace Exchange.Actors.Supervisors;

/// <summary>
/// Holds instruments.csv against the register. Orders, trades and halts know their instrument by its id alone,
/// so an id has to stay with its security.
/// </summary>
internal sealed class InstrumentFileReview
{
    private const string File = "instruments.csv";

    private readonly InstrumentRegister _register;
    private readonly FileInstruments _files;
    private readonly List<string> _leftOut = [];

    public InstrumentFileReview(InstrumentRegister register, FileInstruments files)
    {
        (_register, _files) = (register, files);
        var rows = RowsToTake();
        var filedIds = rows.Select(row => row.Id).ToHashSet();
        Merged =
        [
            .. rows.Select(row => register.Find(row.Id) is { } entry
                ? entry.Merge(entry.Filed, row, files.TicksFrom) with { Filed = row, IsRetired = false, IsUnfiled = false }
                : new InstrumentRecorded(row, row)),
            .. register.All.Where(entry => !filedIds.Contains(entry.Current.Id))
                .Select(entry => entry with { IsRetired = !entry.IsUnfiled }),
        ];
    }

    /// <summary>The register's entries as they are once the file has been taken in.</summary>
    public InstrumentRecorded[] Merged { get; }

    private IEnumerable<InstrumentRecorded> Filed => _register.Admitted.Where(entry => !entry.IsUnfiled);

    public FileReview Findings()
    {
        Instrument[] listed = [.. Merged.Where(entry => !entry.IsRetired).Select(entry => entry.Current)];
        var listedIds = listed.Select(instrument => instrument.Id).ToHashSet();
        string[] retired = [.. Filed.Where(entry => !listedIds.Contains(entry.Current.Id)).Select(entry => entry.Current.Umtf)];
        var filedByListing = Filed.ToLookup(entry => entry.Current.ListingKey);
        return new FileReview
        {
            Faults = InFile([
                .. _files.Instruments.Select(row => Renumbered(row, filedByListing) ?? OtherCurrency(row)),
                .. listed.Select(_register.Misfit),
                InstrumentRegister.Clash(listed),
            ]),
            Doubts =
            [
                .. FileReview.MassRetirement(File, "instruments", retired, Filed.Count()),
                .. InFile(_files.Instruments.Select(Replaced)),
            ],
            LeftOut = InFile(_leftOut),
            IsFirst = !_register.All.Any(),
        };
    }

    private static string[] InFile(IEnumerable<string?> causes) => [.. causes.OfType<string>().Select(cause => $"{File}: {cause}")];

    // The file's author cannot see the ids and names that an operator has given, nor the ids of rows long gone.
    // A new row that takes one of those harms nothing if it is left out.
    private List<Instrument> RowsToTake()
    {
        var rows = _files.Instruments.Where(row => Keeps(IdTaken(row))).ToList();
        var ids = rows.Select(row => row.Id).ToHashSet();
        var admitted = _register.Admitted.Where(entry => entry.IsUnfiled && !ids.Contains(entry.Current.Id))
            .SelectMany(entry => InstrumentRegister.NamesOf(entry.Current), (entry, name) => (Name: name, entry.Current.Id))
            .ToLookup(each => each.Name, each => each.Id);
        string? NameTaken(Instrument row) => admitted.Count == 0 || _register.Find(row.Id) is { IsRetired: false } ? null
            : InstrumentRegister.NamesOf(row).FirstOrDefault(admitted.Contains) is { } name
                ? $"id {row.Id} has {name}, which an operator admitted with id {admitted[name].First()}."
            : null;
        return rows.FindAll(row => Keeps(NameTaken(row)));
    }

    private bool Keeps(string? cause)
    {
        if (cause is not null)
            _leftOut.Add(cause);
        return cause is null;
    }

    private string? IdTaken(Instrument row) => _register.Find(row.Id) switch
    {
        { } entry when entry.MayBe(row) => null,
        { IsUnfiled: true } entry => $"id {row.Id} was given to {entry.Current.Umtf} by an operator; {row.Umtf} needs another.",
        { IsRetired: true } entry => $"id {row.Id} was that of {entry.Current.Umtf}, which is retired; {row.Umtf} needs another.",
        _ => null,
    };

    private string? Renumbered(Instrument row, ILookup<(string, string, string), InstrumentRecorded> filedByListing) =>
        _register.Find(row.Id)?.HasListing(row) != true && filedByListing[row.ListingKey].FirstOrDefault() is { } owner
            ? $"{row.Umtf} has id {row.Id}, but its ISIN {row.Isin} trades under id {owner.Current.Id}."
            : null;

    private string? OtherCurrency(Instrument row) =>
        _register.Find(row.Id) is { IsRetired: false, IsUnfiled: false } entry ? entry.OtherCurrency(row) : null;

    // A merger can change both at once, but so can a row that was typed over another.
    private string? Replaced(Instrument row) =>
        _register.Find(row.Id) is { IsRetired: false, IsUnfiled: false } entry && !entry.MayBe(row)
            ? $"id {row.Id} would change both its symbol and its ISIN, from {entry.Current.Umtf} to {row.Umtf}."
            : null;
}
