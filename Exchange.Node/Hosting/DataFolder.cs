using System.Data.Common;
using Exchange.Actors.Journal;

namespace Exchange.Node.Hosting;

/// <summary>A node's own folder, with its SQLite database. Only one node at a time can hold it.</summary>
internal sealed class DataFolder : IDisposable
{
    private readonly FileStream _lock;

    private DataFolder(FileStream held, Database database) => (_lock, Database) = (held, database);

    public Database Database { get; }

    public static DataFolder Open(string path)
    {
        var held = Lock(path);
        try
        {
            return new DataFolder(held, Database.OpenSqlite(path));
        }
        catch (Exception failure) when (failure is DbException or IOException)
        {
            held.Dispose();
            throw CommandException.Failed($"{Path.Combine(path, Database.FileName)} cannot be opened: {failure.Message}");
        }
    }

    public void Dispose()
    {
        Database.Dispose();
        _lock.Dispose();
    }

    // The system releases the lock however the process ends, so a kill -9 leaves nothing to clean up.
    private static FileStream Lock(string path)
    {
        string file = Path.Combine(path, "node.lock");
        try
        {
            if (OperatingSystem.IsWindows())
                Directory.CreateDirectory(path);
            else
                Directory.CreateDirectory(path, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
            return new FileStream(file, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
        }
        catch (IOException) when (File.Exists(file))
        {
            throw CommandException.Failed($"Another node is running on the data folder {path}. Each node needs its own.");
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw CommandException.BadInput($"'{path}' cannot be used as the data folder: {failure.Message}");
        }
    }
}
