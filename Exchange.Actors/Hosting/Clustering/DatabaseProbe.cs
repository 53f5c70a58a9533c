using Exchange.Actors.Journal;
using Exchange.Actors.Time;

namespace Exchange.Actors.Hosting;

/// <summary>What the database says of itself.</summary>
/// <param name="ClockAhead">The least by which this node's time is ahead of the database's, or behind it if negative.</param>
/// <param name="Blocked">What has held a write of any node up for too long, if anything has.</param>
internal sealed record DatabaseState(TimeSpan ClockAhead, string? Blocked);

internal static class DatabaseProbe
{
    private static readonly string Query = $"""
        SELECT clock_timestamp(), (
            SELECT CASE wait_event
                WHEN 'SyncRep' THEN 'the synchronous standby'
                ELSE 'a lock of PostgreSQL''s process ' || array_to_string(pg_blocking_pids(pid), ', ') END
            FROM pg_stat_activity
            WHERE datname = current_database() AND usename = current_user AND application_name = @writers
                AND (wait_event = 'SyncRep' OR wait_event_type = 'Lock')
                AND clock_timestamp() - query_start > interval '{WriteHealth.StuckAfter.Seconds} s'
            ORDER BY query_start LIMIT 1)
        """;

    public static async Task<DatabaseState> ProbeAsync(this WitnessConnection connection, PostgresDatabase database, IClock utc)
    {
        var asked = utc.Now;
        object[] row = await connection.RowAsync(Query, ("writers", database.WriterName));
        var (theirs, answered) = (Timestamp.FromUtc((DateTime)row[0]), utc.Now);
        return new DatabaseState(theirs < asked ? asked - theirs : theirs > answered ? answered - theirs : TimeSpan.Zero, row[1] as string);
    }
}
