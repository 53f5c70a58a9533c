using System.Diagnostics;
using Exchange.Actors.Durability;
using Exchange.Actors.Journal;
using Exchange.Actors.Time;
using Exchange.Contracts.Atp;
using Exchange.Node.Server.Hosting;

namespace Exchange.Benchmarks.Scale;

/// <summary>A day on a list the size of Aquis's, with orders in all three books of every instrument.</summary>
internal static class SizeBenchmark
{
    private const int Instruments = 7_000;

    private static readonly TimeSpan Idle = TimeSpan.FromSeconds(12);

    public static async Task RunAsync(RecordedFlow _, TextWriter output)
    {
        output.WriteLine($"size: {Instruments:N0} instruments with three books each, one run");
        using var venue = new BenchVenue(Instruments);
        await using var process = venue.NewProcess();
        var clock = Stopwatch.StartNew();
        await process.StartAsync();
        output.WriteLine($"{"ready, on an empty journal",-60}{clock.Elapsed.TotalSeconds,8:F1} s");
        await process.KillAsync();
        Directory.Delete(venue.Data, recursive: true);

        using var line = new AtpLine(1);
        using (var time = new JumpingClock(new TimeOnly(7, 20)))
        {
            await using var node = await venue.StartAsync(time.Clock);
            await Own.Thread(() => RunDay(node, time, line, output));
        }
        output.WriteLine($"{"peak memory of node and client",-60}{Process.GetCurrentProcess().PeakWorkingSet64 >> 20,8} MB");

        clock.Restart();
        await process.StartAsync();
        output.WriteLine($"{"ready, on that day's journal",-60}{clock.Elapsed.TotalSeconds,8:F1} s");
        await process.KillAsync();

        clock.Restart();
        await using var again = await venue.StartAsync(new ManualClock(VenueTime.At(BenchVenue.Day, new TimeOnly(17, 40))));
        await Own.Thread(() => AwaitBooks(again, 4 * Instruments));
        output.WriteLine($"{"every book and liquidity supervisor has recovered",-60}{clock.Elapsed.TotalSeconds,8:F1} s");
    }

    private static void RunDay(TradingNode node, JumpingClock time, AtpLine line, TextWriter output)
    {
        uint next = line.LogIn(node.Atp.Port);
        Time("before the open: the continuous books are started", new TimeOnly(8, 0), () => AwaitBooks(node, 2 * Instruments));
        Time("the open: an order in every continuous book", new TimeOnly(9, 0), () => Enter((Side.Buy, AtpOrderType.Limit)));
        Time("a first order in every AoD book", new TimeOnly(10, 0), () => Enter((Side.Buy, AtpOrderType.AuctionLimit)));
        Time("a first two in every MaC book", new TimeOnly(11, 0), () => Enter((Side.Buy, AtpOrderType.MarketAtClose), (Side.Sell, AtpOrderType.MarketAtClose)));

        long rows = Settle(node);
        Thread.Sleep(Idle);
        output.WriteLine($"{$"rows written in {Idle.TotalSeconds} idle seconds",-60}{Rows(node) - rows,8}");

        Time("the close: every continuous and AoD order has expired", new TimeOnly(17, 30), () => Await(AtpMessageType.OrderCancelResponse, 2 * Instruments));
        Time("the MaC lock, in every book at the same moment", new TimeOnly(17, 33, 1), () => Await(AtpMessageType.Trade, 2 * Instruments));

        void Time(string name, TimeOnly at, Action wait)
        {
            var clock = Stopwatch.StartNew();
            time.JumpTo(at);
            wait();
            output.WriteLine($"{name,-60}{clock.Elapsed.TotalSeconds,8:F1} s");
            Settle(node);
        }

        void Enter(params (Side Side, AtpOrderType Type)[] orders)
        {
            var script = new Script(next);
            for (ushort id = 1; id <= Instruments; id++)
            {
                foreach (var (side, type) in orders)
                    next = 1 + script.Add(new AtpOrderAdd(new InstrumentId(id), side, new Quantity(100), type == AtpOrderType.MarketAtClose ? default : Price.Parse("570"), type));
            }
            new ScriptRun(line, script).Flood();
        }

        void Await(AtpMessageType type, int count)
        {
            for (; count > 0; count--)
                Repo.Require(AtpFrame.TypeOf(line.Read()) == type, $"A message came that is no {type}");
        }
    }

    private static void AwaitBooks(TradingNode node, int count)
    {
        while (node.Host.LocalActors.All.Count(each => each.Key.IsOfInstrument && node.Host.LocalActors.AtWork(each.Key) is not null) < count)
            Thread.Sleep(200);
    }

    /// <summary>Waits for a second without a write, and gives the number of rows.</summary>
    private static long Settle(TradingNode node)
    {
        for (long before = -1; ; Thread.Sleep(1_000))
        {
            long rows = Rows(node);
            if (rows == before)
                return rows;
            before = rows;
        }
    }

    private static long Rows(TradingNode node)
    {
        using var connection = node.Host.Database.Connect();
        using var command = connection.Command("SELECT max(ordering) FROM journal");
        return (long)command.ExecuteScalar()!;
    }
}
