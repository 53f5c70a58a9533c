using System.Diagnostics;
using Akka.Actor;
using Akka.Cluster;
using Exchange.Actors.Journal;
using Exchange.Actors.Sessions;

namespace Exchange.Actors.Hosting;

/// <param name="Address">As host:port.</param>
/// <param name="Status">In a word, such as up, leaving or unreachable.</param>
/// <param name="Actors">Null if it did not answer.</param>
internal sealed record NodeState(string Address, string[] Roles, string Status, bool IsOldest, ActorLoad[]? Actors);

/// <summary>What one node asks of the others.</summary>
internal static class Nodes
{
    public const string GatewayRole = "gateway";
    public const string BooksRole = "books";

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    /// <summary>Every node, oldest first, with the actors that live on it.</summary>
    public static async Task<NodeState[]> SurveyAsync(this VenueHost host, CancellationToken stop = default)
    {
        var state = Cluster.Get(host.System).State;
        return await Task.WhenAll(state.Members.Order(Akka.Cluster.Member.AgeOrdering).Select(async (member, index) =>
        {
            bool isLost = state.Unreachable.Contains(member);
            var load = isLost ? null : await TryAskAsync<NodeLoad>(host, member.Address, new GetLoad(), stop);
            string status = isLost ? "unreachable" : member.Status.ToString().ToLowerInvariant();
            return new NodeState(member.Address.NodeName(), [.. member.Roles.Order(StringComparer.Ordinal)], status, index == 0, load?.Actors);
        }));
    }

    /// <summary>Why the node cannot be drained without stopping the venue, if so.</summary>
    public static (bool IsKnown, string Cause)? DrainFault(this VenueHost host, string node)
    {
        var state = Cluster.Get(host.System).State;
        if (state.Members.FirstOrDefault(member => member.Address.NodeName() == node) is not { } chosen)
            return (false, $"There is no node {node}; the nodes are {string.Join(", ", state.Members.Select(member => member.Address.NodeName()))}.");
        var others = state.Members.Except(state.Unreachable).Where(member => member.Status == MemberStatus.Up && member.Address != chosen.Address);
        return state.Unreachable.Contains(chosen) ? (true, $"{node} is unreachable, and will be removed by itself.")
            : chosen.Roles.FirstOrDefault(role => !others.Any(other => other.HasRole(role))) is { } role
                ? (true, $"{node} is the last {role} node, so nothing could take over from it. To stop it all the same, send it SIGTERM.")
            : null;
    }

    /// <summary>Tells a node to hand everything over and exit, and says whether it has left in the time given.</summary>
    public static async Task<bool> DrainAsync(this VenueHost host, string node, TimeSpan patience, CancellationToken stop = default)
    {
        var cluster = Cluster.Get(host.System);
        var chosen = cluster.State.Members.FirstOrDefault(member => member.Address.NodeName() == node)?.UniqueAddress;
        for (long start = Stopwatch.GetTimestamp(); cluster.State.Members.Any(member => member.UniqueAddress == chosen); await Task.Delay(100, stop))
        {
            NodeAgent.On(host.System, chosen!.Address).Tell(new Drain());
            if (chosen == cluster.SelfUniqueAddress || Stopwatch.GetElapsedTime(start) >= patience)
                return false;
        }

        return true;
    }

    /// <summary>Brings a session to this node for a logon, unless it is connected elsewhere, in which case it will refuse that itself.</summary>
    public static async Task BringHereAsync(this VenueHost host, SessionId session, CancellationToken stop)
    {
        var (cluster, actor) = (Cluster.Get(host.System), ActorId.Of(session));
        while (!host.Residents.Has(actor) && !(await host.AskAsync<ConnectionChanged>(actor, new GetConnection(), stop)).IsConnected)
        {
            for (int round = 0; round < 10 && !host.Residents.Has(actor); round++)
            {
                foreach (var gateway in cluster.State.Members.Where(member => member.HasRole(GatewayRole)))
                    NodeAgent.On(host.System, gateway.Address).Tell(new SessionWanted(session, cluster.SelfAddress.NodeName()));
                host.Router.Tell(actor, Wake.Instance, null);
                await Task.Delay(50, stop);
            }
        }
    }

    private static async Task<T?> TryAskAsync<T>(VenueHost host, Address node, object request, CancellationToken stop)
        where T : class
    {
        try
        {
            return await NodeAgent.On(host.System, node).Ask<T>(request, Patience, stop);
        }
        catch (AskTimeoutException)
        {
            return null;
        }
    }
}
