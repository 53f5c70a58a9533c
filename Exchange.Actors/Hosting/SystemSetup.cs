using Akka.Actor;
using Akka.Actor.Setup;
using Akka.Cluster.Sharding;
using Akka.Cluster.Tools.Singleton;
using Akka.Configuration;
using Akka.DistributedData;
using Akka.Persistence.Sql;
using Akka.Persistence.Sql.Config;
using Exchange.Actors.Journal;

namespace Exchange.Actors.Hosting;

/// <summary>An actor system's settings: the overrides, then what its database needs, then akka.hocon.</summary>
internal static class SystemSetup
{
    /// <summary>For an actor system that is made without a host.</summary>
    public static ActorSystemSetup For(Database database, Config? overrides, ClusterTls? tls = null) =>
        ActorSystemSetup.Create([BootstrapSetup.Create().WithConfig(Configure(database, overrides, tls)), .. SetupsFor(database, tls)]);

    /// <summary>What HOCON cannot say.</summary>
    public static IEnumerable<Setup> SetupsFor(Database database, ClusterTls? tls) =>
        new Setup?[] { new DataOptionsSetup(database.Options), new DatabaseSetup(database), tls?.Setup() }.OfType<Setup>();

    /// <summary>The settings as far as they are known without a database.</summary>
    public static Config Shipped(Config? overrides)
    {
        using var reader = new StreamReader(typeof(SystemSetup).Assembly.GetManifestResourceStream("akka.hocon")!);
        return (overrides ?? Config.Empty).WithFallback(ConfigurationFactory.ParseString(reader.ReadToEnd()));
    }

    public static Config Configure(Database database, Config? overrides, ClusterTls? tls)
    {
        if (tls is not null)
            overrides = ConfigurationFactory.ParseString("akka.remote.dot-netty.tcp.enable-ssl = on").WithFallback(overrides ?? Config.Empty);
        var plugins = ConfigurationFactory.ParseString($$"""
            akka.persistence.journal.sql { {{database.PluginSettings}} }
            akka.persistence.snapshot-store.sql { {{database.PluginSettings}} }
            """);
        var config = Shipped((overrides ?? Config.Empty).WithFallback(plugins)).WithFallback(SqlPersistence.DefaultConfiguration)
            .WithFallback(ClusterSharding.DefaultConfig()).WithFallback(ClusterSingleton.DefaultConfig()).WithFallback(DistributedData.DefaultConfig());

        // Sessions have a second writer on the same tables.
        var sessions = ConfigurationFactory.ParseString("auto-initialize = off").WithFallback(config.GetConfig("akka.persistence.journal.sql"));
        return config.WithFallback(sessions.Root.AtKey("sessions").Root.AtKey("journal").Root.AtKey("persistence").Root.AtKey("akka"));
    }
}
