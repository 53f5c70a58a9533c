using System.CommandLine;
using Exchange.Benchmarks;
using Exchange.Benchmarks.Auction;
using Exchange.Benchmarks.Book;
using Exchange.Benchmarks.Fix;
using Exchange.Node;

// One line for each benchmark, in the order in which they run.
(string Name, Func<RecordedFlow, TextWriter, Task> RunAsync)[] benchmarks =
[
    ("book", BookBenchmark.RunAsync),
    ("auction", AuctionBenchmark.RunAsync),
    ("fix", FixBenchmark.RunAsync),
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
        foreach (var benchmark in benchmarks.Where(benchmark => benchmark.Name == (parsed.GetValue(name) ?? benchmark.Name)))
            await benchmark.RunAsync(flow, Console.Out);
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
return arguments.Errors.Count > 0 ? Exchange.Node.Commands.CommandLine.BadInput : exitCode;
