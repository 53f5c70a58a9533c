using System.Collections.Concurrent;
using System.Text.Json;
using System.Threading.Channels;
using Exchange.Actors.Journal;
using Exchange.Node;
using Exchange.Node.TestVenue.Client;
using Exchange.Node.TestVenue.Load;
using static Exchange.Tests.Support.VenueSteps;

namespace Exchange.Tests.TestVenue.Members;

public sealed class LoadTests : ToolTest
{
    [Theory]
    [InlineData("fix")]
    [InlineData("atp")]
    public async Task Every_request_is_answered_and_the_books_are_left_empty(string protocol)
    {
        await Venue.StartAsync();

        var (exit, output, error) = await RunAsync(
            protocol, $"load --instrument ALPH:10:0.01 --instrument GAMM:100:0.02 --rate 600 --seconds 1 --warm-up 1 --json --session B-{protocol.ToUpperInvariant()} --password test-b");

        Assert.True(exit == 0, output + error);
        var result = JsonElement.Parse(output);
        Assert.Equal((600, "{}"), (result.GetProperty("requests").GetInt32(), result.GetProperty("rejects").GetRawText()));
        Assert.Empty((await Venue.BookAsync(1)).Concat(await Venue.BookAsync(3)));
        int[] trades = [.. new ushort[] { 1, 3 }.Select(id => Venue.Journal<Traded>(ActorId.Continuous(new InstrumentId(id))).Length)];
        Assert.DoesNotContain(0, trades);
        Assert.Equal(2 * trades.Sum(), result.GetProperty("fills").GetInt32());
    }

    [Fact]
    public async Task Rejects_are_counted_by_cause_and_fail_the_run()
    {
        await Venue.StartAsync();

        var (exit, output, _) = await RunAsync("fix", "load --instrument ALPH:50:0.1 --rate 50 --seconds 1");

        Assert.Equal(1, exit);
        Assert.Matches(@"(?s)^Requests +50 in .*Rejected +\d+, collar.*Latency +p50 ", output);
    }

    [Theory]
    [InlineData("fix")]
    [InlineData("atp")]
    public async Task An_order_whose_amendments_were_refused_is_still_cancelled(string protocol)
    {
        await Venue.StartAsync();
        var (isAtp, news) = (protocol == "atp", Channel.CreateUnbounded<TraderNews>());
        var login = new FixLogin("127.0.0.1", (isAtp ? Venue.Node.Atp : Venue.Node.Fix).Port, "EXCHANGE", $"A-{protocol.ToUpperInvariant()}", "test-a");
        await using var trader = await new MemberLogin(isAtp, login).ConnectAsync(each => news.Writer.TryWrite(each), default);
        async Task<NewsKind> AskAsync(long number, RequestKind kind, string price)
        {
            await trader.SendAsync(new TraderRequest(number, kind, isAtp ? "1" : "ALPHp", new OrderTerms(Side.Buy, new(100), Px(price)), Order: 1, Previous: number - 1));
            await trader.FlushAsync();
            var answer = await news.Reader.ReadAsync().AsTask().WaitAsync(Wait.Limit);
            Assert.Equal(number, answer.Request);
            return answer.Kind;
        }

        Assert.Equal(NewsKind.Accepted, await AskAsync(1, RequestKind.Enter, "10"));
        Assert.Equal(NewsKind.Amended, await AskAsync(2, RequestKind.Amend, "9.9"));
        Assert.Equal(NewsKind.Rejected, await AskAsync(3, RequestKind.Amend, "50"));
        Assert.NotEqual(NewsKind.Amended, await AskAsync(4, RequestKind.Amend, "60"));
        Assert.Equal(NewsKind.Cancelled, await AskAsync(5, RequestKind.Cancel, "60"));
        Assert.Empty(await Venue.BookAsync());
    }

    [Fact]
    public async Task When_one_session_is_lost_the_others_have_their_orders_cancelled_before_the_run_ends()
    {
        RecordingTrader lost = new(), left = new();
        var flow = new LoadFlow([new LoadInstrument("ALPHp", Px("10"), Px("0.01"))], sessions: 2, seed: 1);
        var running = new LoadRun(new LoadPlan(Rate: 200, Seconds: 3_600, WarmUpSeconds: 0), flow, new LoadTally(), [lost, left]).RunAsync(default);
        await Wait.UntilAsync(() => left.Open.Count >= 5);
        lost.End.SetResult("gone");

        Assert.EndsWith("gone.", (await Assert.ThrowsAsync<CommandException>(() => running)).Message);
        Assert.Empty(left.Open);
    }

    [Fact]
    public void A_seed_gives_one_flow_of_mostly_adds_and_cancels()
    {
        var requests = Take(7);

        Assert.Equal(requests, Take(7));
        Assert.NotEqual(requests, Take(8));
        Assert.InRange(requests.Count(request => request.Terms.TimeInForce == TimeInForce.Ioc), 300, 500);
        Assert.InRange(requests.Count(request => request.Kind == RequestKind.Amend), 900, 1_100);
        Assert.InRange(requests.Count(request => request.Kind == RequestKind.Cancel), 4_100, 4_500);
        Assert.All(requests, request => Assert.InRange(request.Terms.Price.Value.ToDecimal(), 9.9m, 10.1m));

        static TraderRequest[] Take(int seed)
        {
            var flow = Flow(seed);
            return [.. Enumerable.Range(0, 10_000).Select(_ => flow.Next().Request)];
        }
    }

    // Timed from when it was sent, only the first request would be slow. A busy machine can only raise these lower bounds.
    [Fact]
    public async Task A_stall_counts_against_every_request_that_it_held_up()
    {
        var tally = new LoadTally();
        await using var trader = new StallingTrader(tally);

        var result = await new LoadRun(new LoadPlan(Rate: 100, Seconds: 1, WarmUpSeconds: 0), Flow(1), tally, [trader]).RunAsync(default);

        Assert.Equal(100, result.Requests);
        Assert.InRange(result.LatencyMicroseconds.P50, 650_000, long.MaxValue);
        Assert.InRange(result.RequestsPerSecond, 0, 85);
    }

    private static LoadFlow Flow(int seed) => new([new LoadInstrument("ALPHp", Px("10"), Px("0.01"))], sessions: 1, seed);

    private sealed class RecordingTrader : ITrader
    {
        public TaskCompletionSource<string> End { get; } = new();

        public Task<string> Closed => End.Task;

        public ConcurrentDictionary<long, bool> Open { get; } = new();

        public ValueTask SendAsync(TraderRequest request)
        {
            if (request is { Kind: RequestKind.Enter, Terms.TimeInForce: TimeInForce.Day })
                Open[request.Order] = true;
            else if (request.Kind == RequestKind.Cancel)
                Open.TryRemove(request.Order, out _);
            return ValueTask.CompletedTask;
        }

        public ValueTask FlushAsync() => ValueTask.CompletedTask;

        public ValueTask DisposeAsync() => ValueTask.CompletedTask;
    }

    private sealed class StallingTrader(LoadTally tally) : ITrader
    {
        public Task<string> Closed { get; } = new TaskCompletionSource<string>().Task;

        public async ValueTask SendAsync(TraderRequest request)
        {
            if (request.Number == 1)
                await Task.Delay(1_200);
            tally.Hear(0, new TraderNews(request.Number, NewsKind.Accepted));
        }

        public ValueTask FlushAsync() => ValueTask.CompletedTask;

        public ValueTask DisposeAsync() => ValueTask.CompletedTask;
    }
}
