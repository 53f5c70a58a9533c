using System.Diagnostics;
using Exchange.Actors.Matching;
using Exchange.Node.TestVenue.Replay;

namespace Exchange.Benchmarks.Book;

/// <summary>One timed run through a day's commands.</summary>
internal sealed record Pass(TimeSpan Elapsed, IReadOnlyCollection<FlowFill> Fills, long BytesAllocated = 0);

/// <summary>Runs requests through the shipped book, with every check on. As in the exchange, one book serves day after day.</summary>
internal sealed class BookRunner
{
    private static readonly BookRules Rules = new(TickTables.Find("LEGACY_IRELAND")!, Instrument.DefaultCollar, Instrument.DefaultPassiveCollar, FxRate.Euro);

    private readonly Tally _tally = new();
    private readonly ContinuousBook _book;

    public BookRunner()
    {
        var ids = new IdLease();
        ids.Add(new IdBlock(1, uint.MaxValue));
        _book = new ContinuousBook(new EntryChecks(Rules, Reference) { Hours = new TradingHours(default, Timestamp.Never) }, ids, _tally);
    }

    public static Price Reference { get; } = Price.Parse("570");

    /// <param name="resting">Orders that are put in the book before the clock starts.</param>
    public Pass Run(Requests requests, Requests? resting = null)
    {
        _book.CancelAll((_, _) => true, CancelReason.Member, default);
        _tally.Fills.Clear();
        resting?.SendTo(_book);

        long bytes = GC.GetAllocatedBytesForCurrentThread();
        long start = Stopwatch.GetTimestamp();
        requests.SendTo(_book);
        var elapsed = Stopwatch.GetElapsedTime(start);
        bytes = GC.GetAllocatedBytesForCurrentThread() - bytes;

        Repo.Require(_tally.Surprises == 0, $"The book rejected or changed {_tally.Surprises} orders: the flow does not fit a reference price of {Reference}");
        return new Pass(elapsed, [.. _tally.Fills], bytes);
    }
}
