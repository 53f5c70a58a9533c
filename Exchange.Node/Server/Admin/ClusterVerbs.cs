using System.Net;
using Exchange.Actors.Hosting;
using Exchange.Actors.Journal;
using Exchange.Actors.Sessions;
using static Exchange.Node.Server.Admin.FieldForm;

namespace Exchange.Node.Server.Admin;

/// <summary>The cluster's nodes, and what lives on them. The listings ask the nodes themselves, so they work without the database.</summary>
internal sealed class ClusterVerbs(ClusterNodes cluster, VenueDirectory directory, DrainTracker drains)
    : VerbGroup<ClusterVerbs>
{
    public static Verb[] All { get; } =
    [
        Listing("nodes", "List the cluster's nodes, oldest first.", [], (verbs, request) => verbs.NodesAsync(request)),
        Listing("placement", "Show on which node each instrument in use lives, busiest first.", [],
            (verbs, request) => verbs.PlacementAsync(request)),
        Action("drain", "Have a node hand its work to the others and exit.",
            [new("node", "As host:port, from the list of nodes.", Argument)], (verbs, request) => verbs.Drain(request))
            with { Then = (verbs, request, report, wait) => ((ClusterVerbs)verbs).DrainAsync(request, report, wait) },
    ];

    private async Task<IEnumerable<NodeJson>> NodesAsync(Request request) =>
        (await cluster.SurveyAsync(request.Stop)).Select(node => new NodeJson(
            node.Address, string.Join(',', node.Roles), node.Status, node.IsOldest,
            Instruments: node.Actors?.Where(load => load.Actor.IsBook).DistinctBy(load => load.Actor.Number).Count(),
            Sessions: node.Actors?.Count(load => load.Actor.Kind == ActorKind.Session),
            Supervisors: node.Actors?.Any(load => load.Actor == ActorId.Operations),
            MessagesPerSecond: node.Actors?.Sum(load => load.MessagesPerSecond)));

    private async Task<IEnumerable<PlacementJson>> PlacementAsync(Request request) =>
        from node in await cluster.SurveyAsync(request.Stop)
        from books in (node.Actors ?? []).Where(load => load.Actor.IsBook).OrderBy(load => load.Actor.Kind).GroupBy(load => new InstrumentId(load.Actor.Number))
        let rate = books.Sum(load => load.MessagesPerSecond)
        orderby rate descending, books.Key.Value
        select new PlacementJson(
            books.Key.Value, directory.Find(books.Key)?.Umtf, node.Address,
            string.Join(',', books.Select(load => load.Actor.Kind.ToString().ToLowerInvariant())), rate);

    private DrainNode Drain(Request request) => cluster.DrainFault(request.Row["node"]) is var (isKnown, cause)
        ? throw new ApiException(isKnown ? HttpStatusCode.Conflict : HttpStatusCode.NotFound, cause)
        : new DrainNode(request.Row["node"]);

    private async Task<ActionReport> DrainAsync(Request request, ActionReport report, TimeSpan wait)
    {
        string node = request.Row["node"];
        drains.Begin(report.Number, node, cluster);
        return await cluster.DrainAsync(node, wait, request.Stop) ? report with { Summary = $"Done: {node} has handed over and left." }
            : node == cluster.Self ? report with { Summary = $"Done: {node} is this node, which now hands over and exits." }
            : DrainTracker.Pending(report, node);
    }

    private sealed record NodeJson(
        string Node, string Roles, string Status, bool Oldest, int? Instruments, int? Sessions, bool? Supervisors,
        long? MessagesPerSecond);

    private sealed record PlacementJson(long Id, string? Umtf, string Node, string Books, long MessagesPerSecond);
}
