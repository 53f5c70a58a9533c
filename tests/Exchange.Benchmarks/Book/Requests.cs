using Exchange.Actors.Matching;
using Exchange.Node.TestVenue.Replay;

namespace Exchange.Benchmarks.Book;

/// <param name="Size">For a reduction, the order's new total.</param>
/// <param name="Peak">Zero unless it is an iceberg.</param>
internal readonly record struct BookCommand(FlowAction Action, long Id, Side Side = default, Price Price = default, Quantity Size = default, Quantity Peak = default);

/// <summary>Commands as the book's own requests, built beforehand as the baseline's are.</summary>
internal sealed class Requests
{
    private static readonly MemberStamp Stamp = new(new MemberId(1), MemberRules.None, Member.DefaultConsiderationLimit);

    private readonly FlowAction[] _actions;
    private readonly NewOrder[] _orders;
    private readonly AmendOrder[] _amendments;
    private readonly CancelOrder[] _cancels;

    public Requests(BookCommand[] commands)
    {
        _actions = [.. commands.Select(command => command.Action == FlowAction.Ioc ? FlowAction.New : command.Action)];
        _orders = [.. commands.Where(command => command.Action is FlowAction.New or FlowAction.Ioc).Select(command => new NewOrder(new(command.Id), Stamp, new OrderTerms(
            command.Side, command.Size, command.Price, OrderType.Limit, command.Action == FlowAction.New ? TimeInForce.Day : TimeInForce.Ioc, command.Peak.IsZero ? null : command.Peak)))];
        _amendments = [.. commands.Where(command => command.Action == FlowAction.Reduce).Select(command => new AmendOrder(new(command.Id), new(1), Stamp, command.Size))];
        _cancels = [.. commands.Where(command => command.Action == FlowAction.Cancel).Select(command => new CancelOrder(new(command.Id), new(1)))];
    }

    public static Requests Of(LobsterDay day) => new([.. day.Commands.Select(command =>
    {
        var size = command.Action == FlowAction.Reduce ? day.TotalAfter(command) : command.Size;
        return new BookCommand(size.IsZero ? FlowAction.Cancel : command.Action, command.Id, command.Side, command.Price, size);
    })]);

    public void SendTo(ContinuousBook book)
    {
        for (int index = 0, orders = 0, amendments = 0, cancels = 0; index < _actions.Length; index++)
        {
            if (_actions[index] == FlowAction.New)
                book.Enter(_orders[orders++], new Timestamp(index));
            else if (_actions[index] == FlowAction.Cancel)
                book.Cancel(_cancels[cancels++], new Timestamp(index));
            else
                book.Amend(_amendments[amendments++], new Timestamp(index));
        }
    }
}
