using System.Data.Common;
using Exchange.Actors.Journal;
using Exchange.Node.BackOffice.Audit;

namespace Exchange.Node.BackOffice.Repair;

/// <param name="Remedy">How the row's true bytes were found, or null if they were not.</param>
internal sealed record BadRow(string Actor, long Number, string Fault, string? Remedy);

/// <summary>
/// Puts damaged and missing rows back as they were written. A row never changes, so any copy of the journal that has it will do,
/// and a row with one flipped bit needs no copy. It changes no sound row, and may run while the venue trades.
/// </summary>
/// <param name="copy">A backup or a standby.</param>
internal sealed class JournalRepair(DbConnection journal, DbConnection? copy, bool isDryRun)
{
    public IEnumerable<BadRow> Run(CancellationToken stop)
    {
        if (copy is not null && SoundRow(journal, ActorId.Venue, 1) is { } founding && SoundRow(copy, ActorId.Venue, 1)?.SequenceEqual(founding) != true)
            throw CommandException.BadInput("The copy is not of this venue's journal. Nothing was changed.");

        var reader = new JournalReader(new SqlRows(journal), stop).AsOfNow();
        foreach (string actor in reader.PersistenceIds)
        {
            var faults = new List<RowFault>();
            _ = reader.Scan(actor, faults.Add, only: typeof(ClockRead)).Count();
            foreach (var fault in faults)
            {
                for (long number = fault.First; number <= fault.Last; number++)
                    yield return Mend(actor, number, fault.Cause);
            }
        }
    }

    private static byte[]? AnyRow(DbConnection connection, string actor, long number)
    {
        using var command = connection.Command(
            "SELECT message FROM journal WHERE persistence_id = @actor AND sequence_number = @number", ("actor", actor), ("number", number));
        return command.ExecuteScalar() as byte[];
    }

    private static byte[]? SoundRow(DbConnection connection, string actor, long number) => IfSound(AnyRow(connection, actor, number));

    private static byte[]? IfSound(byte[]? row) => row is not null && RowFormat.FaultInDepth(row) is null ? row : null;

    private BadRow Mend(string actor, long number, string fault)
    {
        byte[]? stored = AnyRow(journal, actor, number);
        var (row, remedy) =
            IfSound(stored) is { } hidden ? (hidden, "by taking away its mark as deleted")
            : FromCopy(actor, number) is { } copied ? (copied, "from the copy")
            : stored is not null && IfSound(RowFormat.WithOneBitMended(stored)) is { } mended ? (mended, "from its checksum, which shows one flipped bit")
            : (null, null);
        if (row is not null && !isDryRun)
            SqlRows.Put(journal, actor, number, row);
        return new BadRow(actor, number, fault, remedy);
    }

    // After a restore, an older copy has other rows under the same numbers. Its rows on either side then differ from ours.
    private byte[]? FromCopy(string actor, long number)
    {
        bool Differs(long beside) =>
            SoundRow(journal, actor, beside) is { } ours && SoundRow(copy, actor, beside) is { } theirs && !ours.SequenceEqual(theirs);
        return copy is null || Differs(number - 1) || Differs(number + 1) ? null : SoundRow(copy, actor, number);
    }
}
