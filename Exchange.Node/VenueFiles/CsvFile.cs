using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;

namespace Exchange.Node.VenueFiles;

/// <summary>A delimited file as it was written, with the columns that mean nothing to us.</summary>
/// <param name="Titles">The lines above the header.</param>
/// <param name="Cells">Those of each of <see cref="CsvFile.Rows"/>.</param>
internal sealed record CsvForm(string Titles, char Delimiter, DecimalMark Mark, string[] Headings, string[][] Cells);

/// <summary>The rows of one delimited file.</summary>
/// <param name="IsWhole">False if a row or a required column could not be read, so that what seems absent may only be unreadable.</param>
internal sealed record CsvFile(IReadOnlyList<CsvRow> Rows, bool IsWhole)
{
    /// <summary>Instruments, members and sessions are numbered in 16 bits.</summary>
    public const int MaxRows = ushort.MaxValue;
    public const int MaxColumns = 256;

    private static readonly CsvFile Unreadable = new([], IsWhole: false);

    /// <summary>What it takes to write the file again. Null if it is absent or unreadable.</summary>
    public CsvForm? Form { get; private init; }

    /// <summary>Null unless it is a venue's file that could be read, or is optional and absent.</summary>
    public FileVersion? Version { get; private init; }

    /// <summary>As <see cref="Read"/>, but a file that is not there has no rows.</summary>
    public static CsvFile ReadIfPresent(string folder, Layout layout, Faults faults) => Path.Exists(Path.Combine(folder, layout.File))
        ? Read(folder, layout, faults)
        : new CsvFile([], IsWhole: true) { Version = FileVersions.OfAbsent(layout.File) };

    public static CsvFile Read(string folder, Layout layout, Faults faults) =>
        TextFile.Read(Path.Combine(folder, layout.File), new Place(layout.File), faults) is { } text
            ? Parse(text, layout, faults) with { Version = FileVersions.Of(Path.Combine(folder, layout.File), text) }
            : Unreadable;

    /// <param name="text">As <see cref="TextFile"/> gives it.</param>
    public static CsvFile Parse(string text, Layout layout, Faults faults)
    {
        int faultsBefore = faults.Count;
        var file = new Place(layout.File);
        if (!TextFile.HasShortLines(text, layout.File, faults) || CsvHeader.Find(text, layout, faults) is not { } header)
            return Unreadable;

        var records = Records(text, header, file).Take(MaxRows + 2).ToList();
        if (records.Count > MaxRows + 1)
        {
            faults.Add(records[^1].Place, $"the file has more than {MaxRows} rows");
            return Unreadable;
        }
        if (ReadColumns(records[0], layout, faults) is not { } columns)
            return Unreadable;

        var sound = records.Skip(1).Where(record => Fits(record, columns, layout, faults)).ToList();
        var known = columns.Index().Where(column => layout.Knows(column.Item)).DistinctBy(column => column.Item).ToArray();
        IEnumerable<KeyValuePair<string, string>> KnownCells(Record record) => known.Where(column => column.Index < record.Cells.Length).Select(column =>
            KeyValuePair.Create(column.Item, layout.HoldsSecrets ? record.Cells[column.Index] : Formulas.Unguard(record.Cells[column.Index])));

        var mark = NumberText.MarkOf(sound.SelectMany(KnownCells).Select(cell => cell.Value), header.Delimiter == ',' ? DecimalMark.Point : DecimalMark.Unknown);
        string[] missing = [.. layout.Required.Except(columns)];
        var rows = sound.Select(record => new CsvRow(KnownCells(record), record.Place, faults) { DecimalMark = mark, ReportedMissing = missing });
        return new CsvFile([.. rows], IsWhole: faults.Count == faultsBefore)
        {
            Form = new CsvForm(text[..header.Offset], header.Delimiter, mark, records[0].Cells, [.. sound.Select(record => record.Cells)]),
        };
    }

    /// <summary>The header and every row below it that is not blank.</summary>
    private static IEnumerable<Record> Records(string text, CsvHeader header, Place file)
    {
        bool badQuotes = false;
        var configuration = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = header.Delimiter.ToString(),
            IgnoreBlankLines = false,
            TrimOptions = TrimOptions.Trim,
            BadDataFound = _ => badQuotes = true,
        };
        using var parser = new CsvParser(new StringReader(text[header.Offset..]), configuration);
        for (int line = header.Line; parser.Read(); line += parser.RawRecord.AsSpan().Count('\n'))
        {
            badQuotes = false;
            string[] cells = [.. parser.Record!.Select(CsvRow.Trim)];
            if (badQuotes || cells.Any(cell => cell.Length > 0))
                yield return new Record(file with { Line = line }, cells, badQuotes);
        }
    }

    private static string[]? ReadColumns(Record header, Layout layout, Faults faults)
    {
        if (header.BadQuotes || header.Cells.Length > MaxColumns)
        {
            faults.Add(header.Place, header.BadQuotes ? "the header has a quotation mark out of place" : $"the header has more than {MaxColumns} columns");
            return null;
        }

        string[] columns = [.. header.Cells.Select(Layout.ColumnOf)];
        foreach (var (column, count) in columns.Where(column => column.Length > 0 && (!layout.IsPublished || layout.Knows(column))).CountBy(column => column))
        {
            // A lost line break would make a heading of the first row's password.
            bool byPosition = layout.HoldsSecrets && !layout.Knows(column);
            var place = header.Place with { Column = byPosition ? $"{Array.IndexOf(columns, column) + 1}" : Printable.Short(column) };
            if (count > 1)
                faults.Add(place, "the header names it more than once");
            else if (!layout.Knows(column))
                faults.Warn(place, "not a known column, so it is ignored");
        }
        foreach (string column in layout.Required.Except(columns))
            faults.Add(header.Place with { Column = column }, "the header lacks this required column");
        return columns;
    }

    // An unquoted delimiter shifts every later cell, so even a blank surplus cell is a fault.
    private static bool Fits(Record record, string[] columns, Layout layout, Faults faults)
    {
        int unnamed = columns.Zip(record.Cells).ToList().FindIndex(cell => cell is ("", not ""));
        bool isShort = columns.Skip(record.Cells.Length).Any(column => column.Length > 0);
        string? cause =
            record.BadQuotes ? "a quotation mark is out of place or never closed; put the whole cell in quotes and double those inside it"
            : record.Cells.Length > columns.Length
                ? $"the row has {record.Cells.Length} cells but the header has {columns.Length}; a cell that holds the delimiter needs quotes"
            : unnamed >= 0 ? $"cell {unnamed + 1} has a value but no heading"
            : isShort && layout.IsPublished && columns.Skip(record.Cells.Length - 1).Any(layout.Knows)
                ? $"the row has only {record.Cells.Length} of {columns.Length} cells; the file may have been cut short, so fetch it again"
            : null;
        if (cause is not null)
            faults.Add(record.Place, cause);
        else if (isShort && !layout.IsPublished)
            faults.Warn(record.Place, $"the row has only {record.Cells.Length} of {columns.Length} cells; the rest are taken as blank");
        return cause is null;
    }

    private sealed record Record(Place Place, string[] Cells, bool BadQuotes);
}
