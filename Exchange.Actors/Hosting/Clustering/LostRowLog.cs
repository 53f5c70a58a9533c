using Exchange.Actors.Journal;

namespace Exchange.Actors.Hosting;

/// <summary>The database once came back without rows that it had confirmed.</summary>
/// <param name="Key">Names this loss among all.</param>
internal sealed record LostRows(string Key, string Cause);

/// <summary>
/// Finds confirmed rows that the database has lost, and leaves word of that for the next cluster. The word is kept in the table
/// lost_node, since a node may add to that even where it may create no table.
/// </summary>
internal sealed class LostRowLog(WitnessConnection connection)
{
    private const string Missing = """
        SELECT id, number, count(*) OVER () FROM unnest(@actors, @rows) AS confirmed (id, number)
        WHERE NOT EXISTS (SELECT FROM journal WHERE persistence_id = id AND sequence_number = number) ORDER BY id LIMIT 1
        """;

    // Raising the generation ends every node of this cluster. A node of an earlier one changes nothing.
    private const string Note = """
        WITH ended AS (UPDATE cluster_generation SET generation = @generation + 1 WHERE generation <= @generation RETURNING 1)
        INSERT INTO lost_node SELECT 'rows|' || @key || '|' || @cause FROM ended
        """;

    private const string Unhandled = """
        SELECT split_part(node, '|', 2), split_part(node, '|', 3) FROM lost_node loss WHERE node LIKE 'rows|%'
            AND NOT EXISTS (SELECT FROM lost_node WHERE node = 'halted|' || split_part(loss.node, '|', 2)) LIMIT 1
        """;

    /// <summary>Checks that each actor's last confirmed row is still there. If one is not, it ends the cluster.</summary>
    public async Task<LostRows?> CheckAsync(PostgresDatabase database, long generation)
    {
        var confirmed = database.LastConfirmed.ToArray();
        object[] missing = await connection.RowAsync(
            Missing, ("actors", Array.ConvertAll(confirmed, row => row.Key)), ("rows", Array.ConvertAll(confirmed, row => row.Value)));
        if (missing is not [string actor, long row, long actors])
            return null;
        var loss = new LostRows(
            Guid.NewGuid().ToString(),
            $"The database came back without rows that it had confirmed, such as row {row} of {actor} ({actors} of one node's actors lack theirs).");
        await connection.RowAsync(Note, ("generation", generation), ("key", loss.Key), ("cause", loss.Cause));
        return loss;
    }

    /// <summary>A loss for which the venue has yet to be halted.</summary>
    public async Task<LostRows?> FindAsync() => await connection.RowAsync(Unhandled) is [string key, string cause] ? new LostRows(key, cause) : null;

    public Task MarkHaltedAsync(LostRows loss) =>
        connection.RowAsync("INSERT INTO lost_node VALUES ('halted|' || @key) ON CONFLICT DO NOTHING", ("key", loss.Key));
}
