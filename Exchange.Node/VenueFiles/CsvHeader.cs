namespace Exchange.Node.VenueFiles;

/// <summary>Where a file's header is, and the delimiter that it uses.</summary>
/// <param name="Line">The physical line, from 1.</param>
/// <param name="Offset">Where that line starts in the text.</param>
internal sealed record CsvHeader(int Line, int Offset, char Delimiter)
{
    private const int LinesSearched = 20;
    private const string Delimiters = ",;\t|";

    /// <summary>The header is the first line that names two known columns. Null after a fault.</summary>
    public static CsvHeader? Find(string text, Layout layout, Faults faults)
    {
        string[] lines = [.. text.Split('\n', LinesSearched + 1).Take(LinesSearched)];
        string delimiters = lines[0].TrimStart('"') is ['s' or 'S', 'e' or 'E', 'p' or 'P', '=', var named, ..] && IsDelimiter(named)
            ? named + Delimiters
            : Delimiters;
        var (index, delimiter, known) = lines
            .SelectMany((line, index) => delimiters.Select(delimiter => (Index: index, Delimiter: delimiter, Known: KnownColumns(line, delimiter, layout))))
            .OrderByDescending(guess => Math.Min(guess.Known, 2)).ThenBy(guess => guess.Index).ThenByDescending(guess => guess.Known)
            .First();
        if (known < 2)
        {
            string cause = string.IsNullOrWhiteSpace(text) ? "the file is empty" : $"there is no header in the first {LinesSearched} lines";
            faults.Add(new Place(layout.File, 1), $"{cause}; it needs a line that names the columns {string.Join(", ", layout.Required)}");
            return null;
        }

        // A title is skipped. A row that sorting moved above the header must not be lost with it.
        int cellsOfRow = Math.Max(layout.Required.Length, layout.IsPublished ? Math.Max(2, Cells(lines[index], delimiter).Count() / 2) : 0);
        for (int above = 0; above < index; above++)
        {
            if (!lines[above].StartsWith('#') && Cells(lines[above], delimiter).Count(cell => IsData(cell, layout)) >= cellsOfRow)
                faults.Add(new Place(layout.File, above + 1), $"this row is above the header on line {index + 1}; move it down, or start a title with #");
        }
        return new CsvHeader(index + 1, lines.Take(index).Sum(line => line.Length + 1), delimiter);
    }

    private static bool IsDelimiter(char c) => c is not (' ' or '"') && !char.IsLetterOrDigit(c);

    // Publishers put settings such as created=2018-06-16 above the header.
    private static bool IsData(string cell, Layout layout) => cell.Length > 0 && !(layout.IsPublished && cell.Contains('=', StringComparison.Ordinal));

    private static int KnownColumns(string line, char delimiter, Layout layout)
    {
        string[] columns = [.. Cells(line, delimiter).Select(Layout.ColumnOf)];
        return line.StartsWith("# ", StringComparison.Ordinal) || layout.Signature?.Invoke(columns) == false ? 0 : columns.Count(layout.Knows);
    }

    private static IEnumerable<string> Cells(string line, char delimiter) => line.Split(delimiter).Select(cell => cell.Trim().Trim('"'));
}
