using System.Data.Common;
using System.Runtime.CompilerServices;
using LinqToDB;
using LinqToDB.Interceptors;
using Microsoft.Data.Sqlite;

namespace Exchange.Actors.Journal;

/// <summary>The journal of a cluster of one: a file in the node's data folder.</summary>
internal sealed class SqliteDatabase : Database
{
    private static readonly ConditionalWeakTable<SQLitePCL.sqlite3, string> Prepared = [];

    private readonly string _connectionString;
    private readonly SemaphoreSlim _turn = new(1);
    private SqliteLog? _log;
    private GroupSync? _sync;

    /// <summary>The plugin would leave the file in rollback mode, at four syncs for each write.</summary>
    public SqliteDatabase(string folder)
    {
        _connectionString = new SqliteConnectionStringBuilder { DataSource = Path.GetFullPath(Path.Combine(folder, FileName)) }.ToString();
        using var connection = Connect();
        using var command = connection.Command("PRAGMA journal_mode=WAL");
        if (command.ExecuteScalar() is not "wal")
            throw new IOException($"The file system under {folder} does not support SQLite's write-ahead log.");
        using var tables = connection.Command("SELECT count(*) FROM sqlite_master WHERE name IN ('journal_uq', 'snapshot')");
        NeedsSchema = tables.ExecuteScalar() is not 2L;
    }

    public override DataOptions Options => new DataOptions().UseConnectionString(ProviderName.SQLiteMS, _connectionString).UseInterceptor(new Turns(this));

    // A read that says it is uncommitted is how SQLite's driver is kept from taking the write lock. It still sees committed rows only.
    // The driver's time to bind parameters grows with the square of their number, so a transaction is made of short statements.
    public override string PluginSettings => $"provider-name = SQLite.MS, read-isolation-level = read-uncommitted, db-round-trip-max-batch-size = 12, {SchemaSetting}";

    public override DbConnection Connect()
    {
        var connection = new SqliteConnection(_connectionString);
        connection.Open();
        Prepare(connection);
        return connection;
    }

    public override GroupSync DeferSyncs(Action<string> fail)
    {
        _log = new SqliteLog(Connect(), _turn, fail);
        return _sync = new GroupSync(_log.Sync, fail);
    }

    public override Task OnDiskAsync() => _sync?.AllAsync() ?? Task.CompletedTask;

    public override void Dispose()
    {
        _sync?.Dispose();
        _log?.Dispose();
        (_sync, _log) = (null, null);
        using var connection = new SqliteConnection(_connectionString);
        SqliteConnection.ClearPool(connection);
    }

    // The settings belong to the native connection, which the pool reuses. The automatic checkpoint is for when ours falls behind.
    // Only macOS heeds fullfsync, without which its sync leaves the data in the drive's cache.
    private void Prepare(SqliteConnection connection)
    {
        string settings = _log is null ? "PRAGMA synchronous=FULL; PRAGMA busy_timeout=10000" : "PRAGMA synchronous=NORMAL; PRAGMA busy_timeout=10000; PRAGMA wal_autocheckpoint=16000";
        if (connection.Handle is not { } handle || (Prepared.TryGetValue(handle, out string? present) && present == settings))
            return;
        using var command = connection.Command($"{settings}; PRAGMA fullfsync=ON");
        command.ExecuteNonQuery();
        Prepared.AddOrUpdate(handle, settings);
    }

    /// <summary>SQLite's async calls block, and one that finds the file locked sleeps. So the plugins take turns, and hold no thread while they wait.</summary>
    private sealed class Turns(SqliteDatabase database) : ConnectionInterceptor
    {
        public override async Task ConnectionOpeningAsync(ConnectionEventData eventData, DbConnection connection, CancellationToken cancellationToken)
        {
            await (database._sync?.PassAsync() ?? Task.CompletedTask).WaitAsync(cancellationToken).ConfigureAwait(false);

            // Yielding here lets the plugin gather other actors' rows into the next transaction.
            await database._turn.WaitAsync(cancellationToken).ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
            connection.Disposed += EndTurn;
        }

        public override void ConnectionOpened(ConnectionEventData eventData, DbConnection connection) => database.Prepare((SqliteConnection)connection);

        public override Task ConnectionOpenedAsync(ConnectionEventData eventData, DbConnection connection, CancellationToken cancellationToken)
        {
            ConnectionOpened(eventData, connection);
            return Task.CompletedTask;
        }

        private void EndTurn(object? connection, EventArgs _)
        {
            ((DbConnection)connection!).Disposed -= EndTurn;
            database._turn.Release();
            database._log?.CountTurn();
        }
    }
}
