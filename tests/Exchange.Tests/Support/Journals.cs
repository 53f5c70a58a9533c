using Exchange.Actors.Journal;
using Exchange.Node.BackOffice;
using Exchange.Node.BackOffice.Audit;

namespace Exchange.Tests.Support;

/// <summary>What tests do to a journal behind a node's back.</summary>
internal static class Journals
{
    /// <summary>Audits the SQLite journal in a data folder.</summary>
    /// <summary>An actor's rows as they are stored, with no check.</summary>
    public static IEnumerable<(long Number, byte[] Row)> Rows(this Database database, ActorId actor, long first, long last = long.MaxValue) =>
        new SqlRows(database.Connect).Rows(actor.ToString(), first, last);

    public static AuditReport Audit(string folder, bool atRest = false) => JournalFolder.Read(folder, connection => JournalAudit.Run(connection, atRest));

    /// <summary>Gives the first value of the result, if there is one.</summary>
    public static object Execute(this Database database, string sql, params (string, object)[] parameters)
    {
        using var connection = database.Connect();
        using var command = connection.Command(sql, parameters);
        return command.ExecuteScalar();
    }

    /// <summary>Gives the number of the row.</summary>
    public static long FlipBitInLastRow(this Database database, ActorId actor)
    {
        var (number, row) = database.Rows(actor, 1).Last();
        row[^7] ^= 0x10;
        database.Execute($"UPDATE journal SET message = @row WHERE persistence_id = '{actor}' AND sequence_number = {number}", ("row", row));
        return number;
    }

    /// <summary>Copies a SQLite journal into a folder, as it is at this instant.</summary>
    public static void CopyTo(this Database database, string folder) =>
        database.Execute("VACUUM INTO @file", ("file", Path.Combine(Directory.CreateDirectory(folder).FullName, Database.FileName)));
}
