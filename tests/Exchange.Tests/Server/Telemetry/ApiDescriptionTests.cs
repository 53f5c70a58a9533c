using System.Net;
using System.Text.Json;
using Exchange.Node.Server.Access;
using Exchange.Node.Server.Admin;
using Exchange.Node.TestVenue.Demo;
using Microsoft.AspNetCore.Routing;
using Microsoft.OpenApi;
using static Exchange.Tests.Support.FixText;
using static Exchange.Tests.Support.VenueSteps;

namespace Exchange.Tests.Server.Telemetry;

public sealed class ApiDescriptionTests : WatchedTest
{
    [Fact]
    public async Task It_is_valid_and_has_the_routes_that_are_mapped_with_the_tokens_that_they_need()
    {
        Venue.Files.Write("tokens.csv", "name,role,token\nv,viewer,viewer-0123456789abcdef0123\np,price-feed,price-feed-0123456789abcdef0123");
        await Venue.StartAsync();
        var described = await OperationsAsync();

        // The console's pages are no part of the API.
        var mapped = Venue.Node.Routes.Select(route => $"{route.Metadata.GetMetadata<HttpMethodMetadata>().HttpMethods.Single()} /{route.RoutePattern.RawText.TrimStart('/')}")
            .Where(route => route != "GET /" && !route.StartsWith("GET /console/", StringComparison.Ordinal));
        Assert.Equal(mapped.Order(), described.Keys.Order());
        Assert.Distinct(described.Values.Select(operation => operation.OperationId));
        using var http = Loopback.Http();
        foreach (var (route, operation) in described)
        {
            foreach (string role in new[] { "unknown", "viewer", "price-feed" })
            {
                using var request = new HttpRequestMessage(HttpMethod.Parse(route.Split(' ')[0]), new Uri(Venue.Node.Http, route.Split(' ')[1]));
                request.Headers.Authorization = new("Bearer", $"{role}-0123456789abcdef0123");
                using var response = await http.SendAsync(request);
                bool isAllowed = operation.Security is not [var needed] || needed.Values.Single().Contains(role);
                Assert.True(isAllowed == response.StatusCode is not (HttpStatusCode.Unauthorized or HttpStatusCode.Forbidden), $"{route} for {role}: {response.StatusCode}");
                Assert.Contains($"{(int)response.StatusCode}", operation.Responses.Keys);
            }
            Venue.Elapsed.MoveTo(Venue.Elapsed.Now + LogonBackoff.ForgottenAfter);
        }
    }

    [Fact]
    public async Task Real_answers_have_the_described_fields_and_no_others()
    {
        var (a, b) = await OpenAsync();
        var described = await OperationsAsync();
        var faults = new List<string>();
        async Task CheckAsync(string path, string body = null)
        {
            var (status, answer) = await HttpAsync(path, body);
            Assert.Equal((path, HttpStatusCode.OK), (path, status));
            var schema = described[$"{(body is null ? "GET" : "POST")} /{path.Split('?')[0]}"].Responses["200"].Content["application/json"].Schema;
            Assert.True(answer.ValueKind != JsonValueKind.Array || answer.GetArrayLength() > 0, $"{path} has nothing to check.");
            faults.AddRange(Faults(answer, schema, path));
        }
        var order = await a.AskAsync(Buy("11=1|38=100|44=10"), "150=0");
        var trade = await a.AskAsync(Sell("11=2|38=10|44=10"), "150=0", "150=2", "150=1");
        await b.AskAsync(Sell("11=1|38=10|44=10.1"), "150=0");
        await AlertsAsync("self-trade warning A 1 true");

        await CheckAsync("primary", """[{"symbol": "ALPHp", "bid": 9.99, "ask": null}]""");
        await CheckAsync("admin/review-trade", $$"""{"trade": {{TradeOf(trade)}}, "reason": "Drill"}""");
        await Venue.Connect("NOBODY").ExpectTurnedAwayAsync();
        await DoAsync("grant-provider A ALPHp");
        await DoAsync("exceptional on --member B");
        await Venue.PassAsync(1);
        foreach (var listing in Verbs.All.OfType<ListingVerb>())
            await CheckAsync(listing.Path + listing.Name switch { "book" => "?symbol=ALPHp", "order" => $"?order={order[37]}", _ => "" });
        foreach (string view in new[] { "market/instruments", "market/book?symbol=ALPHp", "market/bars?symbol=ALPHp" })
            await CheckAsync(view);
        Assert.True(faults.Count == 0, string.Join('\n', faults.Distinct()));
    }

