using System.Net;
using Exchange.Actors.Hosting;
using Exchange.Actors.Time;
using Exchange.Node;
using Exchange.Node.Client;
using Exchange.Node.Files;
using Exchange.Node.Hosting;
using Exchange.Node.Replay;

namespace Exchange.Benchmarks.Fix;

/// <summary>The durable FIX rate of a node, against a QuickFIX/n acceptor that only echoes. docs/performance.md gives the method.</summary>
internal static class FixBenchmark
{
    private const int Passes = 5;
    private const string Symbol = "FLOWp";

    public static async Task RunAsync(RecordedFlow flow, TextWriter output)
    {
        int commands = flow.Day.Commands.Count;
        output.WriteLine($"fix: {commands:N0} commands on one session, median of {Passes} alternating passes");

        // The first pass of each warms up the JIT.
        var (ours, theirs) = (new List<TimeSpan>(), new List<TimeSpan>());
        for (int pass = 0; pass <= Passes; pass++)
        {
            theirs.Add(await ThroughEchoAsync(flow.Day));
            ours.Add(await ThroughNodeAsync(flow));
        }
        double[] node = Rates(ours), echo = Rates(theirs);

        output.WriteLine($"{"acceptor",-24}{"commands/s",12}{"slowest",12}{"fastest",12}{"ratio",8}");
        output.WriteLine(Row("QuickFIX/n echo", echo));
        output.WriteLine($"{Row("node, synced to disk", node)}{node[Passes / 2] / echo[Passes / 2],7:F2}x");
        output.WriteLine($"Every pass of the node gave fills_sha256 {flow.FillsSha256}.");

        double[] Rates(List<TimeSpan> times) => [.. times.Skip(1).Select(time => commands / time.TotalSeconds).Order()];

        static string Row(string acceptor, double[] rates) => $"{acceptor,-24}{rates[Passes / 2],12:N0}{rates[0],12:N0}{rates[^1],12:N0}";
    }

    private static async Task<TimeSpan> ThroughNodeAsync(RecordedFlow flow)
    {
        // Not in the temporary folder, which is often in memory, where a sync costs nothing.
        var data = Directory.CreateDirectory(Path.Combine(AppContext.BaseDirectory, $"data-{Guid.NewGuid():N}"));
        try
        {
            var anyPort = new IPEndPoint(IPAddress.Loopback, 0);
            var options = new NodeOptions(data.FullName, anyPort, anyPort, new HostOptions(StartAt: VenueTime.At(new DateOnly(2026, 3, 2), MarketCalendar.StandardHours.Open)));
            await using var node = await TradingNode.StartAsync(VenueFolder.Load(Path.Combine(AppContext.BaseDirectory, "venue")), options);
            var result = await ReplayAsync(flow.Day, new FixLogin("127.0.0.1", node.Fix.Port, node.Host.Identity.CompId, "A-FIX", "test-a"));
            flow.Verify("The node", result.Fills);
            return result.Elapsed;
        }
        finally
        {
            data.Delete(recursive: true);
        }
    }

    private static async Task<TimeSpan> ThroughEchoAsync(LobsterDay day)
    {
        using var echo = new EchoAcceptor();
        var result = await ReplayAsync(day, echo.Login);
        return result.Rejects.Count == 0 ? result.Elapsed : throw CommandException.Failed($"The echo rejected commands: {string.Join("; ", result.Rejects.Keys)}");
    }

    private static Task<ReplayResult> ReplayAsync(LobsterDay day, FixLogin login)
    {
        // Neither side pays for the other's garbage.
        GC.Collect();
        return new FixReplay(day, Symbol).RunAsync(login, CancellationToken.None);
    }
}
