using System.Data.Common;
using LinqToDB;
using LinqToDB.Interceptors;
using Npgsql;

namespace Exchange.Actors.Journal;

/// <summary>The journal that the nodes of a cluster share.</summary>
internal sealed class PostgresDatabase : Database
{
    private readonly NpgsqlConnectionStringBuilder _settings;

    public PostgresDatabase(string connection)
    {
        _settings = new NpgsqlConnectionStringBuilder(connection) { NoResetOnClose = true, MaxAutoPrepare = 20, Enlist = false };
        _settings.ApplicationName ??= "exchange";
        if (string.IsNullOrEmpty(_settings.Host))
            throw new ArgumentException("it names no Host");

        // Several nodes must fit within the server's connections. Without the driver's attempt at Kerberos, it needs no library for that.
        if (!_settings.ShouldSerialize("Maximum Pool Size"))
            _settings.MaxPoolSize = 12;
        if (!_settings.ShouldSerialize("GSS Encryption Mode"))
            _settings.GssEncryptionMode = GssEncryptionMode.Disable;

        // A node that freezes inside a transaction must not hold up those that take over from it,
        // and one whose machine is lost must not hold its locks for hours.
        _settings.Options = "-c idle_in_transaction_session_timeout=3s -c tcp_keepalives_idle=5 -c tcp_keepalives_interval=2 -c tcp_keepalives_count=3 " + _settings.Options;
    }

    /// <summary>The server and database, without the password.</summary>
    public string Name => $"{_settings.Database ?? _settings.Username} on {_settings.Host}:{_settings.Port}";

    public WriteGate Gate { get; } = new(TimeProvider.System);

    public override DataOptions Options => new DataOptions().UseConnectionString(ProviderName.PostgreSQL15, _settings.ToString()).UseInterceptor(new Gated(Gate));

    public override string PluginSettings => $"provider-name = {ProviderName.PostgreSQL15}, {SchemaSetting}";

    /// <summary>For a server that would otherwise confirm a commit before it is on disk.</summary>
    public void InsistOnSync() => _settings.Options += " -c synchronous_commit=on";

    public override DbConnection Connect()
    {
        var connection = new NpgsqlConnection(_settings.ToString());
        connection.Open();
        return connection;
    }

    /// <summary>A connection outside the pool, not yet open, whose locks end with it. It gives up quickly.</summary>
    public NpgsqlConnection Dedicated() =>
        new(new NpgsqlConnectionStringBuilder(_settings.ToString()) { Pooling = false, Timeout = 3, CommandTimeout = 3, CancellationTimeout = -1 }.ToString());

    /// <summary>After an outage every pooled connection is dead, and each would fail a write before that was found out.</summary>
    public void ClearPool()
    {
        using var connection = new NpgsqlConnection(_settings.ToString());
        NpgsqlConnection.ClearPool(connection);
    }

    public override void Dispose()
    {
        Gate.Dispose();
        ClearPool();
    }

    private sealed class Gated(WriteGate gate) : ConnectionInterceptor
    {
        public override Task ConnectionOpeningAsync(ConnectionEventData eventData, DbConnection connection, CancellationToken cancellationToken) =>
            gate.PassAsync(cancellationToken);
    }
}
