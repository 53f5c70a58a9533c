using System.Diagnostics;

namespace Exchange.Benchmarks.Book;

/// <summary>The continuous book alone, against QuickFIX's ordermatch example. docs/performance.md gives the method.</summary>
internal static class BookBenchmark
{
    private const int Passes = 51;

    /// <summary>Long enough for the JIT to finish optimising.</summary>
    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(3);

    public static async Task RunAsync(RecordedFlow flow, TextWriter output)
    {
        using var build = await OrdermatchBuild.CompileAsync();
        int commands = flow.Day.Commands.Count;
        output.WriteLine($"book: {commands:N0} commands, median of {Passes} alternating passes");
        output.WriteLine($"{"workload",-22}{"engine",-16}{"ns/command",12}{"commands/s",14}{"bytes/command",15}{"ratio",8}");
        foreach (var workload in new[] { Workload.AsRecorded(flow.Day), Workload.Deep(flow.Day) })
        {
            var book = new BookRunner(workload);
            using var baseline = new OrdermatchRunner(build, workload);
            for (var clock = Stopwatch.StartNew(); clock.Elapsed < WarmUp;)
                RunBoth();
            var passes = Enumerable.Range(0, Passes).Select(_ => RunBoth()).ToList();

            var (ours, theirs) = (Median(passes.Select(pass => pass.Ours)), Median(passes.Select(pass => pass.Theirs)));
            output.WriteLine(Row("ordermatch", theirs));
            output.WriteLine($"{Row("ContinuousBook", ours)}{(double)ours.BytesAllocated / commands,15:F2}{theirs.Elapsed / ours.Elapsed,7:F2}x");

            string Row(string engine, Pass pass) =>
                $"{workload.Name,-22}{engine,-16}{pass.Elapsed.TotalNanoseconds / commands,12:F1}{commands / pass.Elapsed.TotalSeconds,14:N0}";

            (Pass Ours, Pass Theirs) RunBoth()
            {
                var both = (Ours: book.Run(), Theirs: baseline.Run());
                flow.Verify("ContinuousBook", both.Ours.Fills);
                flow.Verify("ordermatch", both.Theirs.Fills);
                return both;
            }
        }
        output.WriteLine($"Every pass of both gave fills_sha256 {flow.FillsSha256}.");
    }

    private static Pass Median(IEnumerable<Pass> passes) => passes.OrderBy(pass => pass.Elapsed).ElementAt(Passes / 2);
}
