using System.Data.Common;
using System.Globalization;

namespace Exchange.Node.Audit;

/// <summary>The audit's only two queries, which are the same on SQLite and PostgreSQL.</summary>
internal sealed class JournalReader(DbConnection connection)
{
    private const int RowsPerQuery = 32;

    /// <summary>
    /// Each actor's last row. One statement sees one instant, nothing is sent before it is on disk, and rows never change.
    /// So the rows up to these hold the cause of all that they hold, and no long transaction is needed beside a running node.
    /// </summary>
    public List<(string Actor, long Last)> Heads()
    {
        using var command = connection.CreateCommand();
        command.CommandText = "SELECT persistence_id, MAX(sequence_number) FROM journal GROUP BY persistence_id ORDER BY persistence_id";
        command.CommandTimeout = 0;
        using var reader = command.ExecuteReader();
        var heads = new List<(string, long)>();
        while (reader.Read())
            heads.Add((reader.GetString(0), reader.GetInt64(1)));
        return heads;
    }

    /// <summary>A row that is marked as deleted is left out, as it is in a recovery.</summary>
    public IEnumerable<(long Number, byte[] Bytes)> Rows(string actor, long last)
    {
        for (long after = 0; after < last && Page(actor, after, last) is [.., var end] page; after = end.Number)
        {
            foreach (var row in page)
                yield return row;
        }
    }

    private List<(long Number, byte[] Bytes)> Page(string actor, long after, long last)
    {
        using var command = connection.CreateCommand();
        command.CommandText = "SELECT sequence_number, message FROM journal WHERE persistence_id = @id AND sequence_number > @after AND sequence_number <= @last "
            + "AND NOT deleted ORDER BY sequence_number LIMIT " + RowsPerQuery.ToString(CultureInfo.InvariantCulture);
        foreach (var (name, value) in new Dictionary<string, object> { ["@id"] = actor, ["@after"] = after, ["@last"] = last })
        {
            var parameter = command.CreateParameter();
            parameter.ParameterName = name;
            parameter.Value = value;
            command.Parameters.Add(parameter);
        }
        using var reader = command.ExecuteReader();
        var rows = new List<(long, byte[])>();
        while (reader.Read())
            rows.Add((reader.GetInt64(0), reader.GetValue(1) as byte[] ?? []));
        return rows;
    }
}
