namespace Exchange.Node.TestVenue.Replay;

internal enum FlowAction : byte
{
    /// <summary>A Day limit order.</summary>
    New = 1,

    /// <summary>Takes shares off an order, which keeps its place.</summary>
    Reduce = 2,
    Cancel = 3,

    /// <summary>The order that must have come in to cause a recorded execution.</summary>
    Ioc = 4,
}

/// <summary>One step of a recorded day.</summary>
/// <param name="Row">The message row that it belongs to, from 1.</param>
/// <param name="Size">For a reduction, the shares taken off; for a cancel, zero.</param>
internal readonly record struct FlowCommand(int Row, FlowAction Action, long Id, Side Side, Price Price, Quantity Size);

/// <summary>A trade between two orders, named by their <see cref="FlowCommand.Id"/>.</summary>
internal readonly record struct FlowFill(long Incoming, long Resting, Price Price, Quantity Size);

/// <summary>The best price of one side and all the shares shown there. The default stands for an empty side.</summary>
internal readonly record struct FlowLevel(Price Price, long Shares);

internal readonly record struct FlowTop(FlowLevel Ask, FlowLevel Bid);
