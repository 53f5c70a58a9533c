using System.Diagnostics;
using Akka.Actor;
using Akka.Cluster;
using Exchange.Actors.Durability;
using Exchange.Actors.Journal;
using Exchange.Actors.Sessions;

namespace Exchange.Actors.Hosting;

/// <param name="Address">As host:port.</param>
/// <param name="Status">In a word, such as up, leaving or unreachable.</param>
/// <param name="Actors">Null if it did not answer.</param>
internal sealed record NodeState(string Address, string[] Roles, string Status, bool IsOldest, ActorLoad[]? Actors);

/// <summary>What one node asks of the others.</summary>
internal sealed class ClusterNodes(ActorSystem system, VenueClient venue, IRouter router, LocalActors localActors)
{
    private static readonly TimeSpan ReplyTimeout = TimeSpan.FromSeconds(2);

    private readonly Cluster _cluster = Cluster.Get(system);

    /// <summary>This node's name in the cluster, as host:port.</summary>
    public string Self => _cluster.SelfAddress.NodeName();

    /// <summary>Each member's present run. A node that comes back at the same address is another.</summary>
    public IEnumerable<UniqueAddress> Members => _cluster.State.Members.Select(member => member.UniqueAddress);

    /// <summary>Asks an actor of this name on every node. The answer of one that is unreachable, or gives none in time, is null.</summary>
    public Task<T?[]> AskEachAsync<T>(string actorName, object request, CancellationToken stop)
        where T : class
    {
        var state = _cluster.State;
        return Task.WhenAll(state.Members.Select(async member =>
            state.Unreachable.Contains(member) ? null : await TryAskAsync<T>(member.Address, actorName, request, stop)));
    }

    /// <summary>Every node, oldest first, with the actors that live on it.</summary>
    public async Task<NodeState[]> SurveyAsync(CancellationToken stop = default)
    {
        var state = _cluster.State;
        return await Task.WhenAll(state.Members.Order(Akka.Cluster.Member.AgeOrdering).Select(async (member, index) =>
        {
            bool isLost = state.Unreachable.Contains(member);
            var load = isLost ? null : await TryAskAsync<NodeLoad>(member.Address, NodeAgent.Name, new GetLoad(), stop);
            string status = isLost ? "unreachable" : member.Status.ToString().ToLowerInvariant();
            return new NodeState(member.Address.NodeName(), [.. member.Roles.Order(StringComparer.Ordinal)], status, index == 0, load?.Actors);
        }));
    }

    /// <summary>Why the node cannot be drained without stopping the venue, if so.</summary>
    public (bool IsKnown, string Cause)? DrainFault(string node)
    {
        var state = _cluster.State;
        if (state.Members.FirstOrDefault(member => member.Address.NodeName() == node) is not { } chosen)
            return (false, $"There is no node {node}; the nodes are {string.Join(", ", state.Members.Select(member => member.Address.NodeName()))}.");
        var others = state.Members.Except(state.Unreachable).Where(member => member.Status == MemberStatus.Up && member.Address != chosen.Address);
        return state.Unreachable.Contains(chosen) ? (true, $"{node} is unreachable, and will be removed by itself.")
            : chosen.Roles.FirstOrDefault(role => !others.Any(other => other.HasRole(role))) is { } role
                ? (true, $"{node} is the last {role} node, so nothing could take over from it. To stop it all the same, send it SIGTERM.")
            : null;
    }

    /// <summary>Tells a node to hand everything over and exit, and says whether it has left in the time given.</summary>
    public async Task<bool> DrainAsync(string node, TimeSpan timeout, CancellationToken stop = default)
    {
        var chosen = _cluster.State.Members.FirstOrDefault(member => member.Address.NodeName() == node)?.UniqueAddress;
        for (long start = Stopwatch.GetTimestamp(); _cluster.State.Members.Any(member => member.UniqueAddress == chosen); await Task.Delay(100, stop))
        {
            NodeAgent.On(system, chosen!.Address).Tell(new Drain());
            if (chosen == _cluster.SelfUniqueAddress || Stopwatch.GetElapsedTime(start) >= timeout)
                return false;
        }

        return true;
    }

    /// <summary>Brings a session to this node for a logon, unless it is connected elsewhere, in which case it will refuse that itself.</summary>
    public async Task BringHereAsync(SessionId session, CancellationToken stop)
    {
        var actor = ActorId.Of(session);
        while (!localActors.Has(actor) && !(await venue.AskAsync<ConnectionChanged>(actor, new GetConnection(), stop)).IsConnected)
        {
            for (int round = 0; round < 10 && !localActors.Has(actor); round++)
            {
                foreach (var gateway in _cluster.State.Members.Where(member => member.HasRole(NodeRoles.Gateway)))
                    NodeAgent.On(system, gateway.Address).Tell(new SessionWanted(session, _cluster.SelfAddress.NodeName()));
                router.Tell(actor, Wake.Instance, null);
                await Task.Delay(50, stop);
            }
        }
    }

    private async Task<T?> TryAskAsync<T>(Address node, string actorName, object request, CancellationToken stop)
        where T : class
    {
        try
        {
            return await system.ActorSelection(new RootActorPath(node) / "user" / actorName).Ask<T>(request, ReplyTimeout, stop);
        }
        catch (AskTimeoutException)
        {
            return null;
        }
    }
}
