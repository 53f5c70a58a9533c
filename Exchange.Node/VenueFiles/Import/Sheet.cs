using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;

namespace Exchange.Node.VenueFiles.Import;

/// <summary>A venue file being edited in memory. It keeps its titles, delimiter, decimal mark, and every cell that is not set.</summary>
internal sealed class Sheet
{
    private readonly Layout _layout;
    private readonly CsvForm _form;
    private readonly List<string> _headings;
    private readonly List<string> _columns;
    private readonly List<List<string>> _rows;
    private readonly HashSet<int> _changed = [];

    /// <param name="columns">The header of a file that is not there yet.</param>
    /// <exception cref="CommandException">The file is there and cannot be read in full, so writing it again would lose something.</exception>
    public Sheet(string folder, Layout layout, string[] columns, Faults faults)
    {
        (_layout, FilePath) = (layout, Path.Combine(folder, layout.File));
        Original = TextOnDisk();
        Read = CsvFile.Parse(string.IsNullOrWhiteSpace(Original) ? string.Join(',', columns) : Original, layout, faults);
        _form = Read is { IsWhole: true, Form: { } form } ? form : throw faults.ToException();
        _headings = [.. _form.Headings];
        _columns = [.. _headings.Select(Layout.ColumnOf)];
        _rows = [.. _form.Cells.Select(cells => cells.ToList())];
    }

    public string FilePath { get; }

    /// <summary>The text before any edit, or null if there was no file.</summary>
    public string? Original { get; }

    /// <summary>The rows before any edit.</summary>
    public CsvFile Read { get; }

    public bool IsChanged => _changed.Count > 0;

    public string this[int row, string column] => Formulas.Unguard(_rows[row].ElementAtOrDefault(_columns.IndexOf(column)) ?? "");

    public string? TextOnDisk() => Path.Exists(FilePath) ? TextFile.Read(FilePath) : null;

    public Outcome OutcomeOf(int row) => row >= Read.Rows.Count ? Outcome.Added : _changed.Contains(row) ? Outcome.Updated : Outcome.Unchanged;

    public int AddRow()
    {
        _rows.Add([]);
        return _rows.Count - 1;
    }

    /// <summary>Null leaves the cell as it is.</summary>
    public void Set(int row, string column, string? text)
    {
        if (text is null || text == this[row, column])
            return;
        if (!_columns.Contains(column))
        {
            _columns.Add(column);
            _headings.Add(column);
        }
        Padded(_rows[row])[_columns.IndexOf(column)] = Formulas.Guard(text);
        _changed.Add(row);
    }

    public void Set(int row, string column, decimal? number)
    {
        string? present = NumberText.ToPlain(this[row, column], _form.Mark, decimals: 3, out _);
        if (number is not { } value || (decimal.TryParse(present, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out decimal old) && old == value))
            return;

        // A number with exactly three decimals could be read as one with a thousands separator.
        string text = value.ToString("0.########", CultureInfo.InvariantCulture);
        text += text is [.., '.', _, _, _] ? "0" : "";
        Set(row, column, _form.Mark == DecimalMark.Comma ? text.Replace('.', ',') : text);
    }

    /// <summary>The edited file as the venue would read it.</summary>
    public CsvFile Reread(Faults faults) => CsvFile.Parse(ToText(), _layout, faults);

    public string ToText()
    {
        using var text = new StringWriter();
        text.Write(_form.Titles);
        using var csv = new CsvWriter(text, new CsvConfiguration(CultureInfo.InvariantCulture) { NewLine = "\n", Delimiter = _form.Delimiter.ToString() });
        foreach (var cells in _rows.Prepend(_headings))
        {
            foreach (string cell in Padded(cells))
                csv.WriteField(cell);
            csv.NextRecord();
        }
        csv.Flush();
        return text.ToString();
    }

    private List<string> Padded(List<string> cells)
    {
        cells.AddRange(Enumerable.Repeat("", _columns.Count - cells.Count));
        return cells;
    }
}
