using Exchange.Node.Client;
using Exchange.Node.Hosting;
using Exchange.Node.Replay;

namespace Exchange.Benchmarks.Orders;

/// <summary>The durable rate of one node over FIX and ATP, against a QuickFIX/n acceptor that only echoes.</summary>
internal static class ThroughputBenchmark
{
    private const int WarmUps = 2, Passes = 5;
    private const int ManyInstruments = 100, CommandsInEach = 3_000;

    public static async Task RunAsync(RecordedFlow flow, TextWriter output)
    {
        (string Name, Func<Task<double>> RateAsync, List<double> Rates)[] sides =
        [
            ("QuickFIX/n echo", () => EchoAsync(flow), []),
            ("FIX", () => OnNewNodeAsync(1, node => FixAsync(flow, node)), []),
            ("ATP, 1 instrument", () => OnNewNodeAsync(1, node => Task.FromResult(Atp(flow, node, 1, int.MaxValue))), []),
            ($"ATP, {ManyInstruments} instruments", () => OnNewNodeAsync(ManyInstruments, node => Task.FromResult(Atp(flow, node, ManyInstruments, CommandsInEach))), []),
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

    private static async Task<double> OnNewNodeAsync(int instruments, Func<TradingNode, Task<double>> rateAsync)
    {
        using var venue = new BenchVenue(instruments);
        await using var node = await venue.StartAsync();
        return await Task.Factory.StartNew(() => rateAsync(node), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default).Unwrap();
    }

    private static double Atp(RecordedFlow flow, TradingNode node, int instruments, int commands)
    {
        using var line = new AtpLine(1);
        var script = Script.Of(flow, line.LogIn(node.Atp.Port), instruments, commands);
        return script.Count / new ScriptRun(line, script).Flood().TotalSeconds;
    }

    private static async Task<double> FixAsync(RecordedFlow flow, TradingNode node)
    {
        var result = await ReplayAsync(flow, new FixLogin("127.0.0.1", node.Fix.Port, node.Host.Identity.CompId, "FIX", BenchVenue.Password));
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
