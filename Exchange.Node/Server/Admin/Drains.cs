using System.Collections.Concurrent;
using Akka.Cluster;
using Exchange.Actors.Hosting;

namespace Exchange.Node.Server.Admin;

/// <summary>
/// The drains that this node has passed on. The journal has a drain as done once it is on record, since a node cannot report its own exit.
/// A node is known by its incarnation, so one that comes back at the same address does not reopen its drain.
/// </summary>
internal sealed class Drains
{
    private readonly ConcurrentDictionary<long, UniqueAddress> _nodes = new();

    public static ActionReport Pending(ActionReport report, string node) =>
        report with { State = "pending", Finished = null, Awaiting = [node], Summary = $"Pending: {node} is still handing over. It will leave by itself." };

    public void Begin(long action, string node, ClusterNodes nodes)
    {
        if (nodes.Members.FirstOrDefault(member => member.Address.NodeName() == node) is { } drained)
            _nodes[action] = drained;
    }

    /// <summary>Any other action is left as it is.</summary>
    public ActionReport AsItStands(ActionReport report, ClusterNodes nodes) =>
        _nodes.TryGetValue(report.Number, out var node) && nodes.Members.Contains(node) ? Pending(report, node.Address.NodeName()) : report;
}
