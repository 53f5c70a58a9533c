namespace Exchange.Node.VenueFiles.Import;

internal enum Outcome
{
    Added,
    Updated,
    Unchanged,
}

/// <param name="Name">The symbol or currency.</param>
internal sealed record SkippedRow(int Line, string Name, string Cause);

/// <param name="Names">The symbols or currencies that it concerns.</param>
internal sealed record DefaultTaken(string Cause, List<string> Names);

/// <summary>What an import took, defaulted and skipped, by symbol or currency.</summary>
/// <param name="Kind">The kind of file, for scripts.</param>
internal sealed record ImportReport(string Kind)
{
    private readonly OrderedDictionary<string, DefaultTaken> _defaults = [];

    /// <summary>The day of the rates taken.</summary>
    public DateOnly? Date { get; set; }

    public List<string> Added { get; } = [];

    public List<string> Updated { get; } = [];

    public List<string> Unchanged { get; } = [];

    /// <summary>The rows whose ids did not agree with the venue's journal.</summary>
    public List<string> Renumbered { get; } = [];

    public List<string> TickTablesAdded { get; } = [];

    public IEnumerable<DefaultTaken> Defaulted => _defaults.Values;

    public List<SkippedRow> Skipped { get; } = [];

    public List<string> Written { get; } = [];

    /// <summary>What stands between the folder and a clean <c>exchange check</c>.</summary>
    public List<string> Missing { get; } = [];

    public int Taken => Added.Count + Updated.Count + Unchanged.Count;

    public void Took(string name, Outcome outcome) => (outcome switch { Outcome.Added => Added, Outcome.Updated => Updated, _ => Unchanged }).Add(name);

    public void Default(string name, string cause)
    {
        _defaults.TryAdd(cause, new DefaultTaken(cause, []));
        _defaults[cause].Names.Add(name);
    }
}
