using System.Net;
using Exchange.Node.TestVenue.Demo;
using Exchange.Tests.Server.Admin;
using static Exchange.Tests.Support.FixText;

namespace Exchange.Tests.Server.WebConsole;

public sealed class ConsoleTests(Chromium browser) : AdminTest, IClassFixture<Chromium>
{
    private const string Viewer = "viewer-0123456789";
    private const string Hostile = "<img src=x onerror=alert(1)><b id=injected>&amp;";
    private const string HostileId = "<b id=injected>";
    private const string Rungs = ".rung:has(.price)";

    [SkippableFact]
    public async Task A_member_is_killed_from_the_console_and_its_orders_leave_the_ladder()
    {
        var (a, b) = await OpenAsync();
        await a.AskAsync(Buy("11=1|38=100|44=10"), "150=0");
        await a.AskAsync(Sell("11=2|38=1200|44=10.05"), "150=0");
        await b.AskAsync(Buy("11=1|38=30|44=10"), "150=0");
        await using var tab = await SignInAsync();
        await tab.HoldsAsync("main", "ALPHp");
        await tab.Page.Keyboard.PressAsync("/");
        await tab.Page.Keyboard.SendCharacterAsync("alpha soc");
        await tab.Page.Keyboard.PressAsync("Enter");
        await tab.ShowsAsync(Rungs, "1 1,200 10.05", "2 130 10.00");

        await tab.ClickAsync("main a[href='#/members/A']");
        await tab.ActAsync("[data-key=A] [data-verb=kill]", "Action 1, kill A. Done: 1 connection cut, 2 orders cancelled.", "Runaway algorithm");
        await tab.HoldsAsync("[data-key=A]", "killed");
        await tab.GoAsync("instrument/ALPHp");
        await tab.ShowsAsync(Rungs, "1 30 10.00");

        // The ladder that is on the screen follows too.
        await tab.ActAsync("[data-verb=delete-order]", "1 order cancelled");
        await tab.ShowsAsync(Rungs);

        await tab.GoAsync("members");
        await tab.ActAsync("[data-key=A] [data-verb=reinstate]", "reinstate A. Done.");
        Assert.Equal(["admin kill A Runaway algorithm"], await ListAsync("actions 1", "who what reason"));
        Assert.Contains("A active", await ListAsync("members", "member status"));
        Assert.Equal(3, tab.Requests.Where(sent => sent.Method == HttpMethod.Post).Select(sent => sent.Headers["idempotency-key"]).Distinct().Count());
        Assert.Empty(tab.Errors);
    }

    [SkippableFact]
    public async Task Every_view_loads_from_the_node_alone_keeps_hostile_text_as_text_and_gives_a_viewer_no_control()
    {
        Venue.Files.Write("tokens.csv", $"name,role,token\nvi,viewer,{Viewer}");
        Venue.Edit("members.csv", "Test Member A", Hostile).Edit("instruments.csv", "Alpha Société Anonyme", Hostile);
        var (order, trade) = await TradeAsync(HostileId);
        await DoAsync($"request-break {trade} --member A");
        await DoAsync("grant-provider A ALPHp");
        Assert.Equal(0, (await AdminAsync($"halt BETAl --reason '{Hostile}'")).Exit);
        (string Place, string Text)[] views =
        [
            ("market", Hostile), ("instrument/ALPHp", Hostile), ("members", Hostile), ("controls", Hostile), ("reviews", "request-break"), ("providers", "ALPHp"),
            ("alerts", "Active alerts"), ("notices", "BETAl"), ($"order/{order}", HostileId), ("audit/3", Hostile), ("cluster", "ALPHp"),
        ];

        await using var tab = await browser.OpenAsync(Venue.Node.Http.ToString());
        await tab.TypeAsync("[name=token]", "not-a-token");
        await tab.Page.Keyboard.PressAsync("Enter");
        await tab.HoldsAsync("[role=alert]", "The node does not know this token.");
        await tab.TypeAsync("[name=token]", Viewer);
        await tab.Page.Keyboard.PressAsync("Enter");
        await tab.HoldsAsync("nav footer", "vi viewer");
        await tab.ShowsAsync(".venue time", "10:00:00");
        foreach (var (place, text) in views)
        {
            await tab.GoAsync(place);
            await tab.HoldsAsync("main", text);
            await tab.LacksAsync("main", "Loading…");
            Assert.Empty(await tab.TextsAsync("#injected, main img, [data-verb], .ticket"));
        }

        Assert.Equal(views.Length - 1, (await tab.TextsAsync("nav > a")).Length);
        Assert.Contains("401 (Unauthorized)", Assert.Single(tab.Errors));
        Assert.All(tab.Requests, sent => Assert.StartsWith(Venue.Node.Http.ToString(), sent.Url));
    }

