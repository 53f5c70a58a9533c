using System.CommandLine;
using System.Diagnostics;
using Exchange.Benchmarks;
using Exchange.Benchmarks.Auction;
using Exchange.Benchmarks.Book;
using Exchange.Benchmarks.Orders;
using Exchange.Benchmarks.Scale;
using Exchange.Node;

// One line for each benchmark, in the order in which they run.
(string Name, Func<RecordedFlow, TextWriter, Task> RunAsync)[] benchmarks =
[
    ("book", BookBenchmark.RunAsync),
    ("deep", DeepBookBenchmark.RunAsync),
    ("auction", AuctionBenchmark.RunAsync),
    ("throughput", ThroughputBenchmark.RunAsync),
    ("latency", LatencyBenchmark.RunAsync),
    ("cluster", ClusterBenchmark.RunAsync),
    ("size", SizeBenchmark.RunAsync),
    ("recovery", RecoveryBenchmark.RunAsync),
    ("burst", BurstBenchmark.RunAsync),
    ("scenario", ScenarioBenchmark.RunAsync),
    ("soak", SoakBenchmark.RunAsync),
];

var name = new Argument<string?>("name") { Description = "The benchmark to run. Without a name, all of them run.", Arity = ArgumentArity.ZeroOrOne };
name.AcceptOnlyFromAmong([.. benchmarks.Select(benchmark => benchmark.Name)]);
var folder = new Option<string>("--flow")
{
    Description = "The folder with a LOBSTER day and its expected.json.",
    HelpName = "DIR",
    DefaultValueFactory = _ => Path.Combine("..", "shared", "flow"),
};

var root = new RootCommand("Measures the exchange on a recorded day of order flow.") { name, folder };
root.SetAction(async (parsed, _) =>
{
    try
    {
        var flow = RecordedFlow.Load(parsed.GetRequiredValue(folder));
        if (parsed.GetValue(name) is not { } chosen)
            return await RunEachAsync();
        await benchmarks.Single(benchmark => benchmark.Name == chosen).RunAsync(flow, Console.Out);
        return 0;
    }
    catch (CommandException failure)
    {
        await Console.Error.WriteLineAsync(failure.Message);
        return failure.ExitCode;
    }
});
var arguments = root.Parse(args);
int exitCode = await arguments.InvokeAsync();
return arguments.Errors.Count > 0 ? Exchange.Node.Cli.CommandLine.BadInput : exitCode;

// Each has a process of its own, so that none inherits another's heap or compiled code.
async Task<int> RunEachAsync()
{
    int worst = 0;
    foreach (var benchmark in benchmarks)
    {
        using var process = Process.Start(Path.Combine(AppContext.BaseDirectory, "Exchange.Benchmarks"), [benchmark.Name, .. args]);
        await process.WaitForExitAsync();
        worst = Math.Max(worst, process.ExitCode);
        Console.WriteLine();
    }
    return worst;
}
