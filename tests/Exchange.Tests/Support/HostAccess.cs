using Akka.Actor;
using Exchange.Actors.Durability;
using Exchange.Actors.Hosting;
using Exchange.Actors.Journal;
using Exchange.Actors.Sessions;
using Exchange.Actors.Supervisors;

namespace Exchange.Tests.Support;

/// <summary>Short ways to a running node's services, and to knowing when its venue has come to rest.</summary>
internal static class HostAccess
{
    extension(VenueHost host)
    {
        public VenueClient Client => host.Services.Get<VenueClient>();

        public VenueDirectory Directory => host.Services.Get<VenueDirectory>();

        public VenueIntake Intake => host.Services.Get<VenueIntake>();

        public Database Database => host.Services.Get<Database>();

        public ActorSystem System => host.Services.Get<ActorSystem>();

        public ClusterNodes Nodes => host.Services.Get<ClusterNodes>();

        public LocalActors LocalActors => host.Services.Get<LocalActors>();

        public DamagedActors Damaged => host.Services.Get<DamagedActors>();

        public NodeLifetime Lifetime => host.Services.Get<NodeLifetime>();
    }

    public static Task<T> AskAsync<T>(this VenueHost host, ActorId to, object request, CancellationToken stop = default) =>
        host.Client.AskAsync<T>(to, request, stop);

    /// <summary>
    /// Waits until every actor in use has done all that it was sent and all that is due. One round of idle actors is not enough,
    /// since one that has answered may be given more work by one that has yet to; two rounds with the same journals are.
    /// </summary>
    public static async Task<Dictionary<ActorId, Progress>> SettleAsync(this VenueHost host, CancellationToken stop = default)
    {
        for (Dictionary<ActorId, Progress> before = []; ;)
        {
            var books = await host.AskAsync<BooksInUse>(ActorId.InstrumentSupervisor, new GetBooksInUse(), stop);
            var actors = ActorId.Supervisors.Concat(host.Directory.AllLogins.Select(login => ActorId.Of(login.Id))).Concat(books.Books).Concat(books.Watchers);
            var now = (await Task.WhenAll(actors.Select(async actor => (actor, await host.AskAsync<Progress>(actor, new GetProgress(), stop))))).ToDictionary();
            if (now.All(actor => actor.Value.IsIdle && actor.Value == before.GetValueOrDefault(actor.Key)))
                return now;
            before = now;
        }
    }

    /// <summary>Makes an actor drop all that it holds in memory, without a snapshot, and waits until it has recovered from the journal.</summary>
    public static async Task CrashAsync(this VenueHost host, ActorId actor, CancellationToken stop = default)
    {
        await (await host.AskAsync<Crashing>(actor, new Crash(), stop)).Actor.WatchAsync(stop);

        // Its shard may not have heard yet, and then passes a message to the actor that has gone.
        Task<Progress> recovered;
        do
            recovered = host.AskAsync<Progress>(actor, new GetProgress(), stop);
        while (await Task.WhenAny(recovered, Task.Delay(50, stop)) != recovered);
        await recovered;
    }
}
