using System.Data.Common;
using System.Globalization;
using Exchange.Actors.Journal;
using Microsoft.Data.Sqlite;

namespace Exchange.Node.Audit;

/// <summary>All that the audit and the reports ask of the database. The queries are the same on SQLite and PostgreSQL.</summary>
internal sealed class JournalReader(DbConnection connection)
{
    private const int RowsPerQuery = 32;

    /// <summary>Reads the SQLite journal in a node's data folder, whether or not the node is running.</summary>
    public static T OnFolder<T>(string folder, Func<DbConnection, T> read)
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

    public static ActorId? Identify(string name) =>
        name.Split('-') is [var word, var digits] && Enum.TryParse(word, ignoreCase: true, out ActorKind kind) && ushort.TryParse(digits, out ushort number)
        && new ActorId(kind, number) is var id && id.ToString() == name ? id : null;

    /// <summary>
    /// Each actor's last row. One statement sees one instant, nothing is sent before it is on disk, and rows never change.
    /// So the rows up to these hold the cause of all that they hold, and no long transaction is needed beside a running node.
    /// </summary>
    public List<(string Actor, long Last)> Heads()
    {
        using var command = connection.CreateCommand();
        command.CommandText = "SELECT persistence_id, MAX(sequence_number) FROM journal GROUP BY persistence_id ORDER BY persistence_id";
        command.CommandTimeout = 0;
        using var reader = command.ExecuteReader();
        var heads = new List<(string, long)>();
        while (reader.Read())
            heads.Add((reader.GetString(0), reader.GetInt64(1)));
        return heads;
    }

    /// <summary>One actor's last row, or 0 if it has none.</summary>
    public long Head(string actor)
    {
        using var command = connection.Command("SELECT COALESCE(MAX(sequence_number), 0) FROM journal WHERE persistence_id = @id", ("id", actor));
        return Convert.ToInt64(command.ExecuteScalar(), CultureInfo.InvariantCulture);
    }

    /// <summary>A row that is marked as deleted is left out, as it is in a recovery.</summary>
    public IEnumerable<(long Number, byte[] Bytes)> Rows(string actor, long last, long first = 1)
    {
        for (long after = first - 1; after < last && Page(actor, after, last) is [.., var end] page; after = end.Number)
        {
            foreach (var row in page)
                yield return row;
        }
    }

    private List<(long Number, byte[] Bytes)> Page(string actor, long after, long last)
    {
        using var command = connection.Command(
            "SELECT sequence_number, message FROM journal WHERE persistence_id = @id AND sequence_number > @after AND sequence_number <= @last "
                + "AND NOT deleted ORDER BY sequence_number LIMIT " + RowsPerQuery.ToString(CultureInfo.InvariantCulture),
            ("id", actor), ("after", after), ("last", last));
        using var reader = command.ExecuteReader();
        var rows = new List<(long, byte[])>();
        while (reader.Read())
            rows.Add((reader.GetInt64(0), reader.GetValue(1) as byte[] ?? []));
        return rows;
    }
}
