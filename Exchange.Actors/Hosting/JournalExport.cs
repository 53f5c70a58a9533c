using Akka.Actor;
using Exchange.Actors.Journal;

namespace Exchange.Actors.Hosting;

/// <summary>Puts rows that were written elsewhere, as by an <see cref="InlineVenue"/>, into a new journal that a node can run on.</summary>
internal static class JournalExport
{
    public static async Task WriteAsync(IRowSource rows, Founding founding, Database database)
    {
        // The persistence plugin makes the tables, and the first row, whose other columns the rest take.
        var system = ActorSystem.Create("exchange", SystemSetup.For(database, "akka.actor.provider = local"));
        try
        {
            await VenueInitializer.ReadOrWriteAsync(system, () => founding);
        }
        finally
        {
            await system.Terminate();
        }

        database.DropUnusedIndexes();
        await using var connection = database.Connect();
        await using var transaction = await connection.BeginTransactionAsync();
        foreach (var (actor, last) in rows.Heads())
        {
            foreach (var (number, row) in rows.Rows(actor, 1, last))
                SqlRows.Put(connection, actor, number, row);
        }
        await transaction.CommitAsync();
    }
}
