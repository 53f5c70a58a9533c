using System.Security.Cryptography;
using System.Text;
using Exchange.Actors.Journal;
using Exchange.Node.VenueFiles;

namespace Exchange.Node.BackOffice.Reports;

/// <param name="Rows">Without the header.</param>
internal sealed record ReportedFile(string Name, long Rows);

/// <summary>
/// Files are written under hidden names. Only when all are whole and on disk does each take its own name, in one step,
/// so a reader never sees part of one and a run that fails leaves the last run's files as they were.
/// </summary>
internal sealed class ReportFolder(string path) : IDisposable
{
    private readonly List<(string Name, FileStream Stream)> _drafts = [];
    private readonly List<(string Name, Sheet Sheet, FileStream Stream, bool IsAquis)> _sheets = [];

    public IEnumerable<ReportedFile> Written => _sheets.Select(file => new ReportedFile(file.Name, file.Sheet.Rows));

    /// <param name="isPrivate">It holds personal data, so only its owner may read it.</param>
    public Sheet Create(string name, string[] columns, bool isPrivate = false) => Add(name, columns, isPrivate, isAquis: false);

    /// <summary>As Aquis lays out its reference files: with tabs, without quotes, and with an MD5 file beside it.</summary>
    public Sheet CreateReferenceFile(string name, string[] columns) => Add(name, columns, isPrivate: false, isAquis: true);

    public void Publish() => Guard(() =>
    {
        foreach (var (name, sheet, stream, isAquis) in _sheets)
        {
            sheet.Flush();
            if (isAquis)
                Draft($"{name}.md5", isPrivate: false).Write(Encoding.ASCII.GetBytes($"{Md5Of(stream.Name)}  {name}\n"));
        }
        foreach (var (_, stream) in _drafts)
        {
            DiskSync.Flush(stream);
            stream.Dispose();
        }
        foreach (var (name, stream) in _drafts)
            File.Move(stream.Name, Path.Combine(path, name), overwrite: true);
        if (_drafts is [var any, ..])
            DiskSync.FlushFolderOf(any.Stream.Name);
    });

    public void Dispose()
    {
        foreach (var (_, stream) in _drafts.Where(draft => File.Exists(draft.Stream.Name)))
        {
            try
            {
                stream.Dispose();
            }
            catch (IOException)
            {
                // Disposing flushes, which fails again on a full disk. The draft is deleted anyway.
            }
            File.Delete(stream.Name);
        }
    }

    /// <summary>Reports a failed write as such, so that it is not mistaken for a failure to read the journal.</summary>
    private void Guard(Action write)
    {
        try
        {
            write();
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw CommandException.Failed($"The reports cannot be written to '{path}': {fault.Message.TrimEnd('.')}.");
        }
    }

    private static string Md5Of(string file)
    {
        using var stream = new FileStream(file, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
#pragma warning disable CA5351 // The layout asks for it, against a transfer that was cut short.
        return Convert.ToHexStringLower(MD5.HashData(stream));
#pragma warning restore CA5351
    }

    private Sheet Add(string name, string[] columns, bool isPrivate, bool isAquis)
    {
        Guard(() => Draft(name, isPrivate));
        _sheets.Add((name, new Sheet(_drafts[^1].Stream, columns, isAquis, Guard), _drafts[^1].Stream, isAquis));
        return _sheets[^1].Sheet;
    }

    private FileStream Draft(string name, bool isPrivate)
    {
        _drafts.Add((name, TextFile.CreateNew(Path.Combine(Directory.CreateDirectory(path).FullName, $".{name}.{Guid.NewGuid():N}.tmp"), isPrivate)));
        return _drafts[^1].Stream;
    }
}
