namespace Exchange.Node.VenueFiles;

/// <summary>
/// Text by column name, from a file or from anywhere else, with the faults found in it.
/// A column that is absent reads as blank. <see cref="Cells"/> has the readers for each kind of value.
/// </summary>
internal sealed class CsvRow(IEnumerable<KeyValuePair<string, string>> cells, Place place, Faults faults)
{
    private readonly Dictionary<string, string> _cells = new(cells);
    private readonly Dictionary<string, string> _understood = [];
    private readonly HashSet<string> _refused = [];
    private bool _concealed;

    public Place Place => place;

    public DecimalMark DecimalMark { get; init; } = DecimalMark.Point;

    /// <summary>Columns whose absence was reported once for the whole file.</summary>
    public IReadOnlyCollection<string> ReportedMissing { get; init; } = [];

    public bool IsSound => _refused.Count == 0;

    public string this[string column] => Trim(_cells.GetValueOrDefault(column, ""));

    /// <summary>Drops white space, and the zero-width marks that come with pasted text.</summary>
    public static string Trim(string text) => text.Trim().Trim('\u200B', '\uFEFF').Trim();

    /// <summary>A row with the same cells but one, which has yet to be read.</summary>
    public CsvRow With(string column, string text) =>
        new(new Dictionary<string, string>(_cells) { [column] = text }, place, faults) { DecimalMark = DecimalMark };

    /// <summary>From now on, faults quote no cell of this row.</summary>
    public void Conceal() => _concealed = true;

    /// <summary>Faults each of these columns that is blank.</summary>
    public void Require(IEnumerable<string> columns)
    {
        foreach (string column in columns.Where(column => this[column].Length == 0))
            Fault(column, "a value is required");
    }

    public void Fault(string column, string cause)
    {
        _refused.Add(column);
        if (!ReportedMissing.Contains(column))
            faults.Add(place with { Column = column }, cause);
    }

    /// <summary>A fault that starts with the cell's text, such as <c>'FOO' is not a tick table</c>.</summary>
    public void Refuse(string column, string predicate) => Fault(column, Quote(column, predicate));

    public void Warn(string column, string predicate) => faults.Warn(place with { Column = column }, Quote(column, predicate));

    public bool IsRefused(string column) => _refused.Contains(column);

    /// <summary>Notes what a cell came to, so that rows can be compared even when their other cells are at fault.</summary>
    public T Accept<T>(string column, T value) where T : notnull
    {
        _understood[column] = FormattableString.Invariant($"{value}");
        return value;
    }

    /// <summary>The standard form of a cell that was read without fault.</summary>
    public string? Understood(string column) => _understood.GetValueOrDefault(column);

    private string Quote(string column, string predicate) => $"{(_concealed ? "the value" : $"'{Printable.Short(this[column])}'")} {predicate}";
}
