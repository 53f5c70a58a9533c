using Exchange.Actors.Hosting;
using Exchange.Actors.Sessions;
using Exchange.Node.Server.Hosting;
using Exchange.Node.TestVenue.Client;
using Exchange.Node.TestVenue.Replay;

namespace Exchange.Benchmarks.Orders;

/// <summary>The durable rate of one node over FIX and ATP, against a QuickFIX/n acceptor that only echoes.</summary>
internal static class ThroughputBenchmark
{
    private const int WarmUps = 3, Passes = 5;
    private const int ManyInstruments = 100, CommandsInEach = 3_000;

    public static async Task RunAsync(RecordedFlow flow, TextWriter output)
    {
        using var venue = new BenchVenue(ManyInstruments);
        await using var node = await venue.StartAsync();
        using AtpLine one = new(1), many = new(2);
        (string Name, Func<Task<double>> RateAsync, List<double> Rates)[] sides =
        [
            ("QuickFIX/n echo", () => EchoAsync(flow), []),
            ("FIX", () => FixAsync(flow, node), []),
            ("ATP, 1 instrument", () => Own.Thread(() => AtpRate(one, node.Atp.Port, flow, 1, int.MaxValue)), []),
            ($"ATP, {ManyInstruments} instruments", () => Own.Thread(() => AtpRate(many, node.Atp.Port, flow, ManyInstruments, CommandsInEach)), []),
        ];
        for (int pass = -WarmUps; pass < Passes; pass++)
        {
            foreach (var side in sides)
            {
                // No side pays for another's garbage.
                GC.Collect();
                double rate = await side.RateAsync();
                if (pass >= 0)
                    side.Rates.Add(rate);
            }
        }

        output.WriteLine($"throughput: one session, socket to socket, median of {Passes} alternating passes");
        output.WriteLine($"{"",-24}{"commands/s",12}{"slowest",12}{"fastest",12}{"ratio",8}");
        foreach (var (name, _, rates) in sides)
            output.WriteLine($"{name,-24}{rates.Median(),12:N0}{rates.Min(),12:N0}{rates.Max(),12:N0}{rates.Median() / sides[0].Rates.Median(),7:F2}x");
    }

    public static double AtpRate(AtpLine line, int port, RecordedFlow flow, int instruments, int commands)
    {
        var script = Script.Of(flow, line.LogIn(port), instruments, commands);
        var elapsed = new ScriptRun(line, script).Flood();
        line.LogOut();
        return script.Count / elapsed.TotalSeconds;
    }

    private static async Task<double> FixAsync(RecordedFlow flow, TradingNode node)
    {
        var result = await ReplayAsync(flow, new FixLogin("127.0.0.1", node.Fix.Port, node.Host.Services.Get<VenueIdentity>().CompId, "FIX", BenchVenue.Password));
        flow.Verify("The node", result.Fills);
        return flow.Day.Commands.Count / result.Elapsed.TotalSeconds;
    }

    private static async Task<double> EchoAsync(RecordedFlow flow)
    {
        using var echo = new EchoAcceptor();
        var result = await ReplayAsync(flow, echo.Login);
        Repo.Require(result.Rejects.Count == 0, $"The echo rejected commands: {string.Join("; ", result.Rejects.Keys)}");
        return flow.Day.Commands.Count / result.Elapsed.TotalSeconds;
    }

    private static Task<ReplayResult> ReplayAsync(RecordedFlow flow, FixLogin login) => new FixReplay(flow.Day, BenchVenue.Symbol(1)).RunAsync(login, CancellationToken.None);
}
