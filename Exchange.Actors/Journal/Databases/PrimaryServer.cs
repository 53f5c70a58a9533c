using System.Net.Sockets;
using System.Runtime.CompilerServices;
using Npgsql;

namespace Exchange.Actors.Journal;

/// <summary>Where a PostgreSQL server listens, and which run of which database answers there.</summary>
/// <param name="Identity">The result of <see cref="IdentityQuery"/>. A restart, a failover and a restore each change it.</param>
internal sealed record ServerRun(string Host, int Port, string Identity)
{
    public const string IdentityQuery =
        "SELECT extract(epoch FROM pg_postmaster_start_time()) || '/' || oid FROM pg_database WHERE datname = current_database()";
}

/// <summary>
/// The journal's connections to one run of one server. They reach no other, even behind the same address, so a node never
/// writes to a server before it has checked that its rows are there.
/// </summary>
internal sealed class PrimaryServer : IDisposable
{
    internal const int TcpUserTimeout = 18;
    private const int UnacknowledgedMilliseconds = 30_000;

    private readonly NpgsqlDataSource _pool;
    private readonly ConditionalWeakTable<Socket, object?> _sockets = [];
    private volatile bool _isGone;
    private long _cancelledWaits;

    public PrimaryServer(ServerRun run, NpgsqlConnectionStringBuilder settings)
    {
        Run = run;
        _pool = new NpgsqlDataSourceBuilder(settings.ToString())
            .UsePhysicalConnectionInitializer(connection => PrepareAsync(connection).GetAwaiter().GetResult(), PrepareAsync)
            .Build();
    }

    public ServerRun Run { get; }

    public bool IsGone => _isGone;

    /// <summary>
    /// How often a commit's wait for the synchronous standby has been cancelled, as an administrator can do. PostgreSQL then sends
    /// a warning and reports success, although the rows are on the primary alone.
    /// </summary>
    public long CancelledWaits => Volatile.Read(ref _cancelledWaits);

    /// <summary>A connection that is not open yet.</summary>
    public NpgsqlConnection CreateConnection()
    {
        var connection = _isGone ? throw new IOException("The database server has been restarted or replaced.") : _pool.CreateConnection();

        // The warning's words depend on the server's language, and its source file does not.
        connection.Notice += (_, sent) =>
        {
            if (sent.Notice is { File: "syncrep.c", InvariantSeverity: "WARNING" })
                Interlocked.Increment(ref _cancelledWaits);
        };
        return connection;
    }

    public void ClearPool() => _pool.Clear();

    /// <summary>Fails every call that still waits for this server. Those have no timeout, and a lost machine closes nothing.</summary>
    public void Dispose()
    {
        _isGone = true;
        _pool.Dispose();
        foreach (var (socket, _) in _sockets)
            socket.Dispose();
    }

    // Npgsql has no public way to drop a connection that is in use: its cancellation first calls the server, and waits for it.
    [UnsafeAccessor(UnsafeAccessorKind.Method, Name = "get_Connector")]
    [return: UnsafeAccessorType("Npgsql.Internal.NpgsqlConnector, Npgsql")]
    private static extern object ConnectorOf(NpgsqlConnection connection);

    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "_socket")]
    private static extern ref Socket SocketOf([UnsafeAccessorType("Npgsql.Internal.NpgsqlConnector, Npgsql")] object connector);

    // Keepalives do not run while sent data waits for its acknowledgement, and Linux would resend that for about 15 minutes.
    internal static void LimitRetransmission(Socket socket)
    {
        if (OperatingSystem.IsLinux() && socket.ProtocolType == ProtocolType.Tcp)
            socket.SetRawSocketOption((int)SocketOptionLevel.Tcp, TcpUserTimeout, BitConverter.GetBytes(UnacknowledgedMilliseconds));
    }

    private async Task PrepareAsync(NpgsqlConnection connection)
    {
        var socket = SocketOf(ConnectorOf(connection));
        _sockets.Add(socket, null);
        LimitRetransmission(socket);
        await using var command = connection.Command($"{ServerRun.IdentityQuery}; {PostgresDatabase.SessionSettings}");
        if (_isGone || !Run.Identity.Equals(await command.ExecuteScalarAsync().ConfigureAwait(false)))
            throw new IOException("The database server has been restarted or replaced.");
    }
}
