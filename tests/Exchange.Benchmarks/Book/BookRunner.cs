using System.Diagnostics;
using Exchange.Actors.Matching;
using Exchange.Node;
using Exchange.Node.Replay;

namespace Exchange.Benchmarks.Book;

/// <summary>Runs a workload through the shipped book, with every check on and the settings of the test venue's FLOWp.</summary>
internal sealed class BookRunner(Workload workload)
{
    private static readonly BookRules Rules = new(TickTables.Find("LEGACY_IRELAND")!, Instrument.DefaultCollar, Instrument.DefaultPassiveCollar, FxRate.Euro);
    private static readonly Price Reference = Price.Parse("570");
    private static readonly MemberStamp Stamp = new(new MemberId(1), MemberRules.None, Member.DefaultConsiderationLimit);

    // An amendment states the new total, so a reduction's size is turned into that beforehand.
    private readonly FlowCommand[] _commands =
        [.. workload.Day.Commands.Select(command => command.Action == FlowAction.Reduce ? command with { Size = workload.Day.TotalAfter(command) } : command)];

    public Pass Run()
    {
        var ids = new IdLease();
        ids.Add(new IdBlock(1, int.MaxValue));
        var tally = new Tally(workload.Day.Executions.Count);
        var book = new ContinuousBook(new EntryChecks(Rules, Reference) { Hours = new TradingHours(default, Timestamp.Never) }, ids, tally);
        foreach (var order in workload.Resting)
            Send(book, order);

        long bytes = GC.GetAllocatedBytesForCurrentThread();
        long start = Stopwatch.GetTimestamp();
        foreach (ref readonly var command in _commands.AsSpan())
            Send(book, command);
        var elapsed = Stopwatch.GetElapsedTime(start);
        bytes = GC.GetAllocatedBytesForCurrentThread() - bytes;

        if (tally.Rejections > 0)
            throw CommandException.Failed($"The book rejected {tally.Rejections} orders: the day does not fit a reference price of {Reference}.");
        return new Pass(elapsed, tally.Fills, bytes);
    }

    private static void Send(ContinuousBook book, in FlowCommand command)
    {
        var (id, now) = (new OrderId(command.Id), new Timestamp(command.Row));
        if (command.Action is FlowAction.New or FlowAction.Ioc)
        {
            var duration = command.Action == FlowAction.New ? TimeInForce.Day : TimeInForce.Ioc;
            book.Enter(new NewOrder(id, Stamp, new OrderTerms(command.Side, command.Size, command.Price, TimeInForce: duration)), now);
        }
        else if (command.Size.IsZero)
        {
            book.Cancel(new CancelOrder(id, new RequestId(command.Row)), now);
        }
        else
        {
            book.Amend(new AmendOrder(id, new RequestId(command.Row), Stamp, command.Size), now);
        }
    }
}
