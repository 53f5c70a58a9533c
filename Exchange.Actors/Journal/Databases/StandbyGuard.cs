using System.Data.Common;
using System.Runtime.CompilerServices;
using LinqToDB;
using LinqToDB.Interceptors;
using Npgsql;

namespace Exchange.Actors.Journal;

/// <summary>
/// Fails a commit that the synchronous standby has not confirmed. When the wait for it is cancelled, as an administrator can do,
/// PostgreSQL sends a warning and reports success, although the rows are on the primary alone.
/// </summary>
internal sealed class StandbyGuard : ConnectionInterceptor, IDataContextInterceptor
{
    private readonly ConditionalWeakTable<IDataContext, PostgresNotice> _warnings = [];

    public override Task ConnectionOpenedAsync(ConnectionEventData eventData, DbConnection connection, CancellationToken cancellationToken)
    {
        // The warning's words depend on the server's language, and its source file does not.
        ((NpgsqlConnection)connection).Notice += (_, sent) =>
        {
            if (sent.Notice is { File: "syncrep.c", InvariantSeverity: "WARNING" } && eventData.DataConnection is { } context)
                _warnings.AddOrUpdate(context, sent.Notice);
        };
        return Task.CompletedTask;
    }

    public void OnClosed(DataContextEventData eventData)
    {
        if (_warnings.Remove(eventData.Context))
            throw new IOException("The wait for the synchronous standby was cancelled, so the standby may lack the row.");
    }

    public Task OnClosedAsync(DataContextEventData eventData)
    {
        OnClosed(eventData);
        return Task.CompletedTask;
    }

    public void OnClosing(DataContextEventData eventData)
    {
    }

    public Task OnClosingAsync(DataContextEventData eventData) => Task.CompletedTask;
}
