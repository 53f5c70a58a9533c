using System.Diagnostics;
using static System.FormattableString;

namespace Exchange.Benchmarks.Scale;

/// <summary>How fast <c>exchange scenario</c> plays a long file, as a process and with its start-up.</summary>
internal static class ScenarioBenchmark
{
    private const int Passes = 3, Steps = 80_000;

    private static readonly string[] Declarations =
    [
        "instrument X ticks=ADNT_600_2000 reference=10", "instrument Y ticks=ADNT_600_2000 reference=10",
        "member A", "member B", "primary X bid=9.95 ask=10.05",
    ];

    public static async Task RunAsync(RecordedFlow flow, TextWriter output)
    {
        double startUp = await SecondsAsync(Declarations.Length), whole = await SecondsAsync(Steps);
        output.WriteLine($"scenario: from starting the process to its exit, median of {Passes}");
        output.WriteLine($"{"steps",8}{"seconds",10}{"ratio",8}{"steps/s",10}");
        output.WriteLine($"{Declarations.Length,8}{startUp,10:F2}");
        output.WriteLine($"{Steps,8:N0}{whole,10:F2}{whole / startUp,7:F2}x{Steps / whole,10:N0}");
    }

    private static async Task<double> SecondsAsync(int steps)
    {
        using var folder = new TempFolder();
        var random = new Random(1);
        var lines = Declarations.Concat(Enumerable.Range(0, steps - Declarations.Length).Select(index => Step(index, random)));
        string file = folder.Write("long.scenario", string.Join('\n', lines));
        var times = new List<double>();
        while (times.Count < Passes)
        {
            var clock = Stopwatch.StartNew();
            await using var process = ChildProcess.Exchange(["scenario", file]);
            Repo.Require(await process.ExitAsync() == 0, "The scenario failed");
            times.Add(clock.Elapsed.TotalSeconds);
        }
        return times.Median();
    }

    private static string Step(int index, Random random)
    {
        var (kind, price, recent) = (random.Next(100), random.Next(995, 1006) / 100m, random.Next(Math.Max(0, index - 20), index + 1));
        string order = $"{(random.Next(2) == 0 ? "buy" : "sell")} {random.Next(100, 3000)} {"XY"[random.Next(2)]}";
        return index % 100 == 99 ? Invariant($"time {new TimeOnly(9, 0).Add(TimeSpan.FromSeconds(index / 100)):HH:mm:ss}")
            : kind < 15 ? $"cancel o{recent}"
            : kind < 25 ? Invariant($"amend o{recent} price={price}")
            : Invariant($"{order} @{price} by={"AB"[index % 2]} id=o{index}{(kind > 95 ? " book=aod" : "")}");
    }
}