    [SkippableFact]
    public async Task An_operator_breaks_a_trade_halts_and_resets_and_is_told_when_the_node_has_gone()
    {
        var (_, trade) = await TradeAsync("1");
        await DoAsync($"request-break {trade} --member A");
        await using var tab = await SignInAsync();
        await tab.HoldsAsync("nav footer", "admin operator");
        Assert.DoesNotContain(Venue.Node.OperatorToken, await tab.Page.EvaluateExpressionAsync<string>("location.href + JSON.stringify(localStorage)"));

        await tab.GoAsync("reviews");
        await tab.ActAsync("[data-verb=consent-break]", $"consent-break {trade} member=B. Done");
        await tab.GoAsync("controls");
        await tab.ActAsync("[data-key=XLON] [data-verb=halt]", "halt market=XLON. Done");
        await tab.HoldsAsync(".venue", "1 stopped");
        await tab.GoAsync("instrument/ALPHp");
        await tab.HoldsAsync("tr.struck", "10:00:00 10.00 40 lit CANC");
        await tab.ClickAsync("[data-verb=reset-reference]");
        foreach (var (price, result) in new[] { ("ten", "price: 'ten'"), ("10.50", "reset-reference ALPHp 10.50. Done") })
        {
            await tab.TypeAsync("dialog [name=price]", price);
            await tab.TypeAsync("dialog [name=reason]", "Drill");
            await tab.Page.Keyboard.PressAsync("Enter");
            await tab.HoldsAsync("dialog .result", result);
        }

        // The node carries this one out, but its answer is lost.
        await tab.Page.Keyboard.PressAsync("Escape");
        await tab.Page.EvaluateExpressionAsync(
            "{ const real = fetch; fetch = (path, request) => request.method ? (fetch = real)(path, request).then(() => Promise.reject()) : real(path, request); }");
        await tab.ClickAsync("[data-verb=halt]");
        await tab.TypeAsync("dialog [name=reason]", "Drill");
        foreach (string result in new[] { "It may have been done", "Action 5, halt ALPHp. Done: 1 order cancelled." })
        {
            await tab.ClickAsync("dialog .primary");
            await tab.HoldsAsync("dialog .result", result);
        }

        await tab.ShowsAsync(".connection", "Live");
        await Venue.Node.DisposeAsync();
        await tab.ShowsAsync(".connection", "Disconnected");
        await tab.HoldsAsync("main.stale");
        await tab.HoldsAsync(".banner", "has not been updated since");
    }

    [SkippableFact]
    public async Task The_demos_ticket_makes_a_trade_and_cancels_an_order()
    {
        await using var demo = await DemoMarket.StartAsync(new DemoOptions(0, 0, "ZAHNd", new TimeOnly(10, 0), new Pace(1, 1)), default);

        // Without the simulation, the visitor's own FIX session is the only other side.
        using var other = new RawFix(() => demo.Node.Fix, DemoMarket.GuestSession, DemoMarket.Password).Connect();
        await other.AskAsync(other.Logon(""), "35=A");
        await other.AskAsync(Sell("55=ZAHNd|11=1|38=150|44=126.20"), "150=0");
        await using var tab = await browser.OpenAsync(demo.ConsoleAddress);
        await tab.ShowsAsync(Rungs, "1 150 126.20");

        await tab.ClickAsync(".ticket .primary");
        await tab.ShowsAsync(".ticket .result", "filled Bought 100 at 126.20.");
        await other.ExpectAsync("150=1|32=100");
        await tab.ShowsAsync(Rungs, "1 50 126.20");

        await tab.ClickAsync(Rungs);
        await tab.TypeAsync(".ticket [name=price]", "126");
        await tab.ClickAsync(".ticket .primary");
        await tab.ShowsAsync(Rungs, "1 50 126.20", "1 50 126.00");
        await tab.ClickAsync(".own button.action");
        await tab.ShowsAsync(".own tbody tr", "buy 50 126.00 0 cancelled", "buy 100 126.20 100 filled");
        await tab.ShowsAsync(Rungs, "1 50 126.20");
        Assert.Empty(tab.Errors);
    }

    [Fact]
    public async Task A_node_serves_the_console_under_a_strict_policy_and_has_no_ticket()
    {
        await Venue.StartAsync();
        using var http = Loopback.Http();
        using var page = await http.GetAsync(Venue.Node.Http);
        string policy = page.Headers.GetValues("Content-Security-Policy").Single();

        Assert.StartsWith("default-src 'none'; script-src 'self';", policy);
        Assert.DoesNotMatch(@"unsafe|\*|:", policy);
        Assert.False((await HttpAsync("console/settings.json", token: "")).Body.GetProperty("ticket").GetBoolean());
        foreach (var (path, body) in new[] { ("demo/ticket", null), ("demo/ticket", "{}"), ("demo/ticket/cancel", "{}"), ("console/ConsoleRoutes.cs", null) })
            AssertError(await HttpAsync(path, body), HttpStatusCode.NotFound, "There is no route");
    }

    private Task<Tab> SignInAsync() => browser.OpenAsync($"{Venue.Node.Http}#token={Venue.Node.OperatorToken}");

    /// <summary>B sells A part of an order, whose rest stays in the book.</summary>
    private async Task<(string Order, string Trade)> TradeAsync(string clientId)
    {
        var (a, b) = await OpenAsync();
        await a.AskAsync(Buy($"11={clientId}|38=100|44=10"), "150=0");
        await b.AskAsync(Sell("11=1|38=40|44=10"), "150=0", "150=2");
        await a.ExpectAsync("150=1");
        return (a.Received[^1][37], a.Received[^1][880]);
    }
}
