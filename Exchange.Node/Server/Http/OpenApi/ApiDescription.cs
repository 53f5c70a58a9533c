using System.Net;
using System.Text.Json.Nodes;
using Exchange.Node.Server.Admin;
using static System.Net.HttpStatusCode;

namespace Exchange.Node.Server.Http;

/// <summary>The HTTP API in OpenAPI 3.1. The admin routes come from <see cref="Verbs.All"/>, as the routes themselves do.</summary>
internal static class ApiDescription
{
    public const string Path = "/openapi.json";

    private const string Text = "text/plain";

    /// <param name="more">The routes that this node has besides those of every node.</param>
    public static JsonObject With(IEnumerable<Operation> more) => new()
    {
        ["openapi"] = "3.1.1",
        ["info"] = new JsonObject
        {
            ["title"] = "Exchange",
            ["version"] = typeof(ApiDescription).Assembly.GetName().Version!.ToString(3),
            ["description"] = "Every node serves all of it. Admin times are venue time with its offset. Market data has UTC, and prices as exact decimal strings.",
        },
        ["paths"] = new JsonObject(Verbs.All.Select(Of).Concat(Public()).Concat(Primary()).Concat(OfNode()).Concat(more).GroupBy(operation => operation.Path).Select(path =>
            Pair(path.Key, new JsonObject(path.Select(operation => Pair(operation.Method, operation.Description)))))),
        ["components"] = new JsonObject
        {
            ["schemas"] = Shapes.All(),
            ["securitySchemes"] = new JsonObject
            {
                [Operation.Security] = new JsonObject
                {
                    ["type"] = "http",
                    ["scheme"] = "bearer",
                    ["description"] = "A token whose role is the one that the route names, or operator.",
                },
            },
        },
    };

    private static Operation Of(Verb verb) => verb is ActionVerb action ? Action(action) : verb.Fields.Aggregate(
        new Operation(HttpMethod.Get, verb.Path, "listings", verb.Help, "viewer")
            .Answers(OK, "The listing.", Shapes.OfListings.TryGetValue(verb.Name, out string? shape) ? Shapes.Of(shape) : []).Refuses(400, 404, 503),
        (listing, field) => listing.Takes(field.Name, field.Help, field.IsRequired));

    private static Operation Action(ActionVerb verb)
    {
        var fields = verb.AllFields.UnionBy(verb.Columns.Select(column => new Field(column, "As in the venue files; blank is the default.")), field => field.Name).ToArray();
        var body = Shapes.Record(
            new JsonObject(fields.Select(field => Pair(field.Name, new JsonObject
            {
                ["type"] = field.Form == FieldForm.Switch ? "boolean" : field.Form == FieldForm.File ? "string" : Shapes.Words("string", "number", "boolean"),
                ["description"] = field.Form == FieldForm.File ? $"The file's text. {field.Help}" : field.Help,
            }))),
            [.. fields.Where(field => field.IsRequired).Select(field => field.Name), "reason"]);
        body["additionalProperties"] = false;
        return new Operation(HttpMethod.Post, verb.Path, "actions", verb.Help, "operator")
            .Takes(ActionVerb.KeyHeader, $"A repeat with the same token and key gets the first answer; {ActionVerb.KeyRule}", place: "header")
            .Reads(body)
            .Answers(OK, "Done.", Shapes.Of("Action"))
            .Answers(HttpStatusCode.Accepted, "Journaled, and it will finish by itself.", Shapes.Of("Action"))
            .Answers(Conflict, "Refused by the venue, or the key was used for another action.", new() { ["anyOf"] = new JsonArray(Shapes.Of("Action"), Shapes.Of("Error")) })
            .Refuses(404, 503);
    }

    private static IEnumerable<Operation> Public()
    {
        static Operation View(string name, string summary, string shape) => new Operation(HttpMethod.Get, $"market/{name}", "public", summary)
            .Answers(OK, "The view.", Shapes.Of(shape))
            .Answers(SwitchingProtocols, "As a WebSocket, the same view whenever it has changed.")
            .Refuses(503);
        static Operation ForOne(Operation view) => view.Takes("symbol", "The instrument's UMTF code. Case matters.", isRequired: true).Refuses(400, 404);
        return
        [
            View("instruments", "Every instrument's state, best prices and statistics.", "Market"),
            ForOne(View("book", "An instrument's ten best levels, last trades and auctions.", "Book")),
            ForOne(View("bars", "Today's statistics for each minute that has a trade.", "Bars")),
            NoticeVerbs.Listing.Fields.Aggregate(
                new Operation(HttpMethod.Get, NoticeVerbs.Listing.Name, "public", NoticeVerbs.Listing.Help).Answers(OK, "The notices.", Shapes.Of("[Notice]")).Refuses(400, 503),
                (listing, field) => listing.Takes(field.Name, field.Help)),
        ];
    }

    private static IEnumerable<Operation> Primary()
    {
        var update = Shapes.Record(
            "symbol bid:number? ask:number? auction:number closing_auction:scheduled|delayed|extended|cancelled indicative:number close:number", "symbol");
        update["description"] = "What is left out stays as it is. A quote gives both bid and ask. A price may also be a string.";
        return
        [
            new Operation(HttpMethod.Post, PrimaryRoutes.BatchPath, "prices", "Give the primary markets' prices, as an array or JSON Lines.", "price-feed")
                .Reads(new JsonObject { ["type"] = "array", ["items"] = update, ["maxItems"] = PrimaryBatch.MaxUpdates })
                .Answers(OK, "The batch is on disk.", Shapes.Of("PricesTaken"))
                .Refuses(503),
            new Operation(HttpMethod.Get, PrimaryRoutes.StreamPath, "prices", "Give the primary markets' prices over a WebSocket.", "price-feed")
                .Answers(SwitchingProtocols, "Each message is a batch, and is answered as a post is.")
                .Refuses(426, 503),
        ];
    }

    private static IEnumerable<Operation> OfNode() =>
    [
        new Operation(HttpMethod.Get, "health/ready", "node", "Say whether the node can do its work.")
            .Answers(OK, "Ready.", Shapes.Of("string"), Text)
            .Answers(ServiceUnavailable, "Not ready.", Shapes.Of("string"), Text),
        new Operation(HttpMethod.Get, "metrics", "node", "Give this node's metrics.", "viewer")
            .Answers(OK, "In Prometheus's text format.", Shapes.Of("string"), Text).Refuses(503),
        new Operation(HttpMethod.Get, Path, "node", "Describe the API.").Answers(OK, "This document.", Shapes.Of("object")),
    ];

    private static KeyValuePair<string, JsonNode?> Pair(string name, JsonNode value) => new(name, value);
}
