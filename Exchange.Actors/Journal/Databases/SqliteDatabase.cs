using System.Data.Common;
using System.Runtime.CompilerServices;
using LinqToDB;
using LinqToDB.Interceptors;
using Microsoft.Data.Sqlite;

namespace Exchange.Actors.Journal;

/// <summary>The journal of a cluster of one: a file in the node's data folder.</summary>
internal sealed class SqliteDatabase : Database
{
    private readonly string _connectionString;

    /// <summary>The plugin would leave the file in rollback mode, at four syncs for each write.</summary>
    public SqliteDatabase(string folder)
    {
        _connectionString = new SqliteConnectionStringBuilder { DataSource = Path.GetFullPath(Path.Combine(folder, FileName)) }.ToString();
        using var connection = Connect();
        using var command = connection.Command("PRAGMA journal_mode=WAL");
        if (command.ExecuteScalar() is not "wal")
            throw new IOException($"The file system under {folder} does not support SQLite's write-ahead log.");
    }

    public override DataOptions Options => new DataOptions().UseConnectionString(ProviderName.SQLiteMS, _connectionString).UseInterceptor(new SqliteSetup());

    // A read that says it is uncommitted is how SQLite's driver is kept from taking the write lock. It still sees committed rows only.
    public override string PluginSettings => "provider-name = SQLite.MS, read-isolation-level = read-uncommitted";

    public override DbConnection Connect()
    {
        var connection = new SqliteConnection(_connectionString);
        connection.Open();
        SqliteSetup.Prepare(connection);
        return connection;
    }

    public override void Dispose()
    {
        using var connection = new SqliteConnection(_connectionString);
        SqliteConnection.ClearPool(connection);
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
