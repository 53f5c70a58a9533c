using System.Runtime.CompilerServices;

namespace Exchange.Actors.Matching;

/// <summary>The continuous order book: takes members' requests and tells its listener what came of them.</summary>
internal sealed partial class ContinuousBook(EntryChecks checks, IdLease ids, IBookListener listener) : IBook
{
    private readonly RestingOrders _orders = new();

    public EntryChecks Checks { get; set; } = checks;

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
        var outcome = Outcome.Match;
        var reason = Checks.IsMisnamed(request) ? RejectReason.Relisted : Checks.Admission(stamp, now);
        if (reason == RejectReason.None)
            reason = CheckFields(request.Terms, now);

        ref var order = ref _orders.Incoming();
        Describe(ref order, request);
        if (reason == RejectReason.None)
            reason = CheckOrder(order, stamp, isReduction: false);
        if (reason == RejectReason.None)
            reason = Foresee(order, out outcome);
        if (reason != RejectReason.None)
        {
            listener.On(new Rejected(now, order.Id, reason));
            return;
        }
        listener.On(new Accepted(now, order.Id));
        Execute(ref order, outcome, now);
    }

    public void Amend(in AmendOrder request, Timestamp now)
    {
        int slot = _orders.Find(request.Id);
        var reason = slot == 0 ? RejectReason.UnknownOrder : Checks.Admission(request.Stamp, now);
        if (reason == RejectReason.None)
            reason = CheckFields(request, _orders[slot].Order);
        if (reason == RejectReason.None)
            reason = Amend(slot, request, now);
        if (reason != RejectReason.None)
            listener.On(new Refused(now, request.Id, request.Request, reason));
    }

    /// <summary>Allowed at any time, and to a blocked member too.</summary>
    public void Cancel(in CancelOrder request, Timestamp now)
    {
        int slot = _orders.Find(request.Id);
        if (slot == 0)
            listener.On(new Refused(now, request.Id, request.Request, RejectReason.UnknownOrder));
        else
            Cancel(slot, CancelReason.Member, now, request.Request);
    }

    /// <summary>Cancels the chosen orders and says how many there were.</summary>
    public int CancelAll(Func<OrderId, Side, bool> chosen, CancelReason reason, Timestamp now)
    {
        int before = Count;
        foreach (int slot in _orders.Slots())
        {
            if (chosen(_orders[slot].Order.Id, _orders[slot].Order.Side))
                Cancel(slot, reason, now);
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
                Cancel(_orders.SoonestGtd, CancelReason.Expired, due);
                continue;
            }
            foreach (int slot in _orders.Slots())
            {
                if (_orders[slot].Order.TimeInForce == TimeInForce.Day || _orders[slot].Order.ExpireAt <= due)
                    Cancel(slot, CancelReason.Expired, due);
            }
        }
    }

    /// <summary>Gives each GTD order that ends with a day's close the time that <paramref name="moved"/> makes of its present one.</summary>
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
            order.PublicId = new PublicId(ids.Take());
            listener.On(new Renumbered(now, order.Id, order.PublicId));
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
                Cancel(slot, CancelReason.Tick, now);
                continue;
            }
            _orders.Reprice(slot, price);
            listener.On(new Restated(now, order.Id, price));
        }
    }

    private static void Describe(ref RestingOrder order, in NewOrder request)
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
            Cancel(slot, CancelReason.Member, now, request.Request);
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
        var outcome = Outcome.Match;
        var reason = CheckOrder(order, request.Stamp, isReduction);
        if (reason == RejectReason.None && !isReduction)
            reason = Foresee(order, out outcome);
        if (reason != RejectReason.None)
            return reason;

        var amended = new Amended(now, order.Id, request.Request, order.Price, order.Quantity, order.Leaves, order.Display, order.Marks, isReduction);
        _orders.Amend(slot, amended);
        listener.On(amended);
        if (!isReduction)
            Execute(ref order, outcome, now);
        return RejectReason.None;
    }

    private void Cancel(int slot, CancelReason reason, Timestamp now, RequestId request = default)
    {
        ref var order = ref _orders[slot].Order;
        var cancelled = new Cancelled(now, order.Id, order.Leaves, reason, request);
        _orders.Remove(slot);
        listener.On(cancelled);
    }
}
