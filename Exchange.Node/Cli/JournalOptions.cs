using System.CommandLine;
using System.Data.Common;
using System.Net.Sockets;
using Exchange.Actors.Journal;
using Exchange.Node.BackOffice;
using Exchange.Node.BackOffice.Audit;
using Exchange.Node.Server.Hosting;

namespace Exchange.Node.Cli;

/// <summary>How a command that works on the journal is told where it is.</summary>
internal sealed class JournalOptions
{
    public Option<string> Data { get; } = new("--data") { Description = "A node's data folder, with the journal in SQLite.", HelpName = "DIR" };

    public Option<string> Db { get; } = new("--db") { Description = $"A PostgreSQL connection string, in place of --data; by default {ClusterFlags.DatabaseVariable}.", HelpName = "CONNECTION" };

    /// <summary>The flags of a command that uses <see cref="ReadIfNamed"/>.</summary>
    /// <param name="purpose">What the journal is read for, as a sentence.</param>
    public static JournalOptions Optional(string purpose)
    {
        var options = new JournalOptions();
        options.Data.Description += $" {purpose}";
        options.Db.Description = "A PostgreSQL connection string, in place of --data.";
        return options;
    }

    /// <param name="subject">What a failure calls the journal.</param>
    public static T Open<T>(string? folder, string? connectionString, string subject, Func<DbConnection, T> read) => Guard(subject, () =>
    {
        if (!string.IsNullOrEmpty(folder))
            return JournalFolder.Read(folder, read);
        using var database = DataFolder.OpenShared(connectionString ?? "");
        using var connection = database.Connect();
        return read(connection);
    });

    public T Read<T>(ParseResult parsed, Func<DbConnection, T> read)
    {
        var (folder, connectionString) = Where(parsed);
        return Open(folder, connectionString, "The journal", read);
    }

    /// <summary>For a command that can do without a journal: it reads one only if a flag names it.</summary>
    public T? ReadIfNamed<T>(ParseResult parsed, Func<DbConnection, T> read) where T : class =>
        parsed.GetValue(Data) is null && parsed.GetValue(Db) is null ? null : Read(parsed, read);

    /// <summary>As <see cref="Read"/>, with a connection that may write.</summary>
    public T Change<T>(ParseResult parsed, Func<DbConnection, T> change)
    {
        if (Where(parsed).Folder is not { Length: > 0 } folder)
            return Read(parsed, change);
        return Guard("The journal", () =>
        {
            if (!File.Exists(Path.Combine(folder, Database.FileName)))
                throw new FileNotFoundException($"there is no {Path.GetFullPath(Path.Combine(folder, Database.FileName))}");
            using var database = Database.OpenSqlite(folder);
            using var connection = database.Connect();
            return change(connection);
        });
    }

    private static T Guard<T>(string subject, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (Exception fault) when (fault is DbException or IOException or UnauthorizedAccessException or SocketException or JournalFormatException)
        {
            throw CommandException.BadInput($"{subject} cannot be read: {fault.Message.TrimEnd('.')}.");
        }
    }

    private (string? Folder, string? Connection) Where(ParseResult parsed)
    {
        var (folder, connectionString) = (parsed.GetValue(Data), parsed.GetValue(Db));
        if (folder is null)
            connectionString ??= Environment.GetEnvironmentVariable(ClusterFlags.DatabaseVariable);
        return string.IsNullOrEmpty(folder) == string.IsNullOrEmpty(connectionString)
            ? throw CommandException.BadInput("Give either --data DIR or --db CONNECTION.")
            : (folder, connectionString);
    }
}
