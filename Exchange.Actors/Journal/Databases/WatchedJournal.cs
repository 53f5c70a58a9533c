using System.Collections.Immutable;
using Akka.Actor.Setup;
using Akka.Configuration;
using Akka.Persistence;
using Akka.Persistence.Sql.Journal;

namespace Exchange.Actors.Journal;

/// <summary>Hands the node's database to the journal plugin.</summary>
internal sealed class DatabaseSetup(Database database) : Setup
{
    public Database Database => database;
}

/// <summary>
/// Akka.Persistence.Sql's journal, with each write reported to <see cref="WriteHealth"/>. On PostgreSQL it also notes each
/// confirmed row for the check after an outage, keeps an actor from writing to another server than it recovered from,
/// and fails a write that the synchronous standby may lack.
/// </summary>
internal sealed class WatchedJournal : SqlWriteJournal
{
    private readonly WriteHealth.WriteQueue _queue;
    private readonly PostgresDatabase? _shared;

    // Actors that have recovered and not yet written. What they read may be rows that a standby never had.
    private readonly Dictionary<string, PrimaryServer> _recoveredFrom = [];

    public WatchedJournal(Config settings)
        : base(settings)
    {
        var database = Context.System.Settings.Setup.Get<DatabaseSetup>().Value.Database;
        (_queue, _shared) = (database.Writes.AddQueue(), database as PostgresDatabase);
    }

    public override Task<long> ReadHighestSequenceNrAsync(string persistenceId, long fromSequenceNr, CancellationToken cancellationToken)
    {
        if (_shared is not null)
            _recoveredFrom[persistenceId] = _shared.Primary;
        return base.ReadHighestSequenceNrAsync(persistenceId, fromSequenceNr, cancellationToken);
    }

    protected override async Task<IImmutableList<Exception>> WriteMessagesAsync(
        IEnumerable<AtomicWrite> messages, CancellationToken cancellationToken)
    {
        AtomicWrite[] writes = [.. messages];
        var (actor, isConfirmed) = (writes[^1].PersistenceId, false);
        _queue.Begin();
        try
        {
            var server = _recoveredFrom.Remove(actor, out var source) ? source : _shared?.Primary;
            if (server is { IsGone: true })
                throw new IOException("The database server has been restarted or replaced.");
            long? cancelledWaits = server?.CancelledWaits;
            var rejections = await base.WriteMessagesAsync(writes, cancellationToken).ConfigureAwait(false);
            if (server?.CancelledWaits != cancelledWaits)
                throw new IOException("A wait for the synchronous standby was cancelled, so the standby may lack the row.");
            isConfirmed = rejections?.All(rejection => rejection is null) != false;
            if (isConfirmed)
                _shared?.LastConfirmed[actor] = writes[^1].HighestSequenceNr;
            return rejections!;
        }
        finally
        {
            _queue.End(isConfirmed);
        }
    }
}
