using System.Data.Common;
using Exchange.Actors.Journal;
using Microsoft.Data.Sqlite;

namespace Exchange.Node.BackOffice;

internal static class JournalFolder
{
    /// <summary>Reads the SQLite journal in a node's data folder, whether or not the node is running.</summary>
    public static T Read<T>(string folder, Func<DbConnection, T> read)
    {
        string file = Path.GetFullPath(Path.Combine(folder, Database.FileName));
        if (!File.Exists(file))
            throw new FileNotFoundException($"there is no {file}");

        // Even a reader creates the write-ahead log's files, unless it is told that nobody writes. Without a log, no node has the journal open.
        bool isClosed = !File.Exists($"{file}-wal");
        var written = File.GetLastWriteTimeUtc(file);
        string source = isClosed ? $"file:{Uri.EscapeDataString(file)}?immutable=1" : file;
        var settings = new SqliteConnectionStringBuilder { DataSource = source, Mode = SqliteOpenMode.ReadOnly, Pooling = false };
        using var connection = new SqliteConnection(settings.ToString());
        connection.Open();
        var result = read(connection);
        return isClosed && File.GetLastWriteTimeUtc(file) != written ? throw new IOException("a node started on it meanwhile, so run the command again") : result;
    }
}
