using System.Security.Cryptography;
using System.Text.Json.Nodes;

namespace Exchange.Tests.Cli.Processes;

/// <summary><c>exchange replay</c> against a node process, with a day of our own making.</summary>
public sealed class ReplayTests : IAsyncLifetime
{
    // Two bids and an offer. The first bid shrinks and keeps its place, then each side trades. Order 8 is still open at the end.
    private const string Messages = """
        34200.1,1,7,100,5700000,1
        34200.2,1,8,50,5700000,1
        34200.3,1,9,80,5701000,-1
        34200.4,2,7,30,5700000,1
        34200.5,4,7,70,5700000,1
        34200.6,4,8,10,5700000,1
        34200.7,4,9,25,5701000,-1
        34200.8,3,9,55,5701000,-1
        """;

    private const string Orderbook = """
        9999999999,0,5700000,100
        9999999999,0,5700000,150
        5701000,80,5700000,150
        5701000,80,5700000,120
        5701000,80,5700000,50
        5701000,80,5700000,40
        5701000,55,5700000,40
        9999999999,0,5700000,40
        """;

    private static readonly string Digest = Convert.ToHexStringLower(SHA256.HashData("1000000005,7,5700000,70\n1000000006,8,5700000,10\n1000000007,9,5701000,25\n"u8));

    private readonly TempFolder _folder = new();
    private readonly NodeProcess _node = new();

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync()
    {
        await _node.DisposeAsync();
        _folder.Dispose();
    }

    [Fact]
    public async Task A_replay_reports_its_fills_and_leaves_the_book_clear_for_the_next()
    {
        await _node.StartAsync();

        await using var replay = ChildProcess.Exchange(Replay("FLOWp"), new Dictionary<string, string> { ["EXCHANGE_FIX_PASSWORD"] = "test-a" });
        Assert.True(await replay.ExitAsync() == 0, replay.Output + replay.Error);
        Assert.StartsWith("Commands      8 in ", replay.Output);
        Assert.Equal(
            ["Fills         3, for 105 shares", "Agreement     3 of 3 recorded executions (100.00%)", $"fills_sha256  {Digest}", ""],
            replay.Output.Split('\n').Skip(1));

        var (exit, output, _) = await ExchangeCli.RunAsync(Replay("FLOWp", "--password", "test-a", "--json"));
        Assert.Equal((0, Digest), (exit, (string)JsonNode.Parse(output)["fills_sha256"]));

        (exit, output, _) = await ExchangeCli.RunAsync(Replay("NOPEp", "--password", "test-a"));
        Assert.Equal(1, exit);
        Assert.Matches("Rejected +6, .*instrument", output);

        var refused = await ExchangeCli.RunAsync(Replay("FLOWp", "--password", "not-the-password"));
        Assert.Equal(1, refused.Exit);
        Assert.Matches("(?i)Could not log on .*password", refused.Error);
    }

    [Fact]
    public async Task A_replay_without_a_node_fails_and_says_where_it_looked()
    {
        var (exit, _, error) = await ExchangeCli.RunAsync(Replay("FLOWp", "--password", "test-a"));

        Assert.Equal(1, exit);
        Assert.Contains($"Could not log on as A-FIX at 127.0.0.1:{_node.FixPort}", error);
    }

    private string[] Replay(string symbol, params string[] more) =>
    [
        "replay", _folder.Write("message.csv", Messages), _folder.Write("orderbook.csv", Orderbook),
        "--symbol", symbol, "--session", "A-FIX", "--fix-port", $"{_node.FixPort}", .. more,
    ];
}
