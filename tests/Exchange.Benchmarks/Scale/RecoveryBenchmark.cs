using System.Diagnostics;

namespace Exchange.Benchmarks.Scale;

/// <summary>From kill -9 to the next answered order, after the recorded day once and ten times over: in one trading day, session and book.</summary>
internal static class RecoveryBenchmark
{
    private const int Passes = 5;

    public static async Task RunAsync(RecordedFlow flow, TextWriter output)
    {
        double none = await SecondsAsync(flow, 0), once = await SecondsAsync(flow, 1), tenTimes = await SecondsAsync(flow, 10);
        output.WriteLine($"recovery: from starting the process to an answered order, median of {Passes}");
        output.WriteLine($"{"history, commands",18}{"seconds",10}{"ratio",8}");
        output.WriteLine($"{0,18}{none,10:F2}");
        output.WriteLine($"{flow.Day.Commands.Count,18:N0}{once,10:F2}");
        output.WriteLine($"{10 * flow.Day.Commands.Count,18:N0}{tenTimes,10:F2}{tenTimes / once,7:F2}x");
    }

    private static async Task<double> SecondsAsync(RecordedFlow flow, int days)
    {
        using var venue = new BenchVenue(1);
        await using var node = venue.NewProcess();
        using var line = new AtpLine(1);
        await node.StartAsync();
        for (int day = 0; day < days; day++)
        {
            new ScriptRun(line, Script.Of(flow, line.LogIn(node.AtpPort))).Flood();
            line.LogOut();
        }

        var times = new List<double>();
        while (times.Count < Passes)
        {
            await node.KillAsync();
            var clock = Stopwatch.StartNew();
            await node.StartAsync();
            new ScriptRun(line, Script.Of(flow, line.LogIn(node.AtpPort), commands: 1)).Flood();
            times.Add(clock.Elapsed.TotalSeconds);
        }
        return times.Median();
    }
}
