using Exchange.Node.Replay;

namespace Exchange.Benchmarks.Book;

/// <param name="Resting">Orders that are put in the book before the clock starts.</param>
internal sealed record Workload(string Name, LobsterDay Day, FlowCommand[] Resting)
{
    private const int Levels = 1_000;
    private const int OrdersPerLevel = 5;
    private const long Cent = Price.Scale / 100;

    public static Workload AsRecorded(LobsterDay day) => new("as recorded", day, []);

    /// <summary>The same day on top of orders that lie just beyond all its prices, and so never trade.</summary>
    public static Workload Deep(LobsterDay day)
    {
        var (low, high) = (day.Commands.Min(command => command.Price), day.Commands.Max(command => command.Price));
        long id = day.Commands.Max(command => command.Id);
        var resting = new List<FlowCommand>();
        for (int i = 0; i < Levels * OrdersPerLevel; i++)
        {
            long away = (1 + i % Levels) * Cent;
            resting.Add(new FlowCommand(0, FlowAction.New, ++id, Side.Buy, new Price(low.Raw - away), new Quantity(100)));
            resting.Add(new FlowCommand(0, FlowAction.New, ++id, Side.Sell, new Price(high.Raw + away), new Quantity(100)));
        }
        return new Workload($"{resting.Count:N0} more resting", day, [.. resting]);
    }
}

/// <summary>One timed run through a workload, on a new book.</summary>
internal sealed record Pass(TimeSpan Elapsed, IReadOnlyCollection<FlowFill> Fills, long BytesAllocated = 0);
