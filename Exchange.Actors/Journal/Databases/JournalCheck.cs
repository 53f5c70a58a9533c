using System.Data.Common;
using Microsoft.Data.Sqlite;

namespace Exchange.Actors.Journal;

/// <summary>
/// Reads all that a recovery will need before anything is written. Actors recover one by one, so without it
/// the sound ones would add to a journal that the node is about to refuse. Damage to an actor that can stop alone is no cause
/// for that: its own recovery finds it.
/// </summary>
internal sealed class JournalCheck(DbConnection connection)
{
    private const int SqliteCorrupt = 11;
    private const string Advice = "Nothing was changed. Start the version that wrote it, run exchange repair, or restore a backup.";

    // Hops through the index from one actor to the next, so that old history costs nothing.
    // The row of the latest snapshot is included, so every actor shows the version that wrote it last.
    private const string RowsSinceSnapshots = """
        WITH RECURSIVE actors(id) AS (
            SELECT min(persistence_id) FROM journal
            UNION ALL SELECT (SELECT min(persistence_id) FROM journal WHERE persistence_id > id) FROM actors WHERE id IS NOT NULL),
        starts AS MATERIALIZED (SELECT id, coalesce((SELECT max(sequence_number) FROM snapshot WHERE persistence_id = id), 1) AS first_row FROM actors)
        SELECT id, sequence_number, message FROM starts CROSS JOIN journal WHERE persistence_id = id AND sequence_number >= first_row
        """;

    private const string RowsBetween =
        "SELECT persistence_id, sequence_number, message FROM journal WHERE persistence_id = @id AND sequence_number >= @first AND sequence_number < @end";

    private readonly Dictionary<string, Span> _spans = [];

    /// <summary>Why the journal cannot be used, if it cannot, and what to do.</summary>
    public static string? Fault(Database database)
    {
        try
        {
            using var connection = database.Connect();
            new JournalCheck(connection).Run();
            return null;
        }
        catch (Exception failure) when (failure is JournalFormatException or SqliteException { SqliteErrorCode: SqliteCorrupt })
        {
            return $"{failure.Message.TrimEnd('.')}. {Advice}";
        }
        catch (DbException failure)
        {
            return $"The database did not give the journal: {failure.Message.TrimEnd('.')}. Nothing was changed. Start the node again when it answers.";
        }
    }

    private static bool CanStopAlone(string actor) => ActorId.TryParse(actor)?.CanStopAlone == true;

    private void Run()
    {
        foreach (var (actor, number, snapshot) in Read("SELECT persistence_id, sequence_number, snapshot FROM snapshot"))
        {
            var span = SpanOf(actor);
            span.Last = Math.Max(span.Last, number);
            if (RowFormat.FaultInDepth(snapshot) is null)
                span.First = Math.Max(span.First, number);
        }

        // Where the latest snapshot is damaged, recovery goes back to the one before.
        foreach (var (actor, span) in _spans.Where(each => each.Value.First < each.Value.Last))
            Check(Read(RowsBetween, ("id", actor), ("first", span.First), ("end", span.Last)));
        Check(Read(RowsSinceSnapshots));
        foreach (var (actor, span) in _spans.Where(each => each.Value.Count <= each.Value.Last - each.Value.First && !CanStopAlone(each.Key)))
            throw new JournalFormatException($"The journal lacks a row of {actor} between {span.First} and {span.Last}");
    }

    private void Check(IEnumerable<(string Actor, long Number, byte[] Bytes)> rows)
    {
        foreach (var (actor, number, row) in rows)
        {
            if (RowFormat.FaultInDepth(row) is { } fault && !(RowFormat.IsDamaged(row) && CanStopAlone(actor)))
                throw new JournalFormatException($"Row {number} of {actor} in the journal cannot be read: {fault}");
            var span = SpanOf(actor);
            (span.Last, span.Count) = (Math.Max(span.Last, number), span.Count + 1);
        }
    }

    private IEnumerable<(string Actor, long Number, byte[] Bytes)> Read(string sql, params (string, object)[] parameters)
    {
        using var command = connection.Command(sql, parameters);
        using var reader = command.ExecuteReader();
        while (reader.Read())
            yield return (reader.GetString(0), reader.GetInt64(1), reader.GetFieldValue<byte[]>(2));
    }

    private Span SpanOf(string actor) => _spans.TryGetValue(actor, out var span) ? span : _spans[actor] = new Span();

    /// <summary>The rows that an actor needs, and how many of them have been found.</summary>
    private sealed class Span
    {
        public long First { get; set; } = 1;
        public long Last { get; set; }
        public long Count { get; set; }
    }
}
