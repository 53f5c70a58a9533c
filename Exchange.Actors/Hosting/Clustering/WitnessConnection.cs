using System.Data.Common;
using Exchange.Actors.Journal;
using Npgsql;

namespace Exchange.Actors.Hosting;

/// <summary>The witness's one connection to the primary, which is opened again after any failure. One task uses it at a time.</summary>
/// <param name="onOpen">A statement for each new connection, whose locks end with it.</param>
internal sealed class WitnessConnection(PostgresDatabase database, string onOpen) : IAsyncDisposable
{
    private NpgsqlConnection? _connection;

    /// <summary>The server that answered last.</summary>
    public ServerRun Server { get; private set; } = new("", 0, "");

    public static bool IsOutage(Exception failure) => failure is DbException or TimeoutException or InvalidOperationException;

    /// <summary>The first row of the first result, or no values if there is none.</summary>
    public async Task<object[]> RowAsync(string sql, params (string Name, object Value)[] parameters)
    {
        try
        {
            return await ReadAsync(_connection ?? await OpenAsync(), sql, parameters);
        }
        catch (Exception failure) when (IsOutage(failure))
        {
            await DisposeAsync();
            throw;
        }
    }

    public async Task<bool> AskAsync(string sql, params (string Name, object Value)[] parameters) =>
        (await RowAsync(sql, parameters))[0] as bool?
        ?? throw new VenueException($"The database {database.Name} has no schema that its user may create tables in.");

    /// <summary>The first value of the result, or null if the database does not answer.</summary>
    public async Task<object?> TryAsync(string sql)
    {
        try
        {
            return (await RowAsync(sql))[0];
        }
        catch (Exception failure) when (IsOutage(failure))
        {
            return null;
        }
    }

    public async ValueTask DisposeAsync()
    {
        if (_connection is not null)
            await _connection.DisposeAsync();
        _connection = null;
    }

    private static async Task<object[]> ReadAsync(NpgsqlConnection connection, string sql, params (string Name, object Value)[] parameters)
    {
        await using var command = connection.Command(sql, parameters);
        await using var reader = await command.ExecuteReaderAsync();
        object[] row = new object[await reader.ReadAsync() ? reader.FieldCount : 0];
        if (row.Length > 0)
            reader.GetValues(row);
        return row;
    }

    // The witness has to go on working while the standby is away. Its few rows reach the standby before any later row of the journal.
    private async Task<NpgsqlConnection> OpenAsync()
    {
        var connection = _connection = database.Dedicated();
        await connection.OpenAsync();
        string sql = $"{ServerRun.IdentityQuery}; {PostgresDatabase.SessionSettings}; SET synchronous_commit = local; {onOpen}";
        Server = new ServerRun(connection.Host!, connection.Port, (string)(await ReadAsync(connection, sql))[0]);
        return connection;
    }
}
