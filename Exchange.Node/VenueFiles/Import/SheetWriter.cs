using System.Text;
using Exchange.Actors.Journal;

namespace Exchange.Node.VenueFiles.Import;

/// <summary>Replaces venue files all together or not at all.</summary>
internal static class SheetWriter
{
    /// <summary>Each file is written beside its place and then renamed, so a reader sees the old text or the new.</summary>
    /// <param name="sheets">In an order in which the venue is valid after each, in case the machine stops between two.</param>
    public static void Save(string folder, IReadOnlyList<Sheet> sheets)
    {
        var undo = new Stack<Action>();
        var scraps = new List<string>();
        try
        {
            CreateFolder(Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder)), undo);
            var drafts = sheets.Select(sheet => Draft(sheet, scraps)).ToList();
            if (sheets.FirstOrDefault(sheet => sheet.TextOnDisk() != sheet.Original) is { } edited)
                throw new IOException($"{edited.FilePath} was changed during the import; run it again.");
            foreach (var (draft, target) in drafts)
            {
                Replace(draft, target, scraps, undo);
                DiskSync.FlushFolderOf(target);
            }
            undo.Clear();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw CommandException.BadInput($"Cannot write in '{folder}': {failure.Message}");
        }
        finally
        {
            // A folder that the import made is deleted last, once it is empty.
            while (undo.Count > 1)
                undo.Pop()();
            scraps.ForEach(File.Delete);
            if (undo.TryPop(out var removeFolders))
                removeFolders();
        }
    }

    private static void CreateFolder(string folder, Stack<Action> undo)
    {
        var missing = new List<string>();
        for (string? path = folder; path is not null && !Path.Exists(path); path = Path.GetDirectoryName(path))
            missing.Add(path);
        undo.Push(() => missing.Where(Directory.Exists).ToList().ForEach(Directory.Delete));
        Directory.CreateDirectory(folder);
    }

    // A link stays a link, and the file keeps its permissions.
    private static (string Draft, string Target) Draft(Sheet sheet, List<string> scraps)
    {
        var target = new FileInfo(sheet.FilePath);
        if (target.LinkTarget is not null)
            target = new FileInfo(target.ResolveLinkTarget(returnFinalTarget: true)!.FullName);
        if (target is { Exists: true, IsReadOnly: true })
            throw new IOException($"{target.Name} is read-only.");
        byte[] bytes = Encoding.UTF8.GetBytes(sheet.ToText());
        if (bytes.Length > TextFile.MaxBytes)
            throw new IOException($"{target.Name} would be larger than {TextFile.MaxBytes >> 20} MiB.");

        string draft = $"{target.FullName}.{Guid.NewGuid():N}.new";
        using var file = TextFile.CreateNew(draft, secret: false);
        scraps.Add(draft);
        if (target.Exists && !OperatingSystem.IsWindows())
            File.SetUnixFileMode(draft, target.UnixFileMode);
        file.Write(bytes);
        DiskSync.Flush(file);
        return (draft, target.FullName);
    }

    private static void Replace(string draft, string target, List<string> scraps, Stack<Action> undo)
    {
        if (!File.Exists(target))
        {
            File.Move(draft, target);
            undo.Push(() => File.Delete(target));
            return;
        }
        string old = Path.ChangeExtension(draft, "old");
        scraps.Add(old);
        File.Replace(draft, target, old);
        undo.Push(() => File.Move(old, target, overwrite: true));
    }
}
