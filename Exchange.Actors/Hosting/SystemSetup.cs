using Akka.Actor;
using Akka.Actor.Setup;
using Akka.Cluster.Sharding;
using Akka.Configuration;
using Akka.Persistence.Sql;
using Akka.Persistence.Sql.Config;
using Exchange.Actors.Journal;

namespace Exchange.Actors.Hosting;

/// <summary>An actor system's settings: the overrides, then what its database needs, then akka.hocon.</summary>
internal static class SystemSetup
{
    public static ActorSystemSetup For(Database database, Config? overrides) =>
        ActorSystemSetup.Create(BootstrapSetup.Create().WithConfig(Configure(overrides)), new DataOptionsSetup(database.Options));

    private static Config Configure(Config? overrides)
    {
        using var reader = new StreamReader(typeof(SystemSetup).Assembly.GetManifestResourceStream("akka.hocon")!);

        // A read that says it is uncommitted is how SQLite's driver is kept from taking the write lock. It still sees committed rows only.
        var sqlite = ConfigurationFactory.ParseString("""
            akka.persistence.journal.sql { provider-name = SQLite.MS, read-isolation-level = read-uncommitted }
            akka.persistence.snapshot-store.sql { provider-name = SQLite.MS, read-isolation-level = read-uncommitted }
            """);
        return (overrides ?? Config.Empty).WithFallback(sqlite).WithFallback(ConfigurationFactory.ParseString(reader.ReadToEnd()))
            .WithFallback(SqlPersistence.DefaultConfiguration).WithFallback(ClusterSharding.DefaultConfig());
    }
}
