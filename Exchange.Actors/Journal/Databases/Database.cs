using System.Data.Common;
using LinqToDB;

namespace Exchange.Actors.Journal;

/// <summary>The SQL database under the journal: how the persistence plugin connects to it, and how anything else reads it.</summary>
internal abstract class Database : IDisposable
{
    public const string FileName = "journal.db";

    public abstract DataOptions Options { get; }

    /// <summary>HOCON for the journal plugin and the snapshot store alike.</summary>
    public abstract string PluginSettings { get; }

    /// <summary>Creating the schema locks its tables, so only a venue's very first start asks for it.</summary>
    public bool NeedsSchema { get; set; } = true;

    /// <summary>Reads on connections that take none from the writers.</summary>
    public JournalReader Reader => field ??= new JournalReader(new SqlRows(Connect));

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
}
