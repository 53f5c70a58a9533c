using System.CommandLine;
using System.Data.Common;
using System.Net.Sockets;
using Exchange.Actors.Journal;
using Exchange.Node.Audit;
using Exchange.Node.Hosting;

namespace Exchange.Node.Commands;

/// <summary>How a command that only reads the journal is told where it is.</summary>
internal sealed class JournalOptions
{
    public Option<string> Data { get; } = new("--data") { Description = "A node's data folder, with the journal in SQLite.", HelpName = "DIR" };

    public Option<string> Db { get; } = new("--db") { Description = $"A PostgreSQL connection string, in place of --data; by default {ClusterFlags.DatabaseVariable}.", HelpName = "CONNECTION" };

    public T Read<T>(ParseResult parsed, Func<DbConnection, T> read)
    {
        var (folder, connectionString) = (parsed.GetValue(Data), parsed.GetValue(Db));
        if (folder is null)
            connectionString ??= Environment.GetEnvironmentVariable(ClusterFlags.DatabaseVariable);
        if (string.IsNullOrEmpty(folder) == string.IsNullOrEmpty(connectionString))
            throw CommandException.BadInput("Give either --data DIR or --db CONNECTION.");
        try
        {
            if (!string.IsNullOrEmpty(folder))
                return JournalReader.OnFolder(folder, read);
            using var database = DataFolder.OpenShared(connectionString!);
            using var connection = database.Connect();
            return read(connection);
        }
        catch (Exception fault) when (fault is DbException or IOException or UnauthorizedAccessException or SocketException or JournalFormatException)
        {
            throw CommandException.BadInput($"The journal cannot be read: {fault.Message.TrimEnd('.')}.");
        }
    }
}
