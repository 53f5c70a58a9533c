using System.Net;
using System.Net.Sockets;
using Exchange.Node.Server.Access;
using Exchange.Node.Server.Admin;
using Exchange.Node.Server.Http;

namespace Exchange.Tests.Server.Admin;

public sealed class AdminApiTests : AdminTest
{
    private const string Halt = """{"symbol":"ALPHp","reason":"Drill"}""";

    [Fact]
    public async Task Each_role_does_its_own_work_and_the_tokens_name_is_journaled()
    {
        const string Viewer = "viewer-0123456789", Operator = "operator-0123456789", Feed = "feed-0123456789abc";
        Venue.Files.Write("tokens.csv",
            $"name,role,token\nvi,viewer,{Viewer}\nann,operator,sha256${Convert.ToHexString(AccessToken.HashOf(Operator))}\nparis,price-feed,{Feed}");
        await Venue.StartAsync();

        foreach (var verb in Verbs.All)
        {
            string body = verb is ActionVerb ? "{}" : null;
            AssertError(await HttpAsync(verb.Path, body, token: ""), HttpStatusCode.Unauthorized, "needs a token");
            AssertError(await HttpAsync(verb.Path, body, Viewer + "x"), HttpStatusCode.Unauthorized, "does not know this token");
            Venue.Elapsed.MoveTo(Venue.Elapsed.Now + LogonBackoff.ForgottenAfter);
            AssertError(await HttpAsync(verb.Path, body, Feed), HttpStatusCode.Forbidden, "paris may only give prices");
            Assert.Equal(verb is ActionVerb, (await HttpAsync(verb.Path, body, Viewer)).Status == HttpStatusCode.Forbidden);
        }
        AssertError(await HttpAsync("primary", "[]", Viewer), HttpStatusCode.Forbidden, "vi may only read");
        Assert.Equal(1, (await AdminAsync($"halt ALPHp --reason x --token-file '{Venue.Files.Write("viewer.token", Viewer)}'")).Exit);

        await HttpAsync("primary", "[]", Feed);
        await HttpAsync("admin/halt", Halt, Operator);
        await DoAsync("resume ALPHp --by 'Bo Ek'");
        Assert.Equal(
            ["2 2026-03-02T10:00:00+01:00 admin (Bo Ek) resume ALPHp Drill done", "1 2026-03-02T10:00:00+01:00 ann halt ALPHp Drill done"],
            await ListAsync("actions", "number time who what reason state"));
        Assert.Equal(
            ["""2026-03-02 open null 0 [{"feed":"paris","last_heard":"2026-03-02T10:00:00+01:00","quotes":0}]"""],
            await ListAsync("status", "day phase calendar_warning instruments_stopped feeds"));
    }

