using System.Collections.Concurrent;
using System.Data.Common;
using LinqToDB;
using LinqToDB.DataProvider.PostgreSQL;
using LinqToDB.Interceptors;
using Npgsql;

namespace Exchange.Actors.Journal;

/// <summary>The journal that the nodes of a cluster share. Writers, readers and the witness each have connections of their own.</summary>
internal sealed class PostgresDatabase : Database
{
    /// <summary>
    /// Run on each new connection that writes, since PgBouncer refuses such settings as start-up parameters. A node that freezes
    /// inside a transaction must not hold up those that take over from it, and one whose machine is lost must not keep its locks
    /// for hours; the connection string's own Options win over those. Warnings have to reach <see cref="PrimaryServer"/>,
    /// and a commit has to wait for the disk whatever the server's settings become.
    /// </summary>
    public const string SessionSettings = """
        SELECT set_config(name, wanted, false) FROM pg_settings JOIN (VALUES
            ('idle_in_transaction_session_timeout', '3s'),
            ('tcp_keepalives_idle', '5'), ('tcp_keepalives_interval', '2'), ('tcp_keepalives_count', '3')
        ) AS ours (name, wanted) USING (name) WHERE source <> 'client';
        SET client_min_messages = warning;
        SELECT set_config('synchronous_commit', replace(current_setting('synchronous_commit'), 'off', 'on'), false)
        """;

    // With the readers' and the witness's connections a node has 13, so seven nodes fit within a server's default of 100.
    private const int WriterConnections = 8;

    private readonly NpgsqlConnectionStringBuilder _settings;
    private volatile string _readers;
    private volatile PrimaryServer? _primary;

    public PostgresDatabase(string connection)
    {
        _settings = new NpgsqlConnectionStringBuilder(connection) { NoResetOnClose = true, MaxAutoPrepare = 20, Enlist = false };
        _settings.ApplicationName ??= "exchange";
        if (string.IsNullOrEmpty(_settings.Host))
            throw new ArgumentException("it names no Host");
        if (!_settings.ShouldSerialize("Maximum Pool Size"))
            _settings.MaxPoolSize = WriterConnections;

        // GSS encryption is off, so that the driver needs no Kerberos library.
        if (!_settings.ShouldSerialize("GSS Encryption Mode"))
            _settings.GssEncryptionMode = GssEncryptionMode.Disable;
        _readers = ForReaders(Copy());
    }

    /// <summary>The server and database, without the password.</summary>
    public string Name => $"{_settings.Database ?? _settings.Username} on "
        + (_settings.Host!.Contains(':', StringComparison.Ordinal) ? _settings.Host : $"{_settings.Host}:{_settings.Port}");

    /// <summary>How the writers' connections show in pg_stat_activity.</summary>
    public string WriterName => _settings.ApplicationName!;

    public WriteGate Gate { get; } = new(TimeProvider.System);

    public PrimaryServer Primary => _primary ?? throw new InvalidOperationException($"No server of {Name} has been checked yet.");

    /// <summary>By persistence id, the last row whose write this node has seen confirmed.</summary>
    public ConcurrentDictionary<string, long> LastConfirmed { get; } = new();

    public override DataOptions Options => new DataOptions()
        .UseConnectionString(ProviderName.PostgreSQL15, _settings.ToString())
        .UseConnectionFactory(PostgreSQLTools.GetDataProvider(PostgreSQLVersion.v15), _ => Primary.CreateConnection())
        .UseInterceptor(new Gated(Gate));

    public override string PluginSettings => $"provider-name = {ProviderName.PostgreSQL15}, {SchemaSetting}";

    /// <summary>From now on the journal is written and read on this server alone.</summary>
    public void Use(ServerRun run)
    {
        NpgsqlConnectionStringBuilder OnServer()
        {
            var settings = Copy();
            (settings.Host, settings.Port) = (run.Host, run.Port);
            settings.Remove("Target Session Attributes");
            return settings;
        }

        // A timeout would cancel a commit that waits for its standby. The witness finds a dead server instead.
        var writers = OnServer();
        writers.CommandTimeout = 0;
        if (!writers.ShouldSerialize("Tcp Keepalive Time"))
            (writers.TcpKeepAlive, writers.TcpKeepAliveTime, writers.TcpKeepAliveInterval) = (true, 5, 2);

        ClearPool();
        _primary?.Dispose();
        (_primary, _readers) = (new PrimaryServer(run, writers), ForReaders(OnServer()));
    }

    public override DbConnection Connect()
    {
        var connection = new NpgsqlConnection(_readers);
        connection.Open();
        return connection;
    }

    /// <summary>
    /// A connection outside the pools, not yet open, whose locks end with it. It gives up quickly, and of several hosts it takes
    /// the one that is the primary now, not the one that Npgsql remembers.
    /// </summary>
    public NpgsqlConnection Dedicated()
    {
        var settings = Copy();
        (settings.Pooling, settings.Timeout, settings.CommandTimeout, settings.CancellationTimeout) = (false, 3, 3, -1);
        if (settings.Host!.Contains(',', StringComparison.Ordinal))
            (settings.TargetSessionAttributes, settings.HostRecheckSeconds) = (settings.TargetSessionAttributes ?? "primary", 0);
        return new NpgsqlConnection(settings.ToString());
    }

    /// <summary>After an outage every pooled connection is dead, and each would fail a call before that was found out.</summary>
    public void ClearPool()
    {
        using var connection = new NpgsqlConnection(_readers);
        NpgsqlConnection.ClearPool(connection);
        _primary?.ClearPool();
    }

    public override void Dispose()
    {
        Gate.Dispose();
        ClearPool();
        _primary?.Dispose();
    }

    private static string ForReaders(NpgsqlConnectionStringBuilder settings)
    {
        (settings.MinPoolSize, settings.MaxPoolSize) = (0, ReaderPool.Connections);
        settings.ApplicationName += " reader";
        return settings.ToString();
    }

    private NpgsqlConnectionStringBuilder Copy() => new(_settings.ToString());

    private sealed class Gated(WriteGate gate) : ConnectionInterceptor
    {
        public override Task ConnectionOpeningAsync(ConnectionEventData eventData, DbConnection connection, CancellationToken cancellationToken) =>
            gate.PassAsync(cancellationToken);
    }
}
