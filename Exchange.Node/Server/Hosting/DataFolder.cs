using System.Data.Common;
using Exchange.Actors.Journal;

namespace Exchange.Node.Server.Hosting;

/// <summary>A node's own folder, with its SQLite database unless it shares another. Only one node at a time can hold it.</summary>
internal sealed class DataFolder : IDisposable
{
    private readonly FileStream _lock;

    private DataFolder(FileStream held, Database database) => (_lock, Database) = (held, database);

    public Database Database { get; }

    /// <param name="shared">A PostgreSQL connection string.</param>
    public static DataFolder Open(string path, string? shared = null)
    {
        var held = Lock(path);
        try
        {
            return new DataFolder(held, shared is null ? Database.OpenSqlite(path) : OpenShared(shared));
        }
        catch (CommandException)
        {
            held.Dispose();
            throw;
        }
        catch (Exception failure) when (failure is DbException or IOException)
        {
            held.Dispose();
            throw CommandException.Failed($"{Path.Combine(path, Database.FileName)} cannot be opened: {failure.Message}");
        }
    }

    // The driver's own message could quote the password.
    public static Database OpenShared(string connection)
    {
        try
        {
            return Database.OpenPostgres(connection);
        }
        catch (Exception failure) when (failure is ArgumentException or FormatException or OverflowException or KeyNotFoundException)
        {
            throw CommandException.BadInput("--db must be a PostgreSQL connection string such as \"Host=127.0.0.1;Port=5432;Database=exchange;Username=exchange;Password=...\".");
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
            throw CommandException.Failed($"Another node is running on the data folder {path}. Each node needs its own, and more than one node needs PostgreSQL (--db).");
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw CommandException.BadInput($"'{path}' cannot be used as the data folder: {failure.Message}");
        }
    }
}