    [Fact]
    public void A_nodes_own_token_is_random_private_and_kept()
    {
        using TempFolder first = new(), second = new();
        string token = SharedToken.InFolder(first.Path);

        Assert.Matches("^[0-9a-f]{64}$", token);
        Assert.Equal(token, SharedToken.InFolder(first.Path));
        Assert.NotEqual(token, SharedToken.InFolder(second.Path));
        if (!OperatingSystem.IsWindows())
            Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(first[SharedToken.FileName]));
    }

    [Fact]
    public async Task A_key_acts_once_even_across_a_restart_and_is_not_taken_for_another_action()
    {
        await Venue.StartAsync();
        var first = await HttpAsync("admin/halt", Halt, key: "k1");
        await DoAsync("resume ALPHp");
        await Venue.RestartAsync();

        Assert.Equal(first.ToString(), (await HttpAsync("admin/halt", Halt, key: "k1")).ToString());
        AssertError(await HttpAsync("admin/suspend", Halt, key: "k1"), HttpStatusCode.Conflict, "was used for another action: halt ALPHp");
        Assert.Equal(["active"], await ListAsync("instruments ALPHp", "status"));
    }

    [Fact]
    public async Task The_command_repeats_a_request_whose_answer_was_lost_and_acts_once()
    {
        await Venue.StartAsync();
        using var relay = new TcpListener(IPAddress.Loopback, 0);
        relay.Start();
        var acting = DoAsync($"halt ALPHp --url http://{relay.LocalEndpoint}");

        foreach (bool isLost in new[] { true, false })
        {
            using var client = await relay.AcceptTcpClientAsync().WaitAsync(Wait.Limit);
            using var node = new TcpClient(Venue.Node.Http.Host, Venue.Node.Http.Port);
            _ = client.GetStream().CopyToAsync(node.GetStream());
            await (isLost ? node.GetStream().ReadExactlyAsync(new byte[1]).AsTask() : Task.WhenAny(node.GetStream().CopyToAsync(client.GetStream()), acting));
        }

        Assert.StartsWith("Action 1, halt ALPHp. Done", await acting);
        Assert.Single(await ListAsync("actions", "number"));
    }

    [Fact]
    public async Task An_action_that_is_not_waited_for_says_who_is_awaited_and_finishes_by_itself()
    {
        await Venue.StartAsync();

        var (exit, output, _) = await AdminAsync("kill A --wait 0 --reason Drill");
        Assert.Equal(1, exit);
        Assert.StartsWith("Action 1, kill A. Pending: waiting for the kill switch. It will finish by itself.", output);
        Assert.Equal(HttpStatusCode.Accepted, (await HttpAsync("admin/kill", """{"member":"B","wait":0,"reason":"Drill"}""")).Status);

        await Venue.SettleAsync();
        Assert.Equal(["1 done []"], await ListAsync("actions 1", "number state awaiting"));
    }

    [Fact]
    public async Task A_drain_is_pending_while_the_node_that_was_told_is_in_the_cluster()
    {
        Venue.Config = $"akka.remote.dot-netty.tcp.port = {NodeProcess.FreePort()}";
        var host = (await Venue.StartAsync()).Node.Host;
        var (drains, done) = (new DrainTracker(), ActionReport.Of(await Venue.ActAsync(new DrainNode(host.Nodes.Self)), host.Directory));
        string node = host.Nodes.Self;
        drains.Begin(done.Number, node, host.Nodes);

        Assert.Equal(("pending", null), (drains.Current(done, host.Nodes).State, drains.Current(done, host.Nodes).Finished));
        Assert.Equal("done", drains.Current(done with { Number = done.Number + 1 }, host.Nodes).State);

        await Venue.RestartAsync();
        Assert.Equal((node, done), (Venue.Node.Host.Nodes.Self, drains.Current(done, Venue.Node.Host.Nodes)));
    }

    [Fact]
    public async Task A_bad_request_gets_its_status_and_cause_and_only_a_refusal_is_journaled()
    {
        await Venue.StartAsync();
        (string Body, string Cause)[] bad =
        [
            ("", "not JSON"),
            ("[]", "must be a JSON object"),
            ("""{"symbol":"ALPHp"}""", "reason: a value is required"),
            ("""{"symbol":"ALPHp","reason":"a\nb"}""", @"reason: 'a\u000Ab' holds a line break"),
            ($$"""{"symbol":"ALPHp","reason":"{{new string('x', 501)}}"}""", "longer than 500 characters"),
            ("""{"symbol":"ALPHp","symbol":"BETAl","reason":"x"}""", "symbol is given twice"),
            ("""{"symbol":["ALPHp"],"reason":"x"}""", "symbol takes one value"),
            ("""{"symbol":"ALPHp","sinse":"09:00","reason":"x"}""", "sinse: halt takes only symbol"),
            ("""{"symbol":"ALPHp","wait":61,"reason":"x"}""", "wait: '61' is not a whole number from 0 to 60"),
        ];

        foreach (var (body, cause) in bad)
            AssertError(await HttpAsync("admin/halt", body), HttpStatusCode.BadRequest, cause);
        AssertError(await HttpAsync("admin/halt?since=09:00", Halt), HttpStatusCode.BadRequest, "in the body");
        AssertError(await HttpAsync("admin/halt", Halt, key: "two words"), HttpStatusCode.BadRequest, "Idempotency-Key");
        AssertError(await HttpAsync("admin/halt", new string(' ', Requests.MaxBodyBytes + 1)), HttpStatusCode.RequestEntityTooLarge, "16384 bytes");
        AssertError(await HttpAsync("admin/halt"), HttpStatusCode.MethodNotAllowed, "no route GET /admin/halt");
        AssertError(await HttpAsync("admin/stop", Halt), HttpStatusCode.NotFound, "no route POST /admin/stop");
        AssertError(await HttpAsync("admin/book?symbol=NOPE"), HttpStatusCode.NotFound, "no instrument NOPE");
        AssertError(await HttpAsync("admin/actions?number=7"), HttpStatusCode.NotFound, "no action 7");
        AssertError(await HttpAsync("admin/actions?limit=0"), HttpStatusCode.BadRequest, "limit: '0'");
        AssertError(await HttpAsync("admin/halt", """{"market":"XMIL","reason":"x"}"""), HttpStatusCode.Conflict, "No instrument is listed on XMIL");
        Assert.Equal(["halt market=XMIL refused"], await ListAsync("actions", "what state"));
        Assert.Equal(2, (await AdminAsync("status --url 127.0.0.1")).Exit);
    }

    [Fact]
    public async Task The_venues_own_calendar_reaches_the_books_and_every_listing_prints_as_text()
    {
        Venue.Files.Write("calendar.csv", "mic,date,open,close,closed\nXPAR,2026-03-02,10:30,12:00,\nXLON,2026-03-02,,,yes");
        await Venue.StartAsync();
        await DoAsync("halt GAMMd");
        await DoAsync("grant-provider A ALPHp");
        await Venue.QuoteAsync("9.99", "10.01");
        await Venue.PassAsync(5);
        await Wait.BecomesAsync(() => ListAsync("alerts", "kind"), "silent-feed");
        await Venue.Connect("NOBODY").ExpectTurnedAwayAsync();

        Assert.Equal(["10:30:00 12:00:00 12:05:00", "null null null"], (await ListAsync("instruments", "open close auction_end"))[..2]);
        foreach (var listing in Verbs.All.OfType<ListingVerb>().Where(verb => verb.Shown.Length > 0))
            Assert.Equal(listing.Shown, (await AdminAsync(listing.Name)).Output.Split(Environment.NewLine)[0].Split(' ', StringSplitOptions.RemoveEmptyEntries));
    }

    [Fact]
    public void The_manual_has_every_verb() => Assert.All(Verbs.All, verb => Assert.Contains($"`{verb.Name}", File.ReadAllText(Repo.PathOf("docs", "operations.md"))));
}
