using System.Runtime.CompilerServices;

namespace Exchange.Actors.Matching;

/// <summary>The continuous order book: takes members' requests and tells its listener what came of them.</summary>
internal sealed class ContinuousBook : IBook
{
    private readonly RestingOrders _orders = new();
    private readonly IdLease _ids;
    private readonly IBookListener _listener;

    // Structs, so that an order's path through them follows no further pointer.
    private readonly Matcher _matcher;
    private ContinuousChecks _checks;

    public ContinuousBook(EntryChecks checks, IdLease ids, IBookListener listener) =>
        (Checks, _ids, _listener, _matcher) = (checks, ids, listener, new Matcher(_orders, ids, listener));

    public EntryChecks Checks { get => _checks.Entry; set => _checks = new ContinuousChecks(value, _orders); }

    public int Count => _orders.Count;

    /// <summary>The most ids that one request can use: a lit trade, a hidden trade and a new peak for each resting order, and its own.</summary>
    public long IdsNeeded => 3L * _orders.Count + 1;

    public Timestamp NextDeadline =>
        Timestamp.Min(DayExpiry, _orders.SoonestGtd is not 0 and var slot ? _orders[slot].Order.ExpireAt : Timestamp.Never);

    private Timestamp DayExpiry => _orders.HasDayOrders ? Checks.Hours.Close : Timestamp.Never;

    public Price? Best(Side side) => _orders.Best(side);

    /// <summary>One side's orders, best price first and then in lit queue order.</summary>
    public IEnumerable<RestingOrder> Orders(Side side) => _orders.Slots(side).Select(slot => _orders[slot].Order);

    IEnumerable<RestingOrder> IBook.Resting(Side side) => Orders(side);

    /// <summary>A GTD order must come with its time: the book has no calendar to turn a date into one.</summary>
    [SkipLocalsInit]
    public void Enter(in NewOrder request, Timestamp now)
    {
        var stamp = request.Stamp;
        var outcome = MatchOutcome.Match;
        var reason = Checks.IsMisnamed(request) ? RejectReason.Relisted : Checks.Admission(stamp, now);
        if (reason == RejectReason.None)
            reason = ContinuousChecks.CheckFields(request.Terms, now);

        ref var order = ref _orders.Incoming();
        CopyRequest(ref order, request);
        if (reason == RejectReason.None)
            reason = _checks.Check(order, stamp, isReduction: false, out outcome);
        if (reason != RejectReason.None)
        {
            _listener.On(new Rejected(now, order.Id, reason));
            return;
        }
        _listener.On(new Accepted(now, order.Id));
        _matcher.Execute(ref order, outcome, now);
    }

    public void Amend(in AmendOrder request, Timestamp now)
    {
        int slot = _orders.Find(request.Id);
        var reason = slot == 0 ? RejectReason.UnknownOrder : Checks.Admission(request.Stamp, now);
        if (reason == RejectReason.None)
            reason = ContinuousChecks.CheckFields(request, _orders[slot].Order);
        if (reason == RejectReason.None)
            reason = Amend(slot, request, now);
        if (reason != RejectReason.None)
            _listener.On(new Refused(now, request.Id, request.Request, reason));
    }

    /// <summary>A cancel is allowed at any time, even from a blocked member.</summary>
    public void Cancel(in CancelOrder request, Timestamp now)
    {
        int slot = _orders.Find(request.Id);
        if (slot == 0)
            _listener.On(new Refused(now, request.Id, request.Request, RejectReason.UnknownOrder));
        else
            _matcher.Cancel(slot, CancelReason.Member, now, request.Request);
    }

    public int CancelAll(Func<OrderId, Side, bool> chosen, CancelReason reason, Timestamp now)
    {
        int before = Count;
        foreach (int slot in _orders.Slots())
        {
            if (chosen(_orders[slot].Order.Id, _orders[slot].Order.Side))
                _matcher.Cancel(slot, reason, now);
        }
        return before - Count;
    }

    /// <summary>Expires every order that is due by now, each at its own time.</summary>
    public void Advance(Timestamp now)
    {
        for (var due = NextDeadline; due <= now && due != Timestamp.Never; due = NextDeadline)
        {
            if (due < DayExpiry)
            {
                _matcher.Cancel(_orders.SoonestGtd, CancelReason.Expired, due);
                continue;
            }
            foreach (int slot in _orders.Slots())
            {
                if (_orders[slot].Order.TimeInForce == TimeInForce.Day || _orders[slot].Order.ExpireAt <= due)
                    _matcher.Cancel(slot, CancelReason.Expired, due);
            }
        }
    }

