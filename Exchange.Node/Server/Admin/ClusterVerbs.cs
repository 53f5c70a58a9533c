using System.Net;
using Exchange.Actors.Durability;
using Exchange.Actors.Hosting;
using Exchange.Actors.Journal;
using static Exchange.Node.Server.Admin.FieldForm;

namespace Exchange.Node.Server.Admin;

/// <summary>The cluster's nodes, and what lives on them. The listings ask the nodes themselves, so they work without the database.</summary>
internal static class ClusterVerbs
{
    public static Verb[] All { get; } =
    [
        new ListingVerb("nodes", "List the cluster's nodes, oldest first.", [], NodesAsync),
        new ListingVerb("placement", "Show on which node each instrument in use lives, busiest first.", [], PlacementAsync),
        new ActionVerb("drain", "Have a node hand its work to the others and exit.", [new("node", "As host:port, from the list of nodes.", Argument)], Drain) { Then = DrainAsync },
    ];

    private static async Task<object> NodesAsync(Request request) => (await request.Venue.Nodes.SurveyAsync(request.Stop)).Select(node => new
    {
        Node = node.Address,
        Roles = string.Join(',', node.Roles),
        node.Status,
        Oldest = node.IsOldest,
        Instruments = node.Actors?.Where(load => load.Actor.IsBook).DistinctBy(load => load.Actor.Number).Count(),
        Sessions = node.Actors?.Count(load => load.Actor.Kind == ActorKind.Session),
        Supervisors = node.Actors?.Any(load => load.Actor == ActorId.Operations),
        MessagesPerSecond = node.Actors?.Sum(load => load.MessagesPerSecond),
    });

    private static async Task<object> PlacementAsync(Request request) =>
        from node in await request.Venue.Nodes.SurveyAsync(request.Stop)
        from books in (node.Actors ?? []).Where(load => load.Actor.IsBook).OrderBy(load => load.Actor.Kind).GroupBy(load => new InstrumentId(load.Actor.Number))
        let rate = books.Sum(load => load.MessagesPerSecond)
        orderby rate descending, books.Key.Value
        select new
        {
            Id = books.Key.Value,
            request.Venue.Client.Directory.Find(books.Key)?.Umtf,
            Node = node.Address,
            Books = string.Join(',', books.Select(load => load.Actor.Kind.ToString().ToLowerInvariant())),
            MessagesPerSecond = rate,
        };

    private static DrainNode Drain(Request request) => request.Venue.Nodes.DrainFault(request.Row["node"]) is var (isKnown, cause)
        ? throw new ApiException(isKnown ? HttpStatusCode.Conflict : HttpStatusCode.NotFound, cause)
        : new DrainNode(request.Row["node"]);

    private static async Task<ActionReport> DrainAsync(Request request, ActionReport report, TimeSpan wait)
    {
        string node = request.Row["node"];
        request.Drains!.Begin(report.Number, node, request.Venue.Nodes);
        return await request.Venue.Nodes.DrainAsync(node, wait, request.Stop) ? report with { Summary = $"Done: {node} has handed over and left." }
            : node == request.Venue.Nodes.Self ? report with { Summary = $"Done: {node} is this node, which now hands over and exits." }
            : Drains.Pending(report, node);
    }
}
