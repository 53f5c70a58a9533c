using System.Data.Common;
using System.Globalization;

namespace Exchange.Actors.Journal;

/// <summary>The rows of the journal's table. The queries are the same on SQLite and PostgreSQL.</summary>
internal sealed class SqlRows : IRowSource
{
    private const int RowsPerQuery = 32;

    // A new row takes its other columns, which are the same in every row or never read, from the venue's first row.
    private const string PutRow = $"""
        INSERT INTO journal (deleted, persistence_id, sequence_number, created, message, identifier, manifest, writer_uuid)
        SELECT false, @actor, @number, created, @row, identifier, manifest, writer_uuid FROM journal WHERE persistence_id = '{ActorId.Venue}'
        ON CONFLICT (persistence_id, sequence_number) DO UPDATE SET message = excluded.message, deleted = false
        """;

    private readonly DbConnection? _open;
    private readonly Func<DbConnection>? _connect;

    /// <summary>Uses one connection, which stays open.</summary>
    public SqlRows(DbConnection connection) => _open = connection;

    /// <summary>Takes a connection for each query, so that a slow consumer holds none.</summary>
    public SqlRows(Func<DbConnection> connect) => _connect = connect;

    /// <summary>Writes a row without the persistence plugin, over any that has its number.</summary>
    public static void Put(DbConnection connection, string actor, long number, byte[] row)
    {
        using var command = connection.Command(PutRow, ("actor", actor), ("number", number), ("row", row));
        command.ExecuteNonQuery();
    }

    public IEnumerable<(string Actor, long Last)> Heads() => Query(
        "SELECT persistence_id, MAX(sequence_number) FROM journal GROUP BY persistence_id ORDER BY persistence_id",
        row => (row.GetString(0), row.GetInt64(1)));

    public long Head(string actor) =>
        Query("SELECT COALESCE(MAX(sequence_number), 0) FROM journal WHERE persistence_id = @id", row => row.GetInt64(0), ("id", actor))[0];

    /// <summary>A row that is marked as deleted is left out, as it is in a recovery.</summary>
    public IEnumerable<(long Number, byte[] Bytes)> Rows(string actor, long first, long last)
    {
        while (first <= last)
        {
            var page = Query(
                "SELECT sequence_number, message FROM journal WHERE persistence_id = @id AND sequence_number BETWEEN @first AND @last "
                    + $"AND NOT deleted ORDER BY sequence_number LIMIT {RowsPerQuery.ToString(CultureInfo.InvariantCulture)}",
                row => (Number: row.GetInt64(0), Bytes: row.GetValue(1) as byte[] ?? []),
                ("id", actor), ("first", first), ("last", last));
            foreach (var row in page)
                yield return row;
            if (page.Count < RowsPerQuery)
                yield break;
            first = page[^1].Number + 1;
        }
    }

    private List<T> Query<T>(string sql, Func<DbDataReader, T> read, params (string Name, object Value)[] parameters)
    {
        using var own = _connect?.Invoke();
        using var command = (own ?? _open!).Command(sql, parameters);

        // The only query without parameters goes through the whole index, which takes as long as the history is.
        if (parameters.Length == 0)
            command.CommandTimeout = 0;
        using var reader = command.ExecuteReader();
        var rows = new List<T>();
        while (reader.Read())
            rows.Add(read(reader));
        return rows;
    }
}
