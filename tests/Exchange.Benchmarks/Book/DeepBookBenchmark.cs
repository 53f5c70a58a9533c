namespace Exchange.Benchmarks.Book;

/// <summary>The same mix of commands on a book of 100,000 orders and on one of a million.</summary>
internal static class DeepBookBenchmark
{
    private const int WarmUps = 4, Passes = 11;
    private const int Commands = 1_000_000;

    public static Task RunAsync(RecordedFlow _, TextWriter output)
    {
        Depth[] depths = [new(100_000), new(1_000_000)];
        var passes = Enumerable.Range(0, WarmUps + Passes).Select(_ => Array.ConvertAll(depths, depth => depth.Nanoseconds())).ToList()[WarmUps..];
        double[] medians = [.. depths.Select((_, index) => passes.Select(pass => pass[index]).Median())];
        output.WriteLine($"deep: {Commands:N0} commands on 10,000 levels, median of {Passes} alternating passes");
        output.WriteLine($"{"resting orders",14}{"ns/command",12}{"ratio",8}{"bytes/order",13}");
        foreach (var (depth, median) in depths.Zip(medians))
            output.WriteLine($"{depth.Orders,14:N0}{median,12:F1}{median / medians[0],7:F2}x{depth.BytesAnOrder,13}");
        return Task.CompletedTask;
    }

    private sealed class Depth
    {
        private readonly BookRunner _runner = new();
        private readonly DeepFlow _flow;

        public Depth(int orders)
        {
            (Orders, _flow) = (orders, new DeepFlow(orders, Commands));
            long before = GC.GetTotalMemory(forceFullCollection: true);
            _runner.Run(_flow.Resting);
            BytesAnOrder = (GC.GetTotalMemory(forceFullCollection: true) - before) / orders;
        }

        public int Orders { get; }

        public long BytesAnOrder { get; }

        public double Nanoseconds()
        {
            var pass = _runner.Run(_flow.Commands, _flow.Resting);
            Repo.Require(pass.Fills.SequenceEqual(_flow.Fills), "The book's fills are not those of the model");
            return pass.Elapsed.TotalNanoseconds / Commands;
        }
    }
}
