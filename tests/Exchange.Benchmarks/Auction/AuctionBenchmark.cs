using System.Diagnostics;
using Exchange.Actors.Matching;

namespace Exchange.Benchmarks.Auction;

/// <summary>The end of an Auction on Demand, against the same orders without their minimums. docs/performance.md gives the method.</summary>
internal static class AuctionBenchmark
{
    private const int Passes = 51;
    private const int Members = 50;

    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(2);
    private static readonly Price Middle = Price.Parse("100");

    public static Task RunAsync(RecordedFlow _, TextWriter output)
    {
        output.WriteLine($"auction: price, allocation and events of one auction, median of {Passes} alternating passes");
        output.WriteLine($"{"workload",-28}{"orders",8}{"trades",8}{"ms",10}{"no MAQ, ms",12}{"ratio",8}{"slowest, ms",13}  step limit");
        (string Name, AodOrder[] Orders)[] workloads =
        [
            ("a tenth with MAQ", Mixed(AodBook.MaxOrders, percent: 10)),
            ("a tenth are blocks", Mixed(AodBook.MaxOrders, percent: 10, scale: 100)),
            ("nine tenths with MAQ", Mixed(AodBook.MaxOrders, percent: 90)),
            ("all fail in turn, 1 price", Failing(prices: 1)),
            ("all fail in turn, 2,000", Failing(prices: 2_000)),
            ("small book", Mixed(10, percent: 10)),
        ];
        foreach (var (name, orders) in workloads)
        {
            var plain = Array.ConvertAll(orders, order => order with { Minimum = default });
            for (var clock = Stopwatch.StartNew(); clock.Elapsed < WarmUp;)
                RunBoth();
            var passes = Enumerable.Range(0, Passes).Select(pass => RunBoth()).ToList();
            var (ours, baseline) = (Median(passes.Select(pass => pass.Ours.Ms)), Median(passes.Select(pass => pass.Baseline.Ms)));
            string limit = Uncrossing.Of(orders, Middle) is { LeftOutAllMinimums: true } ? "reached" : "no";
            double slowest = passes.Max(pass => pass.Ours.Ms);
            output.WriteLine($"{name,-28}{orders.Length,8:N0}{passes[0].Ours.Trades,8:N0}{ours,10:F3}{baseline,12:F3}{ours / baseline,7:F2}x{slowest,13:F3}  {limit}");

            ((double Ms, int Trades) Ours, (double Ms, int Trades) Baseline) RunBoth() => (Run(orders), Run(plain));
        }
        return Task.CompletedTask;
    }

    private static (double Ms, int Trades) Run(AodOrder[] orders)
    {
        var (ids, told, end) = (new IdLease(), new List<object>(), new Timestamp(1));
        ids.Add(new IdBlock(1, (uint)orders.Length));
        var rules = new BookRules(TickTables.All[0], Percent.Whole(50), Percent.Whole(50), FxRate.Euro);
        var book = new AodBook(new EntryChecks(rules, Middle) { Hours = new TradingHours(default, Timestamp.Never) }, ids, () => AodBook.LongestAuction, told.Add);
        book.SetQuotes(new Quote(Price.Parse("50"), Price.Parse("150")), default, now: default);
        foreach (var order in orders)
            book.Apply(new AodOrderAdded(default, order));
        book.Apply(new AuctionStarted(default, end));

        long start = Stopwatch.GetTimestamp();
        book.Advance(end);
        return (Stopwatch.GetElapsedTime(start).TotalMilliseconds, told.OfType<Traded>().Count());
    }

    // Both sides spread evenly over the same 1,000 prices, so about half of the orders trade.
    private static AodOrder[] Mixed(int count, int percent, int scale = 1)
    {
        var random = new Random(1);
        return [.. Enumerable.Range(0, count).Select(id =>
        {
            bool hasMinimum = id % 100 < percent;
            int size = random.Next(1, 5_000) * (hasMinimum ? scale : 1), minimum = hasMinimum ? random.Next(size / 2, size) + 1 : 0;
            return Order(id, id % 2 == 0 ? Side.Buy : Side.Sell, random.Next(Members), random.Next(-500, 500), size, minimum);
        })];
    }

    // All-or-nothing orders for two shares, behind one for three: the sides never balance, so each is left out in turn. Only the first two trade.
    private static AodOrder[] Failing(int prices) =>
    [
        Order(0, Side.Buy, 0, 3_001, size: 2, minimum: 0), Order(1, Side.Sell, 1, -2, size: 2, minimum: 0), Order(2, Side.Sell, 1, -1, size: 3, minimum: 3),
        .. Enumerable.Range(3, AodBook.MaxOrders - 3)
            .Select(id => id % 2 == 0 ? Order(id, Side.Buy, 0, 3_000, 2, 2) : Order(id, Side.Sell, 1, id / 2 % prices, 2, 2)),
    ];

    private static AodOrder Order(int id, Side side, int member, int cents, int size, int minimum) =>
        new(new OrderId(id), new MemberId((ushort)member), side, new Price(Middle.Raw + cents * 1_000), Quantity.FromRaw(size), Quantity.FromRaw(minimum));

    private static double Median(IEnumerable<double> times) => times.Order().ElementAt(Passes / 2);
}
