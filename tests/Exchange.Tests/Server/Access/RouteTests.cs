using System.Net;
using System.Net.WebSockets;
using Exchange.Node.Server.Access;
using Exchange.Node.Server.Hosting;
using Exchange.Node.TestVenue.Demo;
using Exchange.Tests.Server.Admin;
using Microsoft.AspNetCore.Routing;
using static Exchange.Tests.Support.FixText;

namespace Exchange.Tests.Server.Access;

/// <summary>Every route that is mapped. Who may use which is written out here, so a new one is for operators alone until it is listed.</summary>
public sealed class RouteTests : AdminTest
{
    private const string Viewer = "viewer-0123456789", Feed = "feed-0123456789abc";

    private static readonly string[] ForAnybody =
    [
        "GET /", "GET /console/settings.json", "GET /console/main.js", "GET /health/ready", "GET /openapi.json", "GET /notices",
        "GET /market/instruments", "GET /market/book", "GET /market/bars",
    ];

    private static readonly string[] ForFeeds = ["POST /primary", "GET /primary/stream"];

    private static readonly HttpClient Http = Loopback.Http();

    [Fact]
    public async Task Each_route_and_socket_takes_only_the_roles_that_it_is_for()
    {
        Venue.Files.Write("tokens.csv", $"name,role,token\nvi,viewer,{Viewer}\nparis,price-feed,{Feed}");
        await Venue.StartAsync();
        var node = Venue.Node;

        Assert.Subset(RoutesOf(node).ToHashSet(), ForAnybody.Concat(ForFeeds).ToHashSet());
        foreach (string route in RoutesOf(node))
        {
            bool isForViewers = route == "GET /metrics" || route.StartsWith("GET /admin/", StringComparison.Ordinal);
            (string Token, string Answer)[] tries =
            [
                (null, "401"), ($"{Viewer}x", "401"), ("test-a", "401"),
                (Viewer, isForViewers ? "in" : "403"), (Feed, ForFeeds.Contains(route) ? "in" : "403"), (node.OperatorToken, "in"),
            ];
            foreach (var (token, answer) in tries)
            {
                var expected = (route, token, ForAnybody.Contains(route) ? "in" : answer);
                Assert.Equal(expected, (route, token, await TryAsync(node, route, Bearer(token))));
                if (route.StartsWith("GET ", StringComparison.Ordinal))
                    Assert.Equal(expected, (route, token, await TrySocketAsync(node, route[4..], Bearer(token))));
            }
            Venue.Elapsed.MoveTo(Venue.Elapsed.Now + LogonBackoff.ForgottenAfter);
        }
        Assert.Empty(await ListAsync("actions", "number"));
    }

    [Fact]
    public async Task A_token_counts_only_in_its_header_and_no_other_site_is_allowed_to_send_one()
    {
        await Venue.StartAsync();
        var (node, token) = (Venue.Node, Venue.Node.OperatorToken);

        Assert.Equal("401", await TryAsync(node, $"GET /admin/members?token={token}&access_token={token}", ("Cookie", $"token={token}")));
        Assert.Equal("401", await TryAsync(node, "GET /admin/members", ("Authorization", $"Basic {token}")));
        foreach (string route in new[] { "GET /ADMIN/Members/", "GET /%61dmin/members", "POST /admin/halt/" })
            Assert.Equal("401", await TryAsync(node, route));
        using var asking = new HttpRequestMessage(HttpMethod.Options, new Uri(node.Http, "admin/halt"))
        {
            Headers = { { "Origin", "https://elsewhere.example" }, { "Access-Control-Request-Method", "POST" }, { "Access-Control-Request-Headers", "authorization" } },
        };
        using var answer = await Http.SendAsync(asking);
        Assert.Equal(HttpStatusCode.MethodNotAllowed, answer.StatusCode);
        Assert.DoesNotContain(answer.Headers, header => header.Key.StartsWith("Access-Control", StringComparison.OrdinalIgnoreCase));

        // As a proxy on the same machine sends it.
        Assert.Equal("in", await TryAsync(node, "GET /admin/members", Bearer(token), ("Host", "venue.example"), ("Origin", "https://venue.example")));
    }

