using Akka.Actor;
using Akka.Cluster;
using Exchange.Actors.Hosting;

namespace Exchange.Node.Telemetry;

/// <summary>Asks every node's <see cref="Lookout"/>. That needs neither the database nor a shard.</summary>
internal static class Survey
{
    public const string ActorName = "lookout";

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    public static int CountNodes(this VenueHost host) => Cluster.Get(host.System).State.Members.Count;

    /// <summary>One answer for each node, which is null if that is unreachable or does not give one in time.</summary>
    public static Task<T?[]> AskAllAsync<T>(this VenueHost host, object query, CancellationToken stop)
        where T : class
    {
        var state = Cluster.Get(host.System).State;
        return Task.WhenAll(state.Members.Select(async member =>
        {
            try
            {
                return state.Unreachable.Contains(member)
                    ? null
                    : await host.System.ActorSelection(new RootActorPath(member.Address) / "user" / ActorName).Ask<T>(query, Patience, stop);
            }
            catch (AskTimeoutException)
            {
                return null;
            }
        }));
    }
}
