using System.Data.Common;
using Exchange.Actors.Journal;
using Exchange.Node.Audit;

namespace Exchange.Node.Repair;

/// <param name="Remedy">How the row's true bytes were found, or null if they were not.</param>
internal sealed record BadRow(string Actor, long Number, string Fault, string? Remedy);

/// <summary>
/// Puts damaged and missing rows back as they were written. A row never changes, so any copy of the journal that has it will do,
/// and a row with one flipped bit needs no copy. It changes no sound row, and may run while the venue trades.
/// </summary>
/// <param name="copy">A backup or a standby.</param>
internal sealed class JournalRepair(DbConnection journal, DbConnection? copy, bool isDryRun)
{
    private const string Founding = "venue";

    // A new row takes its other columns, which are the same in every row or never read, from the founding's.
    private const string Put = $"""
        INSERT INTO journal (deleted, persistence_id, sequence_number, created, message, identifier, manifest, writer_uuid)
        SELECT false, @actor, @number, created, @row, identifier, manifest, writer_uuid FROM journal WHERE persistence_id = '{Founding}'
        ON CONFLICT (persistence_id, sequence_number) DO UPDATE SET message = excluded.message, deleted = false
        """;

    public IEnumerable<BadRow> Run(CancellationToken stop)
    {
        if (copy is not null && SoundRow(journal, Founding, 1) is { } founding && SoundRow(copy, Founding, 1)?.SequenceEqual(founding) != true)
            throw CommandException.BadInput("The copy is not of this venue's journal. Nothing was changed.");

        var reader = new JournalReader(journal);
        foreach (var (actor, last) in reader.Heads())
        {
            long due = 1;
            foreach (var (number, bytes) in reader.Rows(actor, last))
            {
                stop.ThrowIfCancellationRequested();
                for (; due < number; due++)
                    yield return Mend(actor, due, "it is missing");
                if (Row.Fault(bytes) is { } fault)
                    yield return Mend(actor, number, fault);
                due++;
            }
            for (; due <= last; due++)
                yield return Mend(actor, due, "it is missing");
        }
    }

    private static byte[]? AnyRow(DbConnection connection, string actor, long number)
    {
        using var command = connection.Command(
            "SELECT message FROM journal WHERE persistence_id = @actor AND sequence_number = @number", ("actor", actor), ("number", number));
        return command.ExecuteScalar() as byte[];
    }

    private static byte[]? SoundRow(DbConnection connection, string actor, long number) => IfSound(AnyRow(connection, actor, number));

    private static byte[]? IfSound(byte[]? row) => row is not null && Row.FaultInDepth(row) is null ? row : null;

    private BadRow Mend(string actor, long number, string fault)
    {
        byte[]? stored = AnyRow(journal, actor, number);
        var (row, remedy) =
            IfSound(stored) is { } hidden ? (hidden, "by taking away its mark as deleted")
            : FromCopy(actor, number) is { } copied ? (copied, "from the copy")
            : stored is not null && IfSound(Row.WithOneBitMended(stored)) is { } mended ? (mended, "from its checksum, which shows one flipped bit")
            : (null, null);
        if (row is not null && !isDryRun)
        {
            using var command = journal.Command(Put, ("actor", actor), ("number", number), ("row", row));
            command.ExecuteNonQuery();
        }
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
