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

    /// <param name="seeds">Each as host:port.</param>
    /// <param name="isNewVenue">No cluster has ever run on the database.</param>
    public static async Task JoinAsync(Cluster cluster, Presence presence, IReadOnlyList<string> seeds, bool isNewVenue, CancellationToken stop)
    {
        var self = cluster.SelfAddress;
        Address[] all = [.. seeds.Select(seed => Address.Parse($"{self.Protocol}://{self.System}@{seed}"))];
        Address[] others = [.. all.Where(seed => seed != self)];
        bool isSeed = all.Length == 0 || all.Contains(self), hasAsked = false;
        var (waiting, quiet) = (Stopwatch.StartNew(), Stopwatch.StartNew());
        for (; cluster.SelfMember.Status is not MemberStatus.Up; await Task.Delay(Interval, stop))
        {
            bool? isAlive = await presence.IsClusterAliveAsync();
            if (isAlive != false)
                quiet.Restart();
            if (isAlive == false && isSeed && (isNewVenue || others.Length == 0 || quiet.Elapsed > Quiet) && await presence.TryFoundAsync())
            {
                await cluster.JoinAsync(self, stop);
                break;
            }

            if (isAlive == true && others.Length == 0 && waiting.Elapsed > Quiet)
                throw new VenueException("Another node is running on this database. To join it, give every node the same --seed list.");
            if (isAlive == true && others.Length > 0 && !hasAsked)
            {
                cluster.JoinSeedNodes(others);
                hasAsked = true;
            }

            if (waiting.Elapsed > Reminder)
            {
                waiting.Restart();
                Log.Warning(
                    isAlive == true
                        ? "A cluster is running on this database, but none of {Seeds} lets {Self} in. Check the addresses, and that all nodes have TLS from one authority or none"
                        : "Waiting for one of {Seeds} to start the cluster; {Self} is not among them, or the database is down",
                    string.Join(", ", seeds), self.NodeName());
            }
        }

        await presence.StayAsync(cluster.SelfUniqueAddress);
    }

    /// <summary>A node's name, as in a seed list.</summary>
    public static string NodeName(this Address address) => $"{address.Host}:{address.Port}";
}
