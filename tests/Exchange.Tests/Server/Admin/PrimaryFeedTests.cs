using System.Net;
using System.Net.WebSockets;
using Exchange.Actors.Journal;
using Exchange.Actors.Supervisors;
using Exchange.Node;
using Exchange.Node.Server.Http;
using Exchange.Node.TestVenue.Client;

namespace Exchange.Tests.Server.Admin;

public sealed class PrimaryFeedTests : AdminTest
{
    private static readonly InstrumentId First = new(1);

    [Fact]
    public async Task A_batch_is_an_array_or_lines_and_its_prices_are_exact()
    {
        await Venue.StartAsync();

        var first = await HttpAsync("primary", """[{"symbol":"ALPHp","bid":9999999999.99998,"ask":"9999999999.99999"}]""");
        Assert.Equal("""{"updates":1,"was_silent":true}""", first.Body.ToString());
        Assert.Equal([new Quote(new Price(Price.Max.Raw - 1), Price.Max)], await QuotesAsync());

        var second = await HttpAsync("primary", "{\"symbol\":\"ALPHp\",\"bid\":1,\"ask\":2}\r\n\r\n{\"symbol\":\"ALPHp\",\"bid\":1e-05,\"ask\":null}\r\n");
        Assert.Equal("""{"updates":2,"was_silent":false}""", second.Body.ToString());
        Assert.Equal([new Quote(new Price(1), null)], await QuotesAsync());
    }

    [Fact]
    public async Task One_fault_refuses_the_whole_batch_and_names_its_line_and_field()
    {
        await Venue.StartAsync();
        (string Line, string Fault)[] cases =
        [
            ("""{"symbol":"NOPE","close":1}""", "line 2: symbol 'NOPE' is not an instrument"),
            ("""{"close":1}""", "line 2: symbol is required"),
            ("""{"symbol":"ALPHp","bid":1}""", "line 2: ask is required"),
            ("""{"symbol":"ALPHp","bid":0,"ask":1}""", "line 2: bid '0' is not a price"),
            ("""{"symbol":"ALPHp","close":10.000000000000000000000000000001}""", "line 2: close '10.0"),
            ("""{"symbol":"ALPHp","close":1e400}""", "line 2: close '1e400' is not a price"),
            ("""{"symbol":"ALPHp","close":"1,5"}""", "line 2: close '1,5' is not a price"),
            ("""{"symbol":"ALPHp","close":1,"close":2}""", "line 2: close is given twice"),
            ("""{"symbol":"ALPHp","close":[1]}""", "line 2: close takes one value"),
            ("""{"symbol":"ALPHp","last":1}""", "line 2: last is not one of"),
            ("""{"symbol":"ALPHp","closing_auction":"late"}""", "line 2: closing_auction 'late'"),
            ("""{"symbol":"\ud800"}""", "line 2: a name or value is not valid UTF-8"),
            ("""[{"symbol":"ALPHp"},7]""", "line 2, item 2: the update is not an object"),
            ("""{"symbol":""", "line 2: this is not JSON"),
            (string.Concat(Enumerable.Repeat("{}", PrimaryBatch.MaxUpdates)), "at most 10000 updates"),
        ];

        foreach (var (line, fault) in cases)
            AssertError(await HttpAsync("primary", """{"symbol":"ALPHp","bid":1,"ask":2}""" + "\n" + line), HttpStatusCode.BadRequest, fault);
        AssertError(await HttpAsync("primary", new string(' ', PrimaryBatch.MaxBytes + 1)), HttpStatusCode.RequestEntityTooLarge, "1048576 bytes");
        Assert.Empty(await QuotesAsync());
    }

