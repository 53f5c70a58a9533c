using System.Globalization;
using System.Text.RegularExpressions;
using CsvHelper;
using CsvHelper.Configuration;

namespace Exchange.Node.BackOffice.Reports;

/// <summary>The rows of one report, in UTF-8 with a header. Its folder owns the stream.</summary>
internal sealed partial class Sheet
{
    private readonly CsvWriter _csv;
    private readonly int _width;
    private readonly Action<Action> _guard;

    /// <param name="guard">Runs each write, to put a failure into words.</param>
    public Sheet(Stream stream, string[] columns, bool isTabbed, Action<Action> guard)
    {
        var layout = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            NewLine = "\n",
            Delimiter = isTabbed ? "\t" : ",",
            Mode = isTabbed ? CsvMode.NoEscape : CsvMode.RFC4180,
        };
        (_csv, _width, _guard) = (new CsvWriter(new StreamWriter(stream, bufferSize: 64 * 1024), layout), columns.Length, guard);
        Write([.. columns]);
    }

    public long Rows { get; private set; }

    public void Add(params object?[] cells)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(cells.Length, _width);
        Write(cells);
        Rows++;
    }

    public void Flush() => _csv.Flush();

    // CsvHelper's own guard would also make text of a negative number, and looks only at a cell's first character.
    private static string TextOf(object? cell) => cell switch
    {
        null => "",
        string text => text.AsSpan().ContainsAny("=+-@") ? Formula().Replace(text, "'") : text,
        bool flag => flag ? "true" : "false",
        decimal number => number.ToString("0.############", CultureInfo.InvariantCulture),
        DateOnly date => date.ToString("O", CultureInfo.InvariantCulture),
        _ => Convert.ToString(cell, CultureInfo.InvariantCulture)!,
    };

    // A spreadsheet may split a line at a comma or a semicolon whatever the file meant, so a cell can begin after either.
    [GeneratedRegex("""(?<=^|[,;\t\r\n])(?=[\s"]*[=+\-@])""")]
    private static partial Regex Formula();

    private void Write(object?[] cells) => _guard(() =>
    {
        foreach (object? cell in cells)
            _csv.WriteField(TextOf(cell));
        _csv.NextRecord();
    });
}
