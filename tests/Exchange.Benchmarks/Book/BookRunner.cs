using System.Diagnostics;
using Exchange.Actors.Matching;
using Exchange.Node.Replay;

namespace Exchange.Benchmarks.Book;

/// <summary>Runs a workload through the shipped book, with every check on. As in the exchange, one book serves day after day.</summary>
internal sealed class BookRunner
{
    private static readonly BookRules Rules = new(TickTables.Find("LEGACY_IRELAND")!, Instrument.DefaultCollar, Instrument.DefaultPassiveCollar, FxRate.Euro);
    private static readonly MemberStamp Stamp = new(new MemberId(1), MemberRules.None, Member.DefaultConsiderationLimit);

    private readonly Workload _workload;
    private readonly Tally _tally = new();
    private readonly ContinuousBook _book;

    public BookRunner(Workload workload) => (_workload, _book) = (workload, NewBook(_tally));

    public static Price Reference { get; } = Price.Parse("570");

    public static ContinuousBook NewBook(IBookListener listener)
    {
        var ids = new IdLease();
        ids.Add(new IdBlock(1, uint.MaxValue));
        return new ContinuousBook(new EntryChecks(Rules, Reference) { Hours = new TradingHours(default, Timestamp.Never) }, ids, listener);
    }

    public static void Send(ContinuousBook book, in BookCommand command)
    {
        var (id, now) = (new OrderId(command.Id), new Timestamp(command.Row));
        if (command.Action == FlowAction.Cancel)
        {
            book.Cancel(new CancelOrder(id, new RequestId(command.Row)), now);
        }
        else if (command.Action == FlowAction.Reduce)
        {
            book.Amend(new AmendOrder(id, new RequestId(command.Row), Stamp, command.Size), now);
        }
        else
        {
            var duration = command.Action == FlowAction.New ? TimeInForce.Day : TimeInForce.Ioc;
            book.Enter(new NewOrder(id, Stamp, new OrderTerms(command.Side, command.Size, command.Price, TimeInForce: duration, Display: command.Peak.IsZero ? null : command.Peak)), now);
        }
    }

    public Pass Run()
    {
        _book.CancelAll((_, _) => true, CancelReason.Member, default);
        _tally.Fills.Clear();
        foreach (var order in _workload.Resting)
            Send(_book, order);

        long bytes = GC.GetAllocatedBytesForCurrentThread();
        long start = Stopwatch.GetTimestamp();
        SendAll(_book, _workload.Commands);
        var elapsed = Stopwatch.GetElapsedTime(start);
        bytes = GC.GetAllocatedBytesForCurrentThread() - bytes;

        Repo.Require(_tally.Rejections == 0, $"The book rejected {_tally.Rejections} orders: the flow does not fit a reference price of {Reference}");
        return new Pass(elapsed, [.. _tally.Fills], bytes);
    }

    private static void SendAll(ContinuousBook book, ReadOnlySpan<BookCommand> commands)
    {
        foreach (ref readonly var command in commands)
            Send(book, command);
    }
}
