using Exchange.Node.Replay;

namespace Exchange.Benchmarks.Book;

/// <param name="Size">For a reduction, the order's new total.</param>
/// <param name="Peak">Zero unless it is an iceberg.</param>
internal readonly record struct BookCommand(long Id, Price Price, int Row, Quantity Size, Quantity Peak, FlowAction Action, Side Side);

/// <param name="Resting">Orders that are put in the book before the clock starts.</param>
internal sealed record Workload(BookCommand[] Resting, BookCommand[] Commands)
{
    public static Workload AsRecorded(LobsterDay day) => new([], [.. day.Commands.Select(command =>
    {
        var size = command.Action == FlowAction.Reduce ? day.TotalAfter(command) : command.Size;
        return new BookCommand(command.Id, command.Price, command.Row, size, default, size.IsZero ? FlowAction.Cancel : command.Action, command.Side);
    })]);
}

/// <summary>One timed run through a workload.</summary>
internal sealed record Pass(TimeSpan Elapsed, IReadOnlyCollection<FlowFill> Fills, long BytesAllocated = 0);
