using System.Diagnostics;
using Akka.Actor;
using Akka.Cluster;
using Serilog;

namespace Exchange.Actors.Hosting;

/// <summary>
/// Gets a node into the one cluster of its database. Akka alone would let the first seed start a second cluster whenever it cannot reach
/// the others. Here any seed may start one, and only while no member is alive; so nodes can start in any order.
/// </summary>
internal static class Joining
{
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(100);

    /// <summary>When the database restarts, a live cluster shows no members until they have connected again.</summary>
    private static readonly TimeSpan Quiet = TimeSpan.FromSeconds(3);

    private static readonly TimeSpan Reminder = TimeSpan.FromSeconds(10);

    /// <summary>How long a live cluster may leave a node outside. A fresh start then looks for its members again.</summary>
    private static readonly TimeSpan JoinTimeout = TimeSpan.FromSeconds(60);

    /// <param name="seeds">Each as host:port.</param>
    /// <param name="isNewVenue">No cluster has ever run on the database.</param>
    public static async Task JoinAsync(Cluster cluster, ClusterWitness witness, IReadOnlyList<string> seeds, bool isNewVenue, CancellationToken stop)
    {
        string self = cluster.SelfAddress.NodeName();
        bool isSeed = seeds.Count == 0 || seeds.Contains(self), isOnlySeed = seeds.All(seed => seed == self), hasAsked = false;
        var (waiting, quiet, shutOut) = (Stopwatch.StartNew(), Stopwatch.StartNew(), Stopwatch.StartNew());
        for (bool isFounder = false; cluster.SelfMember.Status is not MemberStatus.Up; await Task.Delay(isFounder ? Interval / 10 : Interval, stop))
        {
            if (cluster.IsTerminated || cluster.SelfMember.Status is MemberStatus.Down)
                throw new VenueException("This node was cut off from the cluster while it was joining. Start it again.");
            if (isFounder)
                continue;

            bool? isAlive = await witness.IsClusterAliveAsync();
            if (isAlive != false)
                quiet.Restart();
            if (isAlive != true)
                shutOut.Restart();
            if (isAlive == false && isSeed && (isNewVenue || isOnlySeed || quiet.Elapsed > Quiet) && (isFounder = await witness.TryFoundAsync()))
                cluster.Join(cluster.SelfAddress);

            if (seeds.Count == 0 && shutOut.Elapsed > Quiet)
                throw new VenueException("Another node is running on this database. To join it, give every node the same --seed list.");
            if (shutOut.Elapsed > JoinTimeout)
                throw new VenueException($"A cluster is running on this database, but does not let {self} in. Check the addresses, and that all nodes have TLS from one authority or none.");

            // Any member will do, so a node can join when it is the only seed, or when the seeds have gone.
            if (isAlive == true && seeds.Count > 0 && !hasAsked && seeds.Union(await witness.MembersAsync()).Where(node => node != self).ToArray() is [_, ..] others)
            {
                cluster.JoinSeedNodes(others.Select(node => Address.Parse($"{cluster.SelfAddress.Protocol}://{cluster.SelfAddress.System}@{node}")));
                hasAsked = true;
            }

            if (waiting.Elapsed > Reminder)
            {
                waiting.Restart();
                Log.Warning(
                    isAlive == true
                        ? "A cluster is running on this database, but none of {Seeds} has let {Self} in yet"
                        : "Waiting for one of {Seeds} to start the cluster; {Self} is not among them, or the database is down",
                    string.Join(", ", seeds), self);
            }
        }

        await witness.StayAsync(cluster);
    }

    /// <summary>A node's name, as in a seed list.</summary>
    public static string NodeName(this Address address) => $"{address.Host}:{address.Port}";
}
