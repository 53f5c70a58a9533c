using Exchange.Contracts.Atp;

namespace Exchange.Benchmarks.Scale;

/// <summary>One member offers many seconds' work at once on seven sessions, while another trades one order at a time in one of the same books.</summary>
internal static class BurstBenchmark
{
    private const int Flooders = BenchVenue.Sessions - 1, InstrumentsOfEach = 3;
    private const int MostPolite = 100_000;

    public static async Task RunAsync(RecordedFlow flow, TextWriter output)
    {
        output.WriteLine("burst: seven sessions hand over all their requests at once; every one is answered, and every fill checked");
        output.WriteLine($"{"requests",12}{"seconds",10}{"peak MB",10}{"other member: answers",24}{"p50 ms",10}{"p99 ms",10}{"worst ms",10}");
        foreach (int commands in new[] { flow.Day.Commands.Count / 10, flow.Day.Commands.Count })
        {
            using var venue = new BenchVenue(Flooders * InstrumentsOfEach);
            await using var node = venue.NewProcess();
            await node.StartAsync();
            AtpLine[] lines = [.. Enumerable.Range(1, BenchVenue.Sessions).Select(session => new AtpLine(session))];
            ScriptRun[] floods = [.. lines[..Flooders].Select((line, index) =>
                new ScriptRun(line, Script.Of(flow, line.LogIn(node.AtpPort), InstrumentsOfEach, commands, 1 + (index * InstrumentsOfEach))))];
            var polite = new ScriptRun(lines[^1], FarFromTheMarket(lines[^1].LogIn(node.AtpPort)));

            var flooding = Task.WhenAll(floods.Select(run => Own.Thread(run.Flood)));
            double[] waits = polite.OneAtATime(() => !flooding.IsCompleted);
            output.WriteLine($"{Flooders * InstrumentsOfEach * commands,12:N0}{(await flooding).Max().TotalSeconds,10:F1}{node.Process.PeakMemory >> 20,10}"
                + $"{waits.Length,24:N0}{waits.Median(),10:F1}{waits.Percentile(99),10:F1}{waits.Max(),10:F1}");
            Array.ForEach(lines, line => line.Dispose());
        }
    }

    private static Script FarFromTheMarket(uint first)
    {
        var script = new Script(first);
        while (script.Count < MostPolite)
            script.Add(new AtpOrderCancel(script.Add(new AtpOrderAdd(new InstrumentId(1), Side.Buy, new Quantity(100), Price.Parse("400")))));
        return script;
    }
}
