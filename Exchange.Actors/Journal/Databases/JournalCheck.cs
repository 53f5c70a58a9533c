using System.Data.Common;

namespace Exchange.Actors.Journal;

/// <summary>
/// Reads all that a recovery will need before anything is written. Actors recover one by one, so without it
/// the sound ones would add to a journal that the node is about to refuse.
/// </summary>
internal static class JournalCheck
{
    // Hops through the index from one actor to the next, so that old history costs nothing.
    // The row of the latest snapshot is included, so every actor shows the version that wrote it last.
    private const string RowsSinceSnapshots = """
        WITH RECURSIVE actors(id) AS (
            SELECT min(persistence_id) FROM journal
            UNION ALL SELECT (SELECT min(persistence_id) FROM journal WHERE persistence_id > id) FROM actors WHERE id IS NOT NULL),
        starts AS MATERIALIZED (SELECT id, coalesce((SELECT max(sequence_number) FROM snapshot WHERE persistence_id = id), 1) AS first_row FROM actors)
        SELECT id, first_row, sequence_number, message FROM starts CROSS JOIN journal WHERE persistence_id = id AND sequence_number >= first_row
        """;

    /// <summary>Why the journal cannot be used, if it cannot.</summary>
    public static string? Fault(Database database)
    {
        try
        {
            using var connection = database.Connect();
            using var command = connection.Command(RowsSinceSnapshots);
            using var rows = command.ExecuteReader();
            var spans = new Dictionary<string, (long First, long Last, long Count)>();
            while (rows.Read())
            {
                var (actor, number) = (rows.GetString(0), rows.GetInt64(2));
                if (Row.FaultInDepth(rows.GetFieldValue<byte[]>(3)) is { } fault)
                    return $"Row {number} of {actor} in the journal cannot be read: {fault}";
                var span = spans.GetValueOrDefault(actor);
                spans[actor] = (rows.GetInt64(1), Math.Max(span.Last, number), span.Count + 1);
            }
            return spans.Where(each => each.Value.Count <= each.Value.Last - each.Value.First)
                .Select(each => $"The journal lacks a row of {each.Key} between {each.Value.First} and {each.Value.Last}").FirstOrDefault();
        }
        catch (DbException failure)
        {
            return $"The journal cannot be read: {failure.Message.TrimEnd('.')}";
        }
    }
}
