using Exchange.Actors.Durability;
using Exchange.Actors.Journal;

namespace Exchange.Actors.Sessions;

/// <summary>
/// What a session has done on this node, for alerts and metrics. It outlives the actor, so that no count goes back at a restart or a move.
/// Only that actor writes it, in plain fields, and any thread may read.
/// </summary>
internal sealed class SessionMeter
{
    private Workload? _workload;
    private OrderId _timed;
    private long _timedSince;
    private long _ordersSinceTimed;

    public bool IsConnected { get; private set; }

    public int OpenOrders { get; private set; }

    public int Unanswered { get; private set; }

    public long Requests { get; set; }

    /// <summary>By <see cref="RejectReason"/>. The first are those that the session declined itself.</summary>
    public long[] Rejects { get; } = new long[(int)Enum.GetValues<RejectReason>().Max() + 1];

    /// <summary>Those that it bought in, so that each trade is counted by one session.</summary>
    public long Trades { get; set; }

    /// <summary>How often the rate limit has kept a message waiting.</summary>
    public long Stalls { get; set; }

    public long SelfTradesPrevented { get; set; }

    public long LateCrosses { get; set; }

    public InstrumentId LastOutsideCollar { get; set; }

    public TradeId LastLateCross { get; set; }

    /// <summary>Its incoming orders' trades on the continuous book, by the session of the resting order.</summary>
    public PagedTable<long> TradesAgainst { get; } = new();

    public DayCounts Today { get; private set; } = new(default);

    /// <summary>The actor has started, or started again.</summary>
    public SessionMeter Attach(Workload workload)
    {
        (_workload, _ordersSinceTimed, IsConnected) = (workload, 0, false);
        return this;
    }

    /// <summary>A recovery goes through earlier days again, which changes nothing.</summary>
    public void BeginDay(DateOnly day) => Today = day > Today.Day ? new DayCounts(day) : Today;

    public void Show(bool isConnected, int openOrders, int unanswered) => (IsConnected, OpenOrders, Unanswered) = (isConnected, openOrders, unanswered);

    /// <summary>One order at a time is timed, and stands for those that come while it waits. So a stall weighs as much as it held up.</summary>
    public void Entered(OrderId id)
    {
        Requests++;
        Today.Entered(id);
        if (_ordersSinceTimed++ == 0)
            (_timed, _timedSince) = (id, Workload.StartTiming());
    }

    public void Answered(SessionOrder order)
    {
        Today.Count(order.Ticket.Book, order.Ticket.Terms.Quantity);
        if (order.Id != _timed)
            return;
        _workload?.Answered(_timedSince, _ordersSinceTimed);
        _ordersSinceTimed = 0;
    }

    /// <summary>The half of an amendment that counts as a cancel.</summary>
    public void Amending(SessionOrder order) => Today.Count(order.Ticket.Book, order.Ticket.Terms.Quantity - order.Filled);

    /// <param name="named">The order that an amendment or cancel named.</param>
    public void Declined(RequestDeclined request, SessionOrder? named)
    {
        Requests++;
        Rejects[(int)RejectReason.None]++;
        if (request.Attempt is not { } attempt || (named?.Ticket.Book ?? attempt.Book) is not { } book)
            return;
        if (request.Id is null)
            Today.Refused(book, named?.Leaves ?? default, attempt.IsCancel);
        else
            Today.Count(book, attempt.Quantity.GetValueOrDefault());
    }
}
