using System.Buffers;
using Exchange.Actors.Durability;
using Exchange.Actors.Journal;
using Exchange.Node.BackOffice.Audit;
using Microsoft.Data.Sqlite;

namespace Exchange.Tests.BackOffice.Audit;

/// <summary>A copy of a journal, to be tampered with.</summary>
internal sealed class Doctor : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly SqliteConnection _connection;

    public Doctor(string data)
    {
        File.Copy(Path.Combine(data, Database.FileName), _folder[Database.FileName]);
        _connection = new SqliteConnection($"Data Source={_folder[Database.FileName]};Pooling=false");
        _connection.Open();
    }

    public string Folder => _folder.Path;

    public AuditReport Audit(bool atRest = false) => Journals.Audit(Folder, atRest);

    public List<(long Number, byte[] Bytes)> Rows(string actor) => [.. new SqlRows(_connection).Rows(actor, 1, long.MaxValue)];

    public void Run(string sql, byte[] bytes = null)
    {
        using var command = _connection.CreateCommand();
        command.CommandText = sql;
        command.Parameters.AddWithValue("@bytes", bytes ?? []);
        Assert.True(command.ExecuteNonQuery() > 0, sql);
    }

    public void Put(string actor, long number, byte[] row) =>
        Run($"UPDATE journal SET message = @bytes WHERE persistence_id = '{actor}' AND sequence_number = {number}", row);

    public T[] All<T>(string actor) => [.. Rows(actor).SelectMany(row => RowFormat.Open(row.Bytes)).OfType<T>()];

    /// <summary>Puts other records in place of the first that is chosen, seals the row again, and gives its number.</summary>
    public long Replace<T>(string actor, Func<T, object[]> edit, Func<T, bool> chosen = null)
    {
        foreach (var (number, bytes) in Rows(actor))
        {
            var records = RowFormat.Open(bytes).ToList();
            int at = records.FindIndex(record => record is T found && (chosen is null || chosen(found)));
            if (at < 0)
                continue;
            Put(actor, number, RowFormat.Seal(Pack([.. records[..at], .. edit((T)records[at]), .. records[(at + 1)..]])));
            return number;
        }
        throw new InvalidOperationException($"{actor} has no such {typeof(T).Name}.");
    }

    /// <summary>Changes a record in every actor's rows and message batches, so that they all agree, as after a fault in the book itself.</summary>
    public void Forge(object real, object forged)
    {
        object Edit(object record) =>
            record is MessageBatch messageBatch ? messageBatch with { Messages = Pack(Records.Read(messageBatch.Messages).Select(Edit)) } : record.Equals(real) ? forged : record;
        foreach (var (actor, _) in new SqlRows(_connection).Heads())
        {
            foreach (var (number, bytes) in Rows(actor))
            {
                if (RowFormat.Seal(Pack(RowFormat.Open(bytes).Select(Edit))) is var edited && !edited.AsSpan().SequenceEqual(bytes))
                    Put(actor, number, edited);
            }
        }
    }

    public void Dispose()
    {
        _connection.Dispose();
        _folder.Dispose();
    }

    private static byte[] Pack(IEnumerable<object> records)
    {
        var buffer = new ArrayBufferWriter<byte>();
        foreach (object record in records)
            Records.Write(buffer, record);
        return buffer.WrittenSpan.ToArray();
    }
}
