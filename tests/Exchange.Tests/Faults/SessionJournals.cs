using Exchange.Actors.Durability;
using Exchange.Actors.Journal;
using Exchange.Actors.Sessions;

namespace Exchange.Tests.Faults;

/// <summary>All that each session has journaled, read from the database and not from any node.</summary>
internal sealed class SessionJournals(PostgresServer server) : IDisposable
{
    private readonly Dictionary<string, (ActorId Actor, long Rows, List<object> Records)> _sessions = [];

    public Database Database { get; } = Database.OpenPostgres(server.Connection);

    public IReadOnlyList<object> Of(IMember member)
    {
        // The server may have been restarted.
        ((PostgresDatabase)Database).ClearPool();
        var (actor, rows, records) = _sessions.TryGetValue(member.Session, out var known) ? known : (Find(member.Session), 0, []);
        foreach (var (number, row) in Database.Rows(actor, rows + 1))
        {
            records.AddRange(RowFormat.Open(row).Where(record => record is not (MessageBatch or Delivered or Taken or ClockRead)));
            rows = number;
        }
        _sessions[member.Session] = (actor, rows, records);
        return records;
    }

    public SessionId IdOf(IMember member) => new(Find(member.Session).Number);

    /// <summary>Every trade, as its book has journaled it.</summary>
    public IEnumerable<(int Instrument, Traded Trade)> Trades() => Database.Actors().Where(actor => actor.IsBook).SelectMany(
        book => Database.Rows(book, 1).SelectMany(row => RowFormat.Open(row.Row)).OfType<Traded>(), (book, trade) => ((int)book.Number, trade));

    public void Dispose() => Database.Dispose();

    private ActorId Find(string session) => Database.Actors().Single(actor => actor.Kind == ActorKind.Session
        && Database.Rows(actor, 1).SelectMany(row => RowFormat.Open(row.Row)).OfType<SessionSettings>().FirstOrDefault()?.Name == session);
}
