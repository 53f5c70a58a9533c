namespace Exchange.Benchmarks.Orders;

/// <summary>How long a member waits for an answer over ATP, counted in single journal writes.</summary>
internal static class LatencyBenchmark
{
    private const int WarmUps = 2, Passes = 5;
    private const int RoundTrips = 4_000;
    private const int Rate = 20_000, Instruments = 10, Seconds = 5;

    public static async Task RunAsync(RecordedFlow flow, TextWriter output)
    {
        using var baseline = new JournalWrite();
        using var venue = new BenchVenue(Instruments);
        await using var node = await venue.StartAsync();
        using var line = new AtpLine(1);
        var passes = new List<(double Write, double[] Alone, double[] Paced, TimeSpan Pause)>();
        for (int pass = -WarmUps; pass < Passes; pass++)
        {
            double write = await baseline.MedianMillisecondsAsync();
            var (alone, _) = await RunAsync(1, RoundTrips, run => run.OneAtATime());
            var (paced, pause) = await RunAsync(Instruments, Rate * Seconds / Instruments, run => run.Paced(Rate));
            if (pass >= 0)
                passes.Add((write, alone, paced, pause));
        }

        double unit = passes.Select(pass => pass.Write).Median();
        output.WriteLine($"latency: ATP, socket to socket, median of {Passes} alternating passes");
        output.WriteLine($"{"",-48}{"ms",8}{"best",8}{"worst",8}{"writes",8}");
        Row("a single journal write, p50", passes.Select(pass => pass.Write));
        foreach (double percent in new[] { 50.0, 99 })
            Row($"one order at a time, p{percent}", passes.Select(pass => pass.Alone.Percentile(percent)));
        foreach (double percent in new[] { 50, 99, 99.9 })
            Row($"{Rate:N0} a second over {Instruments} instruments, p{percent}", passes.Select(pass => pass.Paced.Percentile(percent)));
        Row("the longest GC pause at that rate", passes.Select(pass => pass.Pause.TotalMilliseconds));

        void Row(string name, IEnumerable<double> times) => output.WriteLine($"{name,-48}{times.Median(),8:F2}{times.Min(),8:F2}{times.Max(),8:F2}{times.Median() / unit,8:F1}");

        Task<(double[], TimeSpan)> RunAsync(int instruments, int commands, Func<ScriptRun, double[]> send) => Own.Thread(() =>
        {
            var run = new ScriptRun(line, Script.Of(flow, line.LogIn(node.Atp.Port), instruments, commands));
            GC.Collect();
            double[] times = send(run);
            line.LogOut();
            return (times, run.LongestPause);
        });
    }
}
