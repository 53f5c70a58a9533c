using System.Collections.Concurrent;
using System.Data.Common;
using System.Diagnostics;
using Akka.Cluster;
using Exchange.Actors.Journal;
using Npgsql;
using Serilog;

namespace Exchange.Actors.Hosting;

/// <summary>
/// A node's own connection to PostgreSQL, whose advisory locks tell other nodes what gossip cannot, because they have not joined yet:
/// that the schema is being created, which wire version is running, and whether a cluster is alive on this database at all.
/// It also tells a node that it has been removed. One that wakes from a freeze finds the others gone one by one, and can take itself for the majority each time.
/// </summary>
internal sealed class ClusterWitness(PostgresDatabase database, int wireVersion) : IAsyncDisposable
{
    // Each lock has two numbers: one for its purpose in this schema, and a value.
    private const string Schema = "hashtext('exchange schema ' || current_schema()) & 2147483647";
    private const string Version = "hashtext('exchange version ' || current_schema()) & 2147483647";
    private const string Members = "hashtext('exchange members ' || current_schema()) & 2147483647";

    private const string HeldByOthers = $"SELECT EXISTS (SELECT {OthersLocks}";

    private const string OthersLocks = "FROM pg_locks WHERE locktype = 'advisory' AND granted AND pid <> pg_backend_pid() "
        + "AND database = (SELECT oid FROM pg_database WHERE datname = current_database()) AND objsubid = 2 AND classid::bigint = ";

    // Whoever starts a cluster raises the generation. That ends any earlier one that was only out of touch with the database.
    // It is no sequence, since one of those jumps when the server crashes.
    private const string Generation = "(SELECT generation FROM cluster_generation)";
    private const string IsRemoved = $"(EXISTS (SELECT FROM lost_node WHERE node = @self) OR {Generation} <> @generation)";

    private static readonly TimeSpan StartPatience = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(250);

    private readonly CancellationTokenSource _stop = new();
    private readonly ConcurrentQueue<UniqueAddress> _lost = new();
    private readonly TaskCompletionSource _removed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private NpgsqlConnection? _connection;
    private long _generation;
    private string _lastFailure = "";
    private Task _keeping = Task.CompletedTask;

    /// <summary>Whether the database answered when it was last asked.</summary>
    public bool IsDatabaseUp { get; private set; } = true;

    /// <summary>Completes if other nodes have removed this one as lost.</summary>
    public Task Removed => _removed.Task;

    /// <summary>Leaves word for a node that this one has seen removed as lost. The word of a node that was itself removed counts for nothing.</summary>
    public void ReportLost(UniqueAddress node) => _lost.Enqueue(node);

    /// <summary>Checks the server and the other nodes' version. On a new database, others then wait for <see cref="SchemaIsReadyAsync"/>.</summary>
    public async Task ArriveAsync(CancellationToken stop)
    {
        for (long start = Stopwatch.GetTimestamp(); ; await Task.Delay(Interval, stop))
        {
            try
            {
                await CheckAsync(stop);
                return;
            }
            catch (DbException failure)
            {
                await DropAsync();
                if (!failure.IsTransient || Stopwatch.GetElapsedTime(start) > StartPatience)
                    throw new VenueException($"The database {database.Name} cannot be used: {failure.GetBaseException().Message.TrimEnd('.')}.");
            }
        }
    }

    public Task SchemaIsReadyAsync() => AskAsync($"SELECT pg_advisory_unlock({Schema}, 0)");

    /// <summary>Null while the database does not answer.</summary>
    public Task<bool?> IsClusterAliveAsync() => TryAsync($"{HeldByOthers}({Members}))");

    /// <summary>The live members, as host:port. The server cuts off a name beyond 63 characters, and such a one is left out.</summary>
    public async Task<string[]> MembersAsync() =>
        await TryQueryAsync($"SELECT array_agg(rtrim(application_name, ';')) FROM pg_stat_activity WHERE application_name LIKE '%:%;' AND pid IN (SELECT pid {OthersLocks}({Members}))")
            as string[] ?? [];

    /// <summary>Of several nodes that try at once, one may start the cluster. From then on it counts as a member.</summary>
    public async Task<bool> TryFoundAsync() =>
        await TryAsync($"SELECT pg_try_advisory_lock({Members}, 0)") == true
        && await TryAsync(
            "UPDATE cluster_generation SET generation = generation + 1; "
            + $"SELECT pg_try_advisory_lock_shared({Members}, 0) AND pg_advisory_unlock({Members}, 0)") == true;