    [Fact]
    public async Task A_stream_carries_every_field_and_outlives_a_refused_batch()
    {
        await Venue.StartAsync();
        using var feed = await PrimaryFeedClient.ConnectAsync(Venue.Node.Http, Venue.Node.OperatorToken);
        var update = new PrimaryUpdate(
            First, new Quote(null, Price.Parse("10.01")), Price.Parse("10.02"), ClosingStatus.Extended, Price.Parse("10.03"), Price.Parse("10.04"));

        Assert.Contains("'NOPE' is not an instrument", (await Assert.ThrowsAsync<CommandException>(() => feed.SendAsync([("NOPE", update)]))).Message);
        Assert.True(await feed.SendAsync([("ALPHp", update)]));

        Assert.Equal([update.Quote.Value], await QuotesAsync());
        Assert.Equal(update with { Quote = null }, Venue.Journal<PrimaryAuction>(ActorId.PrimarySupervisor)[0].Update);
    }

    [Fact]
    public async Task Heartbeats_keep_quotes_alive_and_a_silent_feed_is_told_that_it_lost_them()
    {
        await Venue.StartAsync();
        using var feed = await PrimaryFeedClient.ConnectAsync(Venue.Node.Http, Venue.Node.OperatorToken);
        await feed.SendAsync([("ALPHp", new PrimaryUpdate(First, new Quote(Price.Parse("10"), Price.Parse("10.02"))))]);

        await Venue.PassAsync(4);
        Assert.False(await feed.SendAsync([]));
        await Venue.PassAsync(4);
        Assert.Single(await QuotesAsync());

        await Venue.PassAsync(1);
        Assert.Empty(await QuotesAsync());
        Assert.True(await feed.SendAsync([]));
    }

    [Fact]
    public async Task A_stream_needs_a_token_and_ends_at_a_message_that_is_too_long_or_when_the_node_stops()
    {
        await Venue.StartAsync();
        Assert.Contains("token", (await Assert.ThrowsAsync<CommandException>(() => PrimaryFeedClient.ConnectAsync(Venue.Node.Http, "wrong"))).Message);
        AssertError(await HttpAsync("primary/stream"), HttpStatusCode.UpgradeRequired, "WebSocket");

        using var socket = new ClientWebSocket { Options = { Proxy = null } };
        socket.Options.SetRequestHeader("Authorization", $"Bearer {Venue.Node.OperatorToken}");
        await socket.ConnectAsync(new Uri($"ws://{Venue.Node.Http.Authority}/primary/stream"), default);
        await socket.SendAsync(new byte[PrimaryBatch.MaxBytes + 1], WebSocketMessageType.Binary, true, default);
        Assert.Equal(WebSocketCloseStatus.MessageTooBig, (await socket.ReceiveAsync(new byte[100], default)).CloseStatus);

        using var feed = await PrimaryFeedClient.ConnectAsync(Venue.Node.Http, Venue.Node.OperatorToken);
        await Venue.RestartAsync();
        Assert.Contains("has ended", (await Assert.ThrowsAsync<CommandException>(() => feed.SendAsync([]))).Message);
    }

    [Fact]
    public async Task A_stream_beyond_the_limit_is_refused_and_operators_still_get_in()
    {
        await Venue.StartAsync();
        Task<PrimaryFeedClient> ConnectAsync() => PrimaryFeedClient.ConnectAsync(Venue.Node.Http, Venue.Node.OperatorToken);
        var feeds = await Task.WhenAll(Enumerable.Range(0, PrimaryRoutes.MaxStreams).Select(_ => ConnectAsync()));

        Assert.Contains("'503'", (await Assert.ThrowsAsync<CommandException>(ConnectAsync)).Message);
        Assert.EndsWith("0 orders cancelled.", await DoAsync("kill A"));
        Array.ForEach(feeds, feed => feed.Dispose());
    }

    private async Task<Quote[]> QuotesAsync() =>
        [.. (await Venue.Node.Host.AskAsync<PrimaryQuotes>(ActorId.PrimarySupervisor, new GetPrimaryQuotes())).Quotes.Select(quoted => quoted.Quote)];
}