    /// <summary>Moves the expiry of each GTD order that ends at a day's close.</summary>
    public void MoveExpiries(Func<Timestamp, Timestamp> moved)
    {
        foreach (int slot in _orders.Slots())
        {
            var order = _orders[slot].Order;
            if (order.TimeInForce == TimeInForce.Gtd && (order.Rules & MemberRules.HasOwnExpiry) == 0)
                _orders.SetExpiry(slot, moved(order.ExpireAt));
        }
    }

    /// <summary>Gives every order a public id from the lease, since yesterday's may be handed out again.</summary>
    public void Renumber(Timestamp now)
    {
        foreach (int slot in _orders.Slots())
        {
            ref var order = ref _orders[slot].Order;
            order.PublicId = new PublicId(_ids.Take());
            _listener.On(new Renumbered(now, order.Id, order.PublicId));
        }
    }

    /// <summary>Moves each order that is off the current tick table to the less aggressive valid price, or cancels it if there is none or its member prefers.</summary>
    public void RoundToTicks(Timestamp now)
    {
        var ticks = Checks.Rules.Ticks;
        foreach (int slot in _orders.Slots().OrderBy(slot => _orders[slot].LitRank).ToArray())
        {
            var order = _orders[slot].Order;
            if (ticks.Allows(order.Price))
                continue;
            if ((order.Rules & MemberRules.CancelOffTick) != 0
                || (order.Side == Side.Buy ? ticks.RoundDown(order.Price) : ticks.RoundUp(order.Price)) is not { } price)
            {
                _matcher.Cancel(slot, CancelReason.Tick, now);
                continue;
            }
            _orders.Reprice(slot, price);
            _listener.On(new Restated(now, order.Id, price));
        }
    }

    public void Apply(object @event) => new BookRecovery(_orders, _ids).Apply(@event);

    public IEnumerable<object> Snapshot() => new BookRecovery(_orders, _ids).Snapshot();

    private static void CopyRequest(ref RestingOrder order, in NewOrder request)
    {
        (order.Rank, order.Shown, order.PublicId) = (0, default, default);
        (order.Id, order.Member, order.Rules, order.Marks) = (request.Id, request.Stamp.Member, request.Stamp.Rules, request.Marks);
        var terms = request.Terms;
        (order.Side, order.Type, order.TimeInForce, order.ExpireAt) = (terms.Side, terms.Type, terms.TimeInForce, terms.ExpireAt.GetValueOrDefault());
        (order.Price, order.Quantity, order.Leaves, order.Display) = (terms.Price.GetValueOrDefault(), terms.Quantity, terms.Quantity, terms.Display.GetValueOrDefault());
    }

    private RejectReason Amend(int slot, in AmendOrder request, Timestamp now)
    {
        var old = _orders[slot].Order;
        var filled = old.Quantity - old.Leaves;
        var total = request.Quantity ?? old.Quantity;
        if (total <= filled)
        {
            _matcher.Cancel(slot, CancelReason.Member, now, request.Request);
            return RejectReason.None;
        }

        ref var order = ref _orders.Incoming();
        order = old with
        {
            Price = request.Price ?? old.Price,
            Quantity = total,
            Leaves = total - filled,
            Display = Quantity.Min(request.Display ?? old.Display, total),
            Marks = request.Details?.Marks ?? old.Marks,
            Rules = request.Stamp.Rules | (old.Rules & MemberRules.HasOwnExpiry),
        };

        // R 7.7 and §5.2: only a reduction keeps its place in the queue.
        bool isReduction = order.Price == old.Price && order.Quantity <= old.Quantity && order.Display <= old.Display;
        var reason = _checks.Check(order, request.Stamp, isReduction, out var outcome);
        if (reason != RejectReason.None)
            return reason;

        var amended = new Amended(now, order.Id, request.Request, order.Price, order.Quantity, order.Leaves, order.Display, order.Marks, isReduction);
        _orders.Amend(slot, amended);
        _listener.On(amended);
        if (!isReduction)
            _matcher.Execute(ref order, outcome, now);
        return RejectReason.None;
    }
}
