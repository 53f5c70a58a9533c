namespace Exchange.Benchmarks.Orders;

/// <summary>Three nodes on PostgreSQL against one on SQLite, each node a process of its own.</summary>
internal static class ClusterBenchmark
{
    private const int WarmUps = 6, Passes = 5;
    private const int Instruments = 10, CommandsInEach = 20_000;

    public static async Task RunAsync(RecordedFlow flow, TextWriter output)
    {
        using var venue = new BenchVenue(Instruments);
        await using var server = await PostgresServer.StartAsync();
        await using NodeProcess alone = venue.NewProcess(), gateway = venue.NewProcess("gateway"), first = venue.NewProcess("first", false), second = venue.NewProcess("second", false);
        await alone.StartAsync();
        foreach (var node in new[] { first, second, gateway })
        {
            node.Arguments.AddRange(["--roles", node == gateway ? "gateway" : "books", "--seed", $"127.0.0.1:{first.ClusterPort}"]);
            node.Environment["EXCHANGE_DB"] = server.Connection;
            await node.StartAsync();
        }

        using AtpLine toOne = new(1), toThree = new(1);
        var passes = Enumerable.Range(0, WarmUps + Passes).Select(_ => (One: Rate(toOne, alone), Three: Rate(toThree, gateway))).ToList()[WarmUps..];
        var (one, three) = (passes.Select(pass => pass.One).Median(), passes.Select(pass => pass.Three).Median());
        output.WriteLine($"cluster: ATP over {Instruments} instruments, median of {Passes} alternating passes");
        output.WriteLine($"{"",-44}{"commands/s",12}{"ratio",8}");
        output.WriteLine($"{"one node on SQLite",-44}{one,12:N0}");
        output.WriteLine($"{"a gateway and two books nodes on PostgreSQL",-44}{three,12:N0}{three / one,7:F2}x");

        double Rate(AtpLine line, NodeProcess node) => ThroughputBenchmark.AtpRate(line, node.AtpPort, flow, Instruments, CommandsInEach);
    }
}
