using System.Data.Common;
using System.Globalization;
using LinqToDB;

namespace Exchange.Actors.Journal;

/// <summary>The SQL database under the journal: how the persistence plugin connects to it, and how anything else reads it.</summary>
internal abstract class Database : IDisposable
{
    public const string FileName = "journal.db";

    private const int RowsPerQuery = 32;

    public abstract DataOptions Options { get; }

    /// <summary>HOCON for the journal plugin and the snapshot store alike.</summary>
    public abstract string PluginSettings { get; }

    /// <summary>Creating the schema locks its tables, so only a venue's very first start asks for it.</summary>
    public bool NeedsSchema { get; set; } = true;

    public WriteHealth Writes { get; } = new();

    /// <summary>For operators' and viewers' questions.</summary>
    public ReaderPool LookUps { get; } = new(ReaderPool.MostLookUpsWaiting);

    /// <summary>For resends, replays and presence. None is refused, since each connection has one read waiting at most.</summary>
    public ReaderPool Resends { get; } = new(int.MaxValue);

    protected string SchemaSetting => $"auto-initialize = {(NeedsSchema ? "on" : "off")}";

    /// <summary>Opens or creates the SQLite database in a folder.</summary>
    public static Database OpenSqlite(string folder) => new SqliteDatabase(folder);

    /// <summary>Connects only when it is first used.</summary>
    /// <exception cref="ArgumentException">It is not a connection string.</exception>
    public static Database OpenPostgres(string connection) => new PostgresDatabase(connection);

    /// <summary>An open connection that takes none from the journal's writers.</summary>
    public abstract DbConnection Connect();

    /// <summary>From now on a commit does not wait for the disk, and all output must go through the result. Null if every commit still does.</summary>
    public virtual GroupSync? DeferSyncs(Action<string> fail) => null;

    /// <summary>Completes when every row that has been read so far is on disk.</summary>
    public virtual Task OnDiskAsync() => Task.CompletedTask;

    public abstract void Dispose();

    /// <summary>The plugin makes two indexes that no query of ours or of its recovery uses, and each costs every write a page or more.</summary>
    public void DropUnusedIndexes()
    {
        using var connection = Connect();
        using var command = connection.Command("DROP INDEX IF EXISTS journal_created_idx; DROP INDEX IF EXISTS journal_sequence_number_idx");
        command.ExecuteNonQuery();
    }

    /// <summary>One actor's rows in order, a few at a time. Reading by persistence id cannot skip a row that commits late.</summary>
    public IEnumerable<(long Number, byte[] Row)> Rows(ActorId actor, long first, long last = long.MaxValue)
    {
        while (first <= last)
        {
            var page = ReadPage(actor, first, last);
            foreach (var row in page)
                yield return row;
            if (page.Count < RowsPerQuery)
                yield break;
            first = page[^1].Number + 1;
        }
    }

    /// <summary>The records of each row from one onwards, with no row left out. A start checks no row behind a snapshot, so this does.</summary>
    /// <param name="last">A row that must be there. Without it, they run to the journal's end.</param>
    /// <exception cref="JournalFormatException">It names the row that is missing or damaged.</exception>
    public IEnumerable<(long Number, object[] Records)> SoundRows(ActorId actor, long first, long? last = null, Type? only = null)
    {
        long due = Math.Max(first, 1);
        foreach (var (number, row) in Rows(actor, due, last ?? long.MaxValue))
        {
            yield return number == due ? (number, Open(row)) : throw Fault("it is missing");
            due++;
        }
        if (due <= last)
            throw Fault("it is missing");

        JournalFormatException Fault(string cause) => new($"Row {due} of {actor} cannot be read: {cause}");

        object[] Open(byte[] row)
        {
            try
            {
                return [.. Row.Open(row, only)];
            }
            catch (JournalFormatException fault)
            {
                throw Fault(fault.Message);
            }
        }
    }

    private List<(long Number, byte[] Row)> ReadPage(ActorId actor, long first, long last)
    {
        using var connection = Connect();
        using var command = connection.Command(
            "SELECT sequence_number, message FROM journal WHERE persistence_id = @id AND sequence_number BETWEEN @first AND @last "
                + "ORDER BY sequence_number LIMIT " + RowsPerQuery.ToString(CultureInfo.InvariantCulture),
            ("id", actor.ToString()), ("first", first), ("last", last));
        using var reader = command.ExecuteReader();
        var page = new List<(long, byte[])>();
        while (reader.Read())
            page.Add((reader.GetInt64(0), reader.GetFieldValue<byte[]>(1)));
        return page;
    }
}
