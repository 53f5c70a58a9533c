using System.Data.Common;
using System.Globalization;
using System.Runtime.CompilerServices;
using LinqToDB;
using LinqToDB.Interceptors;
using Microsoft.Data.Sqlite;

namespace Exchange.Actors.Journal;

/// <summary>The SQL database under the journal: how the persistence plugin connects to it, and how anything else reads it.</summary>
internal sealed class Database : IDisposable
{
    public const string FileName = "journal.db";
    private const int RowsPerQuery = 32;

    private readonly string _connectionString;

    private Database(string connectionString) => _connectionString = connectionString;

    public DataOptions Options => new DataOptions().UseConnectionString(ProviderName.SQLiteMS, _connectionString).UseInterceptor(new SqliteSetup());

    /// <summary>Opens or creates the SQLite database in a folder. The plugin would leave it in rollback mode, at four syncs for each write.</summary>
    public static Database OpenSqlite(string folder)
    {
        var database = new Database(new SqliteConnectionStringBuilder { DataSource = Path.GetFullPath(Path.Combine(folder, FileName)) }.ToString());
        using var connection = database.Connect();
        using var command = connection.CreateCommand();
        command.CommandText = "PRAGMA journal_mode=WAL";
        if (command.ExecuteScalar() is not "wal")
            throw new IOException($"The file system under {folder} does not support SQLite's write-ahead log.");
        return database;
    }

    /// <summary>An open connection, set up as the journal's own are.</summary>
    public DbConnection Connect()
    {
        var connection = new SqliteConnection(_connectionString);
        connection.Open();
        SqliteSetup.Prepare(connection);
        return connection;
    }

    /// <summary>One actor's rows in order, a few at a time. Reading by persistence id cannot skip a row that commits late.</summary>
    public IEnumerable<(long Number, byte[] Row)> Rows(ActorId actor, long first, long last = long.MaxValue)
    {
        while (first <= last)
        {
            var page = ReadPage(actor, first, last);
            foreach (var row in page)
                yield return row;
            if (page.Count < RowsPerQuery)
                yield break;
            first = page[^1].Number + 1;
        }
    }

    public void Dispose()
    {
        using var connection = new SqliteConnection(_connectionString);
        SqliteConnection.ClearPool(connection);
    }

    private List<(long Number, byte[] Row)> ReadPage(ActorId actor, long first, long last)
    {
        using var connection = Connect();
        using var command = connection.CreateCommand();
        command.CommandText = "SELECT sequence_number, message FROM journal WHERE persistence_id = @id AND sequence_number BETWEEN @first AND @last "
            + "ORDER BY sequence_number LIMIT " + RowsPerQuery.ToString(CultureInfo.InvariantCulture);
        foreach (var (name, value) in new (string, object)[] { ("@id", actor.ToString()), ("@first", first), ("@last", last) })
        {
            var parameter = command.CreateParameter();
            (parameter.ParameterName, parameter.Value) = (name, value);
            command.Parameters.Add(parameter);
        }
        using var reader = command.ExecuteReader();
        var page = new List<(long, byte[])>();
        while (reader.Read())
            page.Add((reader.GetInt64(0), reader.GetFieldValue<byte[]>(1)));
        return page;
    }

    private sealed class SqliteSetup : ConnectionInterceptor
    {
        private static readonly ConditionalWeakTable<SQLitePCL.sqlite3, object> Prepared = [];

        // Both settings belong to the native connection, which the pool reuses. Without the timeout, a writer that finds a snapshot
        // being saved would sleep for 150 ms.
        public static void Prepare(SqliteConnection connection)
        {
            if (connection.Handle is not { } handle || !Prepared.TryAdd(handle, Prepared))
                return;
            using var command = connection.CreateCommand();
            command.CommandText = "PRAGMA synchronous=FULL; PRAGMA busy_timeout=10000";
            command.ExecuteNonQuery();
        }

        // SQLite's async calls block. Stepping aside first lets the plugin gather other actors' rows into the next transaction.
        public override async Task ConnectionOpeningAsync(ConnectionEventData eventData, DbConnection connection, CancellationToken cancellationToken) =>
            await Task.CompletedTask.ConfigureAwait(ConfigureAwaitOptions.ForceYielding);

        public override void ConnectionOpened(ConnectionEventData eventData, DbConnection connection) => Prepare((SqliteConnection)connection);

        public override Task ConnectionOpenedAsync(ConnectionEventData eventData, DbConnection connection, CancellationToken cancellationToken)
        {
            Prepare((SqliteConnection)connection);
            return Task.CompletedTask;
        }
    }
}
