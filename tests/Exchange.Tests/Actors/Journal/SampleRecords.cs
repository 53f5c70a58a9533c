using System.Data.Common;
using System.IO.Compression;
using System.Reflection;
using Exchange.Actors.Durability;
using Exchange.Actors.Journal;
using MessagePack;
using Microsoft.Data.Sqlite;

namespace Exchange.Tests.Actors.Journal;

internal static class SampleRecords
{
    /// <summary>Whether a sample has a PostgreSQL dump in place of a SQLite journal.</summary>
    public static bool IsDump(string sample) => sample.EndsWith("-postgresql.zip", StringComparison.Ordinal);

    /// <summary>Puts a sample's files in the folder and its dump, if it has one, on the server. Gives a connection to its journal.</summary>
    public static async Task<DbConnection> UnpackAsync(string sample, TempFolder folder, PostgresServer server)
    {
        await ZipFile.ExtractToDirectoryAsync(sample, folder.Path, overwriteFiles: true);
        if (server is not null)
        {
            await server.RestoreAsync(folder["exchange.dump"]);
            return server.Connect();
        }
        var connection = new SqliteConnection($"Data Source={folder[SampleWriter.Journal]};Pooling=false");
        await connection.OpenAsync();
        return connection;
    }

    /// <summary>
    /// The type of every record in a sample's rows and in the snapshots that recovery loads, with those inside message batches and other
    /// records; and the kinds of actor that have a snapshot.
    /// </summary>
    public static async Task<(HashSet<Type> Types, HashSet<string> Snapshots)> InAsync(string sample)
    {
        using var folder = new TempFolder();
        await using var server = IsDump(sample) ? await PostgresServer.StartAsync() : null;
        await using var connection = await UnpackAsync(sample, folder, server);
        using var command = connection.Command("""
            SELECT message, '' FROM journal UNION ALL SELECT snapshot, persistence_id FROM snapshot
            WHERE (persistence_id, sequence_number) IN (SELECT persistence_id, MAX(sequence_number) FROM snapshot GROUP BY persistence_id)
            """);
        using var reader = command.ExecuteReader();
        var (types, snapshots) = (new HashSet<Type>(), new HashSet<string>());
        while (reader.Read())
        {
            types.UnionWith(RowFormat.Open(reader.GetFieldValue<byte[]>(0)).SelectMany(WithInner).Select(record => record.GetType()));
            snapshots.UnionWith(reader.GetString(1).Split('-').SkipLast(1));
        }
        return (types, snapshots);
    }

    private static IEnumerable<object> WithInner(object record) => (record is MessageBatch messageBatch ? Records.Read(messageBatch.Messages) : Fields(record)).SelectMany(WithInner).Prepend(record);

    private static IEnumerable<object> Fields(object record) => record is object[] list
        ? list.OfType<object>()
        : record.GetType().GetProperties().Where(field => field.IsDefined(typeof(KeyAttribute))).Select(field => field.GetValue(record)).OfType<object>();
}
