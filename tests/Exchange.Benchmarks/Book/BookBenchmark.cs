using System.Diagnostics;

namespace Exchange.Benchmarks.Book;

/// <summary>The continuous book alone, against QuickFIX's ordermatch example.</summary>
internal static class BookBenchmark
{
    private const int Passes = 101;

    /// <summary>Long enough for the JIT to finish optimising.</summary>
    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(3);

    public static async Task RunAsync(RecordedFlow flow, TextWriter output)
    {
        using var build = await OrdermatchBuild.CompileAsync();
        using var baseline = new OrdermatchRunner(build, flow.Day);
        var (book, requests) = (new BookRunner(), Requests.Of(flow.Day));
        for (var clock = Stopwatch.StartNew(); clock.Elapsed < WarmUp;)
            RunBoth();
        var passes = Enumerable.Range(0, Passes).Select(_ => RunBoth()).ToList();

        int commands = flow.Day.Commands.Count;
        var (ours, theirs) = (passes.Select(pass => pass.Ours.Nanoseconds).Median() / commands, passes.Select(pass => pass.Theirs).Median() / commands);
        output.WriteLine($"book: {commands:N0} commands, median of {Passes} alternating passes");
        output.WriteLine($"{"",-16}{"ns/command",12}{"commands/s",14}{"ratio",8}{"bytes allocated",17}");
        output.WriteLine($"{"ordermatch",-16}{theirs,12:F1}{1e9 / theirs,14:N0}");
        output.WriteLine($"{"ContinuousBook",-16}{ours,12:F1}{1e9 / ours,14:N0}{theirs / ours,7:F2}x{passes.Max(pass => pass.Ours.Bytes),17}");

        ((double Nanoseconds, long Bytes) Ours, double Theirs) RunBoth()
        {
            var (our, their) = (book.Run(requests), baseline.Run());
            flow.Verify("ContinuousBook", our.Fills);
            flow.Verify("ordermatch", their.Fills);
            return ((our.Elapsed.TotalNanoseconds, our.BytesAllocated), their.Elapsed.TotalNanoseconds);
        }
    }
}