    /// <summary>Shows this node as a member until it stops, and follows whether the database is up.</summary>
    public async Task StayAsync(UniqueAddress self)
    {
        bool isShown = await ShowAsync(self);
        _keeping = Task.Run(async () =>
        {
            using var timer = new PeriodicTimer(Interval);
            using var ends = _stop.Token.Register(timer.Dispose);
            while (await timer.WaitForNextTickAsync())
            {
                isShown = (isShown || await ShowAsync(self)) && await ExchangeWordAsync(self);
                if (isShown == IsDatabaseUp)
                    continue;
                database.ClearPool();
                IsDatabaseUp = isShown;
                if (isShown)
                    Log.Information("The database is back, and trading resumes");
                else
                    Log.Error("The database {Name} does not answer ({Cause}). Nothing is acknowledged until it does", database.Name, _lastFailure);
            }
        });
    }

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        await _keeping;
        await DropAsync();
    }

    private async Task CheckAsync(CancellationToken stop)
    {
        if (await AskAsync("SELECT current_setting('server_version_num')::int < 140000"))
            throw new VenueException($"The database {database.Name} needs PostgreSQL 14 or later.");
        if (await AskAsync("SELECT pg_is_in_recovery()"))
            throw new VenueException($"The database {database.Name} is a standby, which takes no writes.");
        if (await AskAsync("SELECT current_setting('synchronous_commit') = 'off'"))
            database.InsistOnSync();
        if (await AskAsync("SELECT current_setting('fsync') = 'off'"))
            Log.Warning("The database server runs with fsync off, so what members were told will not survive the loss of its machine");

        // The lock of a node that has just ended takes a moment to go.
        for (int tries = 1; await AskAsync($"{HeldByOthers}({Version}) AND objid::bigint <> {wireVersion})"); tries++)
        {
            if (tries == 4)
            {
                throw new VenueException(
                    $"The nodes on the database {database.Name} run a program or settings whose messages are incompatible with this one's (wire version {wireVersion:x8}). "
                    + "Start the same version as theirs, or stop them all first.");
            }

            await Task.Delay(Interval, stop);
        }

        while (!await AskAsync($"SELECT pg_try_advisory_lock({Schema}, 0)"))
            await Task.Delay(Interval, stop);
        if (await AskAsync("SELECT to_regclass('lost_node') IS NULL"))
            await AskAsync("CREATE TABLE lost_node (node text PRIMARY KEY, removed timestamptz NOT NULL DEFAULT now()); SELECT true");
        if (await AskAsync("SELECT to_regclass('cluster_generation') IS NULL"))
            await AskAsync("CREATE TABLE cluster_generation AS SELECT 1::bigint AS generation; SELECT true");
        if (!await AskAsync("SELECT has_table_privilege('lost_node', 'SELECT') AND has_table_privilege('lost_node', 'INSERT') "
            + "AND has_table_privilege('cluster_generation', 'SELECT') AND has_table_privilege('cluster_generation', 'UPDATE')"))
            throw new VenueException($"The user of the database {database.Name} needs SELECT and INSERT on lost_node, and SELECT and UPDATE on cluster_generation.");
        database.NeedsSchema = !await AskAsync("SELECT to_regclass('journal') IS NOT NULL AND to_regclass('snapshot') IS NOT NULL")
            || !await AskAsync("SELECT EXISTS (SELECT FROM journal WHERE persistence_id = 'venue')");
        if (!database.NeedsSchema)
            await SchemaIsReadyAsync();
    }

    // A frozen process still answers TCP's keep-alives, so it is the server that has to end its session, or no cluster could start without it.
    private async Task<bool> ShowAsync(UniqueAddress self)
    {
        if (_generation == 0)
            _generation = await TryQueryAsync($"SELECT {Generation}") as long? ?? 0;
        return _generation != 0 && await TryAsync(
            "SELECT set_config('application_name', @name, false) <> '' AND set_config('idle_session_timeout', '10s', false) <> '' "
                + $"AND pg_try_advisory_lock_shared({Members}, 0)",
            ("name", $"{self.Address.NodeName()};")) == true;
    }

    // False if the database does not answer.
    private async Task<bool> ExchangeWordAsync(UniqueAddress self)
    {
        static string Name(UniqueAddress node) => $"{node.Address.NodeName()}#{node.Uid}";
        (string, object)[] us = [("self", Name(self)), ("generation", _generation)];
        bool? isRemoved = await TryAsync($"SELECT {IsRemoved}", us);
        if (isRemoved == true)
            _removed.TrySetResult();
        for (; isRemoved == false && _lost.TryPeek(out var lost); _lost.TryDequeue(out _))
        {
            if (await TryAsync($"INSERT INTO lost_node SELECT @lost WHERE NOT {IsRemoved} ON CONFLICT DO NOTHING; SELECT true", [.. us, ("lost", Name(lost))]) is null)
                return false;
        }

        return isRemoved is not null;
    }

    private async Task<bool?> TryAsync(string sql, params (string Name, object Value)[] parameters) => await TryQueryAsync(sql, parameters) as bool?;

    private async Task<object?> TryQueryAsync(string sql, params (string Name, object Value)[] parameters)
    {
        try
        {
            return await QueryAsync(sql, parameters);
        }
        catch (Exception failure) when (failure is DbException or TimeoutException or InvalidOperationException)
        {
            _lastFailure = failure.GetBaseException().Message;
            await DropAsync();
            return null;
        }
    }

    private async Task<bool> AskAsync(string sql) =>
        await QueryAsync(sql) as bool? ?? throw new VenueException($"The database {database.Name} has no schema that its user may create tables in.");

    private async Task<object?> QueryAsync(string sql, params (string Name, object Value)[] parameters)
    {
        if (_connection is null)
        {
            await (_connection = database.Dedicated()).OpenAsync();
            await AskAsync($"SELECT pg_try_advisory_lock_shared({Version}, {wireVersion}) IS TRUE");
        }

        await using var command = _connection.Command(sql, parameters);
        return await command.ExecuteScalarAsync();
    }

    private async Task DropAsync()
    {
        if (_connection is not null)
            await _connection.DisposeAsync();
        _connection = null;
    }
}
