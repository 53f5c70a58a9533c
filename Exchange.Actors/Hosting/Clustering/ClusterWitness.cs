using System.Collections.Concurrent;
using System.Data.Common;
using System.Diagnostics;
using Akka.Cluster;
using Exchange.Actors.Journal;
using Exchange.Actors.Time;
using Serilog;

namespace Exchange.Actors.Hosting;

/// <summary>
/// A node's own connection to PostgreSQL, whose advisory locks tell other nodes what gossip cannot, because they have not joined yet:
/// that the schema is being created, which wire version is running, and whether a cluster is alive on this database at all.
/// It also tells a node that it has been removed. One that wakes from a freeze finds the others gone one by one, and can take itself for the majority each time.
/// After an outage it lets the journal go on only once the database has shown that it lost nothing.
/// </summary>
internal sealed class ClusterWitness : IAsyncDisposable
{
    // Each lock has two numbers: one for its purpose in this schema, and a value.
    private const string Schema = "hashtext('exchange schema ' || current_schema()) & 2147483647";
    private const string Version = "hashtext('exchange version ' || current_schema()) & 2147483647";
    private const string Members = "hashtext('exchange members ' || current_schema()) & 2147483647";

    private const string HeldByOthers = $"SELECT EXISTS (SELECT {OthersLocks}";

    private const string OthersLocks = "FROM pg_locks WHERE locktype = 'advisory' AND granted AND pid <> pg_backend_pid() "
        + "AND database = (SELECT oid FROM pg_database WHERE datname = current_database()) AND objsubid = 2 AND classid::bigint = ";

    // Whoever starts a cluster raises the generation. That ends any earlier one that was only out of touch with the database.
    // The generation is not kept in a PostgreSQL sequence, since a sequence jumps when the server crashes.
    private const string Generation = "(SELECT generation FROM cluster_generation)";
    private const string IsRemoved = $"(EXISTS (SELECT FROM lost_node WHERE node = @self) OR {Generation} <> @generation)";

    private static readonly TimeSpan StartTimeout = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(250);

    // A node that is still a member, and has not reached a new server by then, is not waited for.
    private static readonly TimeSpan OthersTimeout = TimeSpan.FromSeconds(5);

    private readonly PostgresDatabase _database;
    private readonly int _wireVersion;
    private readonly IClock _utc;
    private readonly WitnessConnection _connection;
    private readonly LostRowLog _lostRows;
    private readonly CancellationTokenSource _stop = new();
    private readonly ConcurrentQueue<UniqueAddress> _lost = new();
    private readonly TaskCompletionSource<LostRows?> _removed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private volatile LostRows? _halted;
    private long _generation;
    private Task _keeping = Task.CompletedTask;

    public ClusterWitness(PostgresDatabase database, int wireVersion, IClock utc)
    {
        (_database, _wireVersion, _utc) = (database, wireVersion, utc);
        _connection = new WitnessConnection(database, $"SELECT pg_try_advisory_lock_shared({Version}, {wireVersion})");
        _lostRows = new LostRowLog(_connection);
    }

    /// <summary>As the database last gave it.</summary>
    public DatabaseState State { get; private set; } = new(TimeSpan.Zero, null);

    /// <summary>A loss that an earlier cluster found, for which the venue had not been halted when this node arrived.</summary>
    public LostRows? EarlierLoss { get; private set; }

    /// <summary>Whether the database answered when it was last asked.</summary>
    public bool IsDatabaseUp { get; private set; } = true;

    /// <summary>Completes if other nodes have removed this one as lost, or the cluster has ended, with the loss that ended it.</summary>
    public Task<LostRows?> Removed => _removed.Task;

