using System.Net.WebSockets;
using System.Text.Json;
using Exchange.Node.Server.Http;
using Exchange.Tests.Actors.Sessions.Fix;
using static Exchange.Tests.Support.FixText;
using static Exchange.Tests.Support.VenueSteps;

namespace Exchange.Tests.Actors.MarketData;

public sealed class AggregatedDataTests : FeedTest
{
    private const string Book = "market/book?symbol=ALPHp";

    [Fact]
    public async Task Levels_trades_statistics_and_bars_are_exact_and_leave_out_busts()
    {
        var (a, b) = await OpenAsync();
        await SendAsync(a, Buy("11=1|38=10|44=10.05"), Buy("11=2|38=20|44=10.01"), Buy("11=3|38=5000|111=30|44=9.995"), Buy("11=4|38=4|44=9.995"));
        await SendAsync(b, Sell("11=1|38=15|44=10"));
        await Venue.GoToAsync("03-02 10:01");
        await SendAsync(b, Sell("11=2|38=16|44=9.995"), CrossTests.Cross("571=v|828=6|829=2|31=77.00317|32=1|8015=4"));
        await Venue.DoAsync(new ReviewTrade(new TradeId((await TodayAsync()).First(message => message.Type == 5).U32(25)), ReviewStep.Break));

        var book = await GetAsync(Book);
        Assert.Equal("[{'price':'9.995','quantity':33,'orders':2}]", Text(book, "bids"));
        Assert.Equal(
            "{'open':'10.01','high':'10.01','low':'9.995','last':'9.995','volume':22,'turnover':'287.19817','trades':4}", Text(book.GetProperty("instrument"), "statistics"));
        Assert.Equal(["['BENC','PRIC','ALGO']", "['CANC']", "[]", "[]", "[]"], book.GetProperty("trades").EnumerateArray().Select(trade => Text(trade, "flags")).Order(StringComparer.Ordinal));
        Assert.Equal(
            "[{'minute':'2026-03-02T09:00:00.000000Z','open':'10.01','high':'10.01','low':'10.01','last':'10.01','volume':5,'turnover':'50.05','trades':1},"
            + "{'minute':'2026-03-02T09:01:00.000000Z','open':'10.01','high':'10.01','low':'9.995','last':'9.995','volume':17,'turnover':'237.14817','trades':3}]",
            Text(await GetAsync("market/bars?symbol=ALPHp"), "bars"));
        Assert.Equal(book.GetProperty("instrument").GetRawText(), (await GetAsync("market/instruments")).GetProperty("instruments")[0].GetRawText());
    }

    [Fact]
    public async Task Watch_prints_the_book_and_then_each_change()
    {
        var (a, _) = await OpenAsync();
        await Venue.SettleAsync();
        var watching = ExchangeCli.RunAsync("watch", "ALPHp", "--url", $"{Venue.Node.Http}", "--count", "2");
        await Wait.UntilAsync(async () =>
        {
            await SendAsync(a, Buy($"11={a.Next}|38=1|44=10"));
            return watching.IsCompleted;
        });

        var (exit, output, _) = await watching;
        Assert.Equal(0, exit);
        Assert.StartsWith("ALPHp status active continuous", output);
        Assert.Equal(2, output.Split('\n').Count(line => line.StartsWith("ALPHp bids", StringComparison.Ordinal)));
        Assert.Matches(@"ALPHp bids (\d+) @ 10 \(\1\)\n$", output);
        Assert.Equal(2, (await ExchangeCli.RunAsync("watch", "alphp", "--url", $"{Venue.Node.Http}")).Exit);
    }

    [Fact]
    public async Task Public_streams_are_limited_and_leave_room_for_price_feeds()
    {
        await Venue.StartAsync();
        await Venue.SettleAsync();
        var sockets = new List<ClientWebSocket>();
        Task ConnectAsync(string path)
        {
            sockets.Add(new ClientWebSocket { Options = { Proxy = null } });
            sockets[^1].Options.SetRequestHeader("Authorization", $"Bearer {Venue.Node.OperatorToken}");
            return sockets[^1].ConnectAsync(new Uri($"ws://{Venue.Node.Http.Authority}/{path}"), CancellationToken.None);
        }
        for (int i = 0; i < MarketRoutes.MaxStreams; i++)
            await ConnectAsync(Book);

        Assert.Contains("503", (await Assert.ThrowsAsync<WebSocketException>(() => ConnectAsync(Book))).Message);
        await ConnectAsync(PrimaryRoutes.StreamPath);
        sockets.ForEach(socket => socket.Dispose());
    }

    [Theory]
    [InlineData("--feed 127.0.0.1", "--feed must be an IPv4 address or a name with a port")]
    [InlineData("--feed-b 127.0.0.1:1", "--feed-b needs --feed")]
    [InlineData("--feed 127.0.0.1:1 --mac-feed 127.0.0.1:1", "Two feeds would go to 127.0.0.1:1")]
    [InlineData("--feed-interface eth0", "--feed-interface must be an IPv4 address")]
    public async Task A_bad_feed_flag_is_named(string flags, string cause)
    {
        var (exit, _, error) = await ExchangeCli.RunAsync(["node", "--venue", Venue.Files.Path, "--data", Venue.Files["data"], .. flags.Split(' ')]);

        Assert.Equal(2, exit);
        Assert.Contains(cause, error);
    }

    private static string Text(JsonElement parent, string name) => parent.GetProperty(name).GetRawText().Replace('"', '\'');
}
