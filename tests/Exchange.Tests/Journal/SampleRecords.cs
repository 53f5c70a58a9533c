using System.IO.Compression;
using System.Reflection;
using Exchange.Actors.Journal;
using MessagePack;
using Microsoft.Data.Sqlite;

namespace Exchange.Tests.Journal;

internal static class SampleRecords
{
    /// <summary>The type of every record in a sample's rows and in the snapshots that recovery loads, with those inside parcels and other records.</summary>
    public static HashSet<Type> In(string sample)
    {
        using var folder = new TempFolder();
        ZipFile.ExtractToDirectory(sample, folder.Path);
        using var connection = new SqliteConnection($"Data Source={folder[SampleWriter.Journal]};Pooling=false");
        connection.Open();
        using var command = connection.Command("""
            SELECT message FROM journal UNION ALL
            SELECT snapshot FROM snapshot WHERE (persistence_id, sequence_number) IN (SELECT persistence_id, MAX(sequence_number) FROM snapshot GROUP BY persistence_id)
            """);
        using var reader = command.ExecuteReader();
        var types = new HashSet<Type>();
        while (reader.Read())
            types.UnionWith(Row.Open(reader.GetFieldValue<byte[]>(0)).SelectMany(WithInner).Select(record => record.GetType()));
        return types;
    }

    private static IEnumerable<object> WithInner(object record) => (record is Parcel parcel ? Records.Read(parcel.Messages) : Fields(record)).SelectMany(WithInner).Prepend(record);

    private static IEnumerable<object> Fields(object record) => record is object[] list
        ? list.OfType<object>()
        : record.GetType().GetProperties().Where(field => field.IsDefined(typeof(KeyAttribute))).Select(field => field.GetValue(record)).OfType<object>();
}