    [Fact]
    public async Task The_demo_describes_its_ticket_too()
    {
        await using var demo = await DemoMarket.StartAsync(new DemoOptions(0, 0, null, new TimeOnly(10, 0), new Pace(1, 1)), default);
        using var http = Loopback.Http(demo.Node.Http);
        http.DefaultRequestHeaders.Authorization = new("Bearer", demo.Node.OperatorToken);
        var described = Operations(await http.GetStringAsync("openapi.json"));
        (string Route, string Body)[] requests =
        [
            ("POST /demo/ticket", """{"symbol": "LUNEp", "side": "buy", "quantity": 10, "price": "48.50"}"""),
            ("POST /demo/ticket", """{"symbol": "LUNEp", "side": "sell", "quantity": 4, "price": "48.50", "duration": "ioc"}"""),
            ("POST /demo/ticket/cancel", """{"number": 1}"""),
            ("GET /demo/ticket", null),
        ];

        Assert.Distinct(described.Values.Select(operation => operation.OperationId));
        foreach (var (route, body) in requests)
        {
            using var request = new HttpRequestMessage(HttpMethod.Parse(route.Split(' ')[0]), route.Split(' ')[1]) { Content = body is null ? null : new StringContent(body) };
            using var response = await http.SendAsync(request);
            var answer = JsonElement.Parse(await response.Content.ReadAsStringAsync());
            Assert.Empty(Faults(answer, described[route].Responses["200"].Content["application/json"].Schema, route));
            Assert.Empty(body is null ? [] : Faults(JsonElement.Parse(body), described[route].RequestBody.Content["application/json"].Schema, route));
        }
    }

    private static IEnumerable<string> Faults(JsonElement value, IOpenApiSchema schema, string place)
    {
        if (schema.OneOf is [{ Type: JsonSchemaType.Null }, var present])
            return value.ValueKind == JsonValueKind.Null ? [] : Faults(value, present, place);
        return (value.ValueKind, schema.Type & ~JsonSchemaType.Null) switch
        {
            (JsonValueKind.Null, _) when schema.Type?.HasFlag(JsonSchemaType.Null) == true => [],
            (JsonValueKind.Array, JsonSchemaType.Array) => value.EnumerateArray().SelectMany(item => Faults(item, schema.Items, place)),
            (JsonValueKind.Object, JsonSchemaType.Object) => value.EnumerateObject()
                .SelectMany(field =>
                    schema.Properties.TryGetValue(field.Name, out var part) ? Faults(field.Value, part, $"{place}.{field.Name}") : [$"{place} also has {field}"])
                .Concat(schema.Required.Where(name => !value.TryGetProperty(name, out _)).Select(name => $"{place} lacks {name}")),
            (JsonValueKind.String, JsonSchemaType.String) when schema.Enum is not [_, ..] || schema.Enum.Any(word => value.ValueEquals((string)word)) => [],
            (JsonValueKind.Number, JsonSchemaType.Integer) when value.TryGetInt64(out _) => [],
            (JsonValueKind.Number, JsonSchemaType.Number) or (JsonValueKind.True or JsonValueKind.False, JsonSchemaType.Boolean) => [],
            _ => [$"{place} is {value.GetRawText()}, which the document does not describe"],
        };
    }

    private async Task<Dictionary<string, OpenApiOperation>> OperationsAsync() => Operations((await HttpAsync("openapi.json", token: "")).Body.GetRawText());

    private static Dictionary<string, OpenApiOperation> Operations(string json)
    {
        var (document, diagnostic) = OpenApiDocument.Parse(json, "json");
        Assert.Empty(diagnostic.Errors.Concat(diagnostic.Warnings));
        return document.Paths.SelectMany(path => path.Value.Operations, (path, operation) => ($"{operation.Key} {path.Key}", operation.Value)).ToDictionary();
    }
}
