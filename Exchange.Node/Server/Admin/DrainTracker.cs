using System.Collections.Concurrent;
using Akka.Cluster;
using Exchange.Actors.Hosting;

namespace Exchange.Node.Server.Admin;

/// <summary>
/// Follows the drains that were requested through this node. The journal marks a drain as done at once, since a node cannot
/// report its own exit. Nodes are tracked by incarnation, so one that comes back at the same address does not reopen its drain.
/// </summary>
internal sealed class DrainTracker
{
    private readonly ConcurrentDictionary<long, UniqueAddress> _nodes = new();

    public static ActionReport Pending(ActionReport report, string node) =>
        report with { State = "pending", Finished = null, Awaiting = [node], Summary = $"Pending: {node} is still handing over. It will leave by itself." };

    public void Begin(long action, string node, ClusterNodes nodes)
    {
        if (nodes.Members.FirstOrDefault(member => member.Address.NodeName() == node) is { } drained)
            _nodes[action] = drained;
    }

    /// <summary>Shows a drain as pending while its node is in the cluster. Any other report is unchanged.</summary>
    public ActionReport Current(ActionReport report, ClusterNodes nodes) =>
        _nodes.TryGetValue(report.Number, out var node) && nodes.Members.Contains(node) ? Pending(report, node.Address.NodeName()) : report;
}