    /// <summary>Leaves word that the venue has been halted for a loss, so that no later start halts it again.</summary>
    public void ReportHalted(LostRows loss) => _halted = loss;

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
                await _connection.DisposeAsync();
                if (!failure.IsTransient || Stopwatch.GetElapsedTime(start) > StartTimeout)
                    throw new VenueException($"The database {_database.Name} cannot be used: {failure.GetBaseException().Message.TrimEnd('.')}.");
            }
        }
    }

    public Task SchemaIsReadyAsync() => AskAsync($"SELECT pg_advisory_unlock({Schema}, 0)");

    /// <summary>Null while the database does not answer.</summary>
    public Task<bool?> IsClusterAliveAsync() => TryAsync($"{HeldByOthers}({Members}))");

    /// <summary>The live members, as host:port. The server cuts off a name beyond 63 characters, and such a one is left out.</summary>
    public async Task<string[]> MembersAsync() =>
        await _connection.TryAsync($"SELECT array_agg(rtrim(application_name, ';')) FROM pg_stat_activity WHERE application_name LIKE '%:%;' AND pid IN (SELECT pid {OthersLocks}({Members}))")
            as string[] ?? [];

    /// <summary>Of several nodes that try at once, one may start the cluster. From then on it counts as a member.</summary>
    public async Task<bool> TryFoundAsync() =>
        await TryAsync($"SELECT pg_try_advisory_lock({Members}, 0)") == true
        && await TryAsync(
            "UPDATE cluster_generation SET generation = generation + 1; "
            + $"SELECT pg_try_advisory_lock_shared({Members}, 0) AND pg_advisory_unlock({Members}, 0)") == true;

    /// <summary>Shows this node as a member until it stops, and follows whether the database is up.</summary>
    public async Task StayAsync(Cluster cluster)
    {
        await KeepInTouchAsync(cluster, isShown: false);
        _keeping = Task.Run(async () =>
        {
            using var timer = new PeriodicTimer(Interval);
            using var ends = _stop.Token.Register(timer.Dispose);
            while (await timer.WaitForNextTickAsync() && !Removed.IsCompleted)
                await KeepInTouchAsync(cluster, isShown: IsDatabaseUp);
        });
    }

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        await _keeping;
        await _connection.DisposeAsync();
    }

    private async Task CheckAsync(CancellationToken stop)
    {
        if (await AskAsync("SELECT current_setting('server_version_num')::int < 140000"))
            throw new VenueException($"The database {_database.Name} needs PostgreSQL 14 or later.");
        if (await AskAsync("SELECT pg_is_in_recovery()"))
            throw new VenueException($"The database {_database.Name} is a standby, which takes no writes.");
        if (await AskAsync("SELECT reset_val IN ('local', 'remote_write') AND current_setting('synchronous_standby_names') <> '' "
            + "FROM pg_settings WHERE name = 'synchronous_commit'"))
            Log.Warning("With the database's synchronous_commit, a commit does not wait for the standby's disk, so a failover can lose what members were told");
        if (await AskAsync("SELECT current_setting('fsync') = 'off'"))
            Log.Warning("The database server runs with fsync off, so what members were told will not survive the loss of its machine");

        // The lock of a node that has just ended takes a moment to go.
        for (int tries = 1; await AskAsync($"{HeldByOthers}({Version}) AND objid::bigint <> {_wireVersion})"); tries++)
        {
            if (tries == 4)
            {
                throw new VenueException(
                    $"The nodes on the database {_database.Name} run a program or settings whose messages are incompatible with this one's (wire version {_wireVersion:x8}). "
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
            throw new VenueException($"The user of the database {_database.Name} needs SELECT and INSERT on lost_node, and SELECT and UPDATE on cluster_generation.");
        _database.NeedsSchema = !await AskAsync("SELECT to_regclass('journal') IS NOT NULL AND to_regclass('snapshot') IS NOT NULL")
            || !await AskAsync("SELECT EXISTS (SELECT FROM journal WHERE persistence_id = 'venue')");
        if (!_database.NeedsSchema)
            await SchemaIsReadyAsync();
        (State, EarlierLoss) = (await _connection.ProbeAsync(_database, _utc), await _lostRows.FindAsync());
        _database.Use(_connection.Server);
    }

    private async Task KeepInTouchAsync(Cluster cluster, bool isShown)
    {
        try
        {
            if (!isShown)
                await ReturnAsync(cluster);
            if (Removed.IsCompleted || !await ExchangeWordAsync(cluster.SelfUniqueAddress))
                return;
            State = await _connection.ProbeAsync(_database, _utc);
            if (!IsDatabaseUp)
                Log.Information("The database is back with all that it had confirmed, and trading resumes");
            IsDatabaseUp = true;
        }
        catch (Exception failure) when (WitnessConnection.IsOutage(failure))
        {
            if (IsDatabaseUp)
                Log.Error("The database {Name} does not answer ({Cause}). Nothing is acknowledged until it does", _database.Name, failure.GetBaseException().Message);
            IsDatabaseUp = false;
            _database.ClearPool();
        }
    }

    // No node may write to a new server before all have checked their rows: it could journal what came of a row that is gone.
    // A node shows itself as a member only after its check, so each waits until the others have shown themselves.
    private async Task ReturnAsync(Cluster cluster)
    {
        if (await AskAsync("SELECT pg_is_in_recovery()"))
        {
            await _connection.DisposeAsync();
            throw new InvalidOperationException("it is a standby, which takes no writes");
        }
        if (_generation == 0)
            _generation = (long)(await _connection.RowAsync($"SELECT {Generation}"))[0];

        if (_connection.Server != _database.Primary.Run)
            _database.Primary.Dispose();
        while (_database.Primary.IsGone && !_database.Writes.IsIdle && !_stop.IsCancellationRequested)
            await Task.Delay(Interval / 10);
        if (await _lostRows.CheckAsync(_database, _generation) is { } loss)
        {
            _removed.TrySetResult(loss);
            return;
        }

        await ShowAsync(cluster.SelfUniqueAddress);
        if (!_database.Primary.IsGone)
            return;
        for (long start = Stopwatch.GetTimestamp(); Stopwatch.GetElapsedTime(start) < OthersTimeout && !await AreAllShownAsync(cluster);)
            await Task.Delay(Interval / 5);
        if (await ExchangeWordAsync(cluster.SelfUniqueAddress))
            _database.Use(_connection.Server);
    }

    private Task<bool> AreAllShownAsync(Cluster cluster) =>
        AskAsync($"SELECT count(*) + 1 >= {cluster.State.Members.Count(member => member.Status != MemberStatus.Joining)} {OthersLocks}({Members})");

    // A frozen process still answers TCP's keep-alives, so it is the server that has to end its session, or no cluster could start without it.
    private Task<object[]> ShowAsync(UniqueAddress self) => _connection.RowAsync(
        "SELECT set_config('application_name', @name, false), set_config('idle_session_timeout', '10s', false), "
            + $"pg_advisory_lock_shared({Members}, 0)::text",
        ("name", $"{self.Address.NodeName()};"));

    // Returns false if this node has been removed from the cluster.
    private async Task<bool> ExchangeWordAsync(UniqueAddress self)
    {
        static string Name(UniqueAddress node) => $"{node.Address.NodeName()}#{node.Uid}";
        (string, object)[] us = [("self", Name(self)), ("generation", _generation)];
        if (await _connection.AskAsync($"SELECT {IsRemoved}", us))
        {
            _removed.TrySetResult(await _lostRows.FindAsync());
            return false;
        }

        for (; _lost.TryPeek(out var lost); _lost.TryDequeue(out _))
            await _connection.RowAsync($"INSERT INTO lost_node SELECT @lost WHERE NOT {IsRemoved} ON CONFLICT DO NOTHING", [.. us, ("lost", Name(lost))]);
        if (_halted is { } loss)
        {
            await _lostRows.MarkHaltedAsync(loss);
            _halted = null;
        }
        return true;
    }

    private async Task<bool?> TryAsync(string sql) => await _connection.TryAsync(sql) as bool?;

    private Task<bool> AskAsync(string sql) => _connection.AskAsync(sql);
}