    [Fact]
    public async Task What_needs_no_token_names_no_member_session_order_reason_or_hidden_quantity()
    {
        var (a, b) = await OpenAsync();
        var iceberg = await a.AskAsync(Buy("11=private-id|38=765432|111=5000|44=10|1=C:private"), "150=0");
        await b.AskAsync(Sell("11=private-id|38=10|44=10"), "150=0", "150=2");
        await DoAsync("halt BETAl --by private-person");
        await DoAsync("kill C");
        await Venue.SettleAsync();

        foreach (string route in ForAnybody)
        {
            string text = await Http.GetStringAsync(new Uri(Venue.Node.Http, route[4..] + (route.Contains("/market/b") ? "?symbol=ALPHp" : "")));
            Assert.DoesNotMatch($"private-|C:private|[AB]-FIX|\"[ABC]\"|765432|765422|{iceberg[37]}|Drill|test-|{Venue.Node.OperatorToken}", text);
        }
    }

    [Fact]
    public async Task The_demo_is_on_loopback_and_answers_no_other_name_and_no_other_sites_page()
    {
        await using var demo = await DemoMarket.StartAsync(new DemoOptions(0, 0, null, new TimeOnly(10, 0), new Pace(1, 1)), default);
        var (node, token, port) = (demo.Node, Bearer(demo.Node.OperatorToken), demo.Node.Http.Port);

        Assert.All([node.Fix.Address, node.Atp.Address, node.Replay.Address, IPAddress.Parse(node.Http.Host)], address => Assert.Equal(IPAddress.Loopback, address));
        Assert.Contains("POST /demo/ticket", RoutesOf(node));
        foreach (string route in RoutesOf(node))
        {
            Assert.Equal((route, ForAnybody.Contains(route) ? "in" : "401"), (route, await TryAsync(node, route)));
            Assert.Equal((route, "in"), (route, await TryAsync(node, route, token, ("Host", $"localhost:{port}"), ("Origin", $"http://localhost:{port}"))));
            (string, string)[] foreign =
            [
                ("Host", $"elsewhere.example:{port}"), ("Host", "127.0.0.1.elsewhere.example"),
                ("Origin", "https://elsewhere.example"), ("Origin", "null"), ("Origin", $"http://127.0.0.1:{port + 1}"),
            ];
            foreach (var header in foreign)
                Assert.Equal((route, header, "403"), (route, header, await TryAsync(node, route, token, header)));
        }
        Assert.Equal("403", await TrySocketAsync(node, "/market/instruments", ("Origin", "https://elsewhere.example")));
        Assert.Equal("in", await TrySocketAsync(node, "/market/instruments", ("Origin", $"http://127.0.0.1:{port}")));
    }

    private static (string, string) Bearer(string token) => ("Authorization", token is null ? null : $"Bearer {token}");

    private static string[] RoutesOf(TradingNode node) => [.. node.Routes.Select(route =>
        $"{route.Metadata.GetMetadata<HttpMethodMetadata>().HttpMethods.Single()} /{route.RoutePattern.RawText.TrimStart('/').Replace("{**file}", "main.js")}")];

    private static string Verdict(HttpStatusCode status) => status is HttpStatusCode.Unauthorized or HttpStatusCode.Forbidden or 0 or >= (HttpStatusCode)500 ? $"{(int)status}" : "in";

    private static async Task<string> TryAsync(TradingNode node, string route, params (string Name, string Value)[] headers)
    {
        using var request = new HttpRequestMessage(HttpMethod.Parse(route.Split(' ')[0]), new Uri(node.Http, route.Split(' ')[1]));
        foreach (var (name, value) in headers.Where(header => header.Value is not null))
            request.Headers.Add(name, value);
        using var response = await Http.SendAsync(request);
        return Verdict(response.StatusCode);
    }

    private static async Task<string> TrySocketAsync(TradingNode node, string path, (string Name, string Value) header)
    {
        using var socket = new ClientWebSocket { Options = { Proxy = null, CollectHttpResponseDetails = true } };
        socket.Options.SetRequestHeader(header.Name, header.Value);
        await socket.ConnectAsync(new Uri($"ws://{node.Http.Authority}{path}"), default).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return Verdict(socket.HttpStatusCode);
    }
}
