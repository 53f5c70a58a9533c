using Exchange.Actors.Journal;

namespace Exchange.Tests.Support;

internal static class StoredActors
{
    /// <summary>Every durable actor that has written a row.</summary>
    public static List<ActorId> Actors(this Database database)
    {
        using var connection = database.Connect();
        using var command = connection.Command("SELECT DISTINCT persistence_id FROM journal WHERE persistence_id <> 'venue'");
        using var reader = command.ExecuteReader();
        var actors = new List<ActorId>();
        while (reader.Read())
            actors.Add(ActorId.Parse(reader.GetString(0)));
        return actors;
    }
}
