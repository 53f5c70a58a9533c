using Akka.Hosting;
using Exchange.Actors.Durability;
using Exchange.Actors.Journal;
using Exchange.Actors.MarketData;
using Exchange.Actors.Sessions;
using Exchange.Actors.Supervisors;
using Exchange.Actors.Time;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Exchange.Actors.Hosting;

/// <param name="Venue">The time that trading goes by.</param>
/// <param name="Elapsed">The clock of heartbeats and rate limits, which keeps real time however fast the venue's runs.</param>
internal sealed record NodeClocks(IClock Venue, IClock Elapsed);

/// <summary>The wiring of a node's actors, and of what other code reaches them through. Each class takes what it needs by constructor.</summary>
internal static class VenueServices
{
    /// <summary>Whatever needs the <see cref="Founding"/>, as the clock does, can be resolved only once <see cref="NodeStartup"/> has read it.</summary>
    public static void AddVenue(this IServiceCollection services, Database database, HostOptions options, VenueSettings settings)
    {
        void Add<T>(Func<IServiceProvider, T> create) where T : class => services.AddSingleton(create);

        services.AddAkka("exchange", akka =>
        {
            akka.AddHocon(SystemSetup.Configure(database, options.Config, options.Tls), HoconAddMode.Prepend);
            foreach (var setup in SystemSetup.SetupsFor(database, options.Tls))
                akka.AddSetup(setup);
        });

        services.AddSingleton(database).AddSingleton(options).AddSingleton(settings).AddSingleton(settings.Identity)
            .AddSingleton(settings.Roles).AddSingleton(settings.Auctions).AddSingleton(settings.Liquidity);
        services.AddSingleton<NodeLifetime>().AddSingleton<NodeStartup>().AddSingleton<ShardRouter>().AddSingleton<ClusterNodes>()
            .AddSingleton<LocalActors>().AddSingleton<DamagedActors>().AddSingleton<ClockLag>().AddSingleton<JournalHealth>()
            .AddSingleton<VenueDirectory>().AddSingleton<IActorClient, ShardClient>().AddSingleton<VenueClient>()
            .AddSingleton<NoticeCopy>().AddSingleton<SafetyActions>().AddSingleton<SessionPlacement>();
        Add<IHostLifetime>(from => from.Get<NodeLifetime>());
        Add<IRouter>(from => from.Get<ShardRouter>());

        Add(from => from.Get<NodeStartup>().Founding);
        Add(from => new PasswordHasher(from.Get<Founding>().Salt));
        Add(from => new NodeClocks(options.Clock ?? new VenueClock(from.Get<Founding>().Clock), options.Elapsed ?? new ElapsedClock()));
        Add(from => new VenueIntake(from.Get<VenueClient>(), from.Get<PasswordHasher>(), settings.Identity, from.Get<NodeClocks>().Venue, settings.Roles));
        Add(from => new CoreSettings(from.Get<NodeClocks>().Venue, from.Get<NodeClocks>().Elapsed, settings.SnapshotAfterBytes)
        {
            IsShared = database is PostgresDatabase,
            TurnClock = new ElapsedClock(),
            IsStopped = from.Get<DamagedActors>().Has,
            Lag = from.Get<ClockLag>(),
        });
        Add(from => new NodeServices(
            from.Get<CoreSettings>(), from.Get<IRouter>(), from.Get<LocalActors>(), from.Get<DamagedActors>(), from.Get<NodeLifetime>().Fail,
            database.DeferSyncs(from.Get<NodeLifetime>().Fail)));

        Add(from => settings.ForSessions(from.Get<VenueDirectory>(), from.Get<NodeClocks>().Elapsed, SteadyClock.Shared, from.Get<DamagedActors>().Has));
        Add(from => new FeedServices(settings.Identity.Mic, settings.Identity.AodMic, options.Feeds, settings.FeedRates, from.Get<NodeClocks>().Elapsed));
        Add(from => new PresenceSources(database.Reader, from.Get<VenueClient>().AskAsync<object>, database.Resends.RunAsync));

        // A feed handler lives in real time, however fast the venue's clock runs.
        Add(from => new PrimarySettings(settings.Primary.FeedTimeout * from.Get<Founding>().Clock.Speed));
    }

    public static T Get<T>(this IServiceProvider services) where T : notnull => services.GetRequiredService<T>();
}
