namespace Exchange.Actors.Matching;

/// <summary>The Market at Close book (§5.9): its orders. It changes only by applying the events that it tells.</summary>
/// <param name="drawLockDelay">How long after the close the book locks.</param>
internal sealed partial class MacBook(EntryChecks checks, IdLease ids, Func<TimeSpan> drawLockDelay, Action<object> tell) : IBook
{
    public const int MaxOrders = 100_000;

    private readonly TimeQueue<MacOrder> _orders = new(MaxOrders, order => order.Member);

    public EntryChecks Checks { get; set; } = checks;

    public int Count => _orders.Count;

    /// <summary>One public id, and fewer trades than there are orders.</summary>
    public long IdsNeeded => Count + 1L;

    /// <summary>One side's orders, earliest first.</summary>
    public IEnumerable<(PublicId Id, Quantity Quantity)> Orders(Side side) =>
        _orders.ToArray().Where(order => order.Side == side).Select(order => (order.PublicId, order.Leaves));

    public IEnumerable<RestingOrder> Resting(Side side) => _orders.ToArray().Where(order => order.Side == side)
        .Select(order => new RestingOrder { Id = order.Id, Member = order.Member, Side = side, Leaves = order.Leaves, Shown = order.Leaves });

    public void Enter(in NewOrder request, Timestamp now)
    {
        // Whether an order after the close is in time depends on the lock, so that must be drawn first.
        if (!IsToday && now >= Checks.Hours.Close && IsInHours(now))
        {
            Schedule(now);
            Advance(now);
        }

        var terms = request.Terms;
        var reason = Checks.IsMisnamed(request) ? RejectReason.Relisted
            : Checks.Admission(request.Stamp, Timing(now), needsReference: true);
        if (reason == RejectReason.None)
            reason = CheckFields(terms);
        if (reason == RejectReason.None)
            reason = CheckSize(terms.Quantity, request.Stamp);
        if (reason == RejectReason.None && !_orders.HasRoomFor(request.Stamp.Member))
            reason = RejectReason.BookFull;
        if (reason != RejectReason.None)
        {
            Emit(new Rejected(now, request.Id, reason));
            return;
        }

        if (!IsToday)
            Schedule(now);
        Emit(new Accepted(now, request.Id));
        Queue(new MacOrder(request.Id, default, request.Stamp.Member, terms.Side, terms.Quantity, terms.Quantity, request.Marks, request.Stamp.Rules), now);
    }

    public void Amend(in AmendOrder request, Timestamp now)
    {
        var reason = _orders.Contains(request.Id) ? Check(request, _orders[request.Id], now) : RejectReason.UnknownOrder;
        if (reason != RejectReason.None)
        {
            Emit(new Refused(now, request.Id, request.Request, reason));
            return;
        }

        var old = _orders[request.Id];
        var total = _phase == Phase.Locked ? old.Quantity : request.Quantity ?? old.Quantity;
        var order = old with { Quantity = total, Leaves = _phase == Phase.Locked ? old.Leaves : total, Marks = request.Details?.Marks ?? old.Marks };
        bool keepsPriority = total <= old.Quantity;
        Emit(new Amended(now, order.Id, request.Request, null, total, order.Leaves, default, order.Marks, keepsPriority));
        if (!keepsPriority)
            Queue(order with { Rules = request.Stamp.Rules }, now);
    }

    public void Cancel(in CancelOrder request, Timestamp now) => Emit(
        !_orders.Contains(request.Id) ? new Refused(now, request.Id, request.Request, RejectReason.UnknownOrder)
        : _phase == Phase.Locked ? new Refused(now, request.Id, request.Request, RejectReason.Locked)
        : new Cancelled(now, request.Id, _orders[request.Id].Leaves, CancelReason.Member, request.Request));

    /// <summary>Locked orders depend on each other, so a halt that takes one of them takes them all.</summary>
    public int CancelAll(Func<OrderId, Side, bool> chosen, CancelReason reason, Timestamp now)
    {
        var orders = Array.FindAll(_orders.ToArray(), order => chosen(order.Id, order.Side));
        if (_phase == Phase.Locked)
            orders = reason.ClearsBook() && orders.Length > 0 ? _orders.ToArray() : [];
        Cancel(orders, reason, now);
        return orders.Length;
    }

    public void Apply(object @event)
    {
        switch (@event)
        {
            case MacOrderQueued e:
                _orders.Add(e.Order.Id, e.Order);
                ids.MarkUsed(e.Order.PublicId.Value);
                break;
            case Amended { KeepsPriority: true } e:
                _orders[e.Id] = _orders[e.Id] with { Quantity = e.Quantity, Leaves = e.Leaves, Marks = e.Marks };
                break;
            case Amended e:
                _orders.Remove(e.Id);
                break;
            case Cancelled e:
                Reduce(e.Id, e.Quantity);
                break;
            case Paired e:
                _pairs.Enqueue(e);
                break;
            case Traded e:
                _pairs.Dequeue();
                Reduce(e.Buy, e.Quantity);
                Reduce(e.Sell, e.Quantity);
                ids.MarkUsed(e.Id.Value);
                break;
            case MacScheduled e:
                (_phase, _day) = (Phase.Open, e);
                break;
            case MacLocked:
                _phase = Phase.Locked;
                break;
            case MacFinished e:
                (_phase, _day) = (Phase.Finished, new MacScheduled { Close = e.Close });
                break;
        }
    }

    public IEnumerable<object> Snapshot()
    {
        object[] day = _phase switch
        {
            Phase.Open => [_day],
            Phase.Locked => [_day, new MacLocked(default)],
            Phase.Finished => [new MacFinished(default, _day.Close)],
            _ => [],
        };
        return [.. day, .. _orders.ToArray().Select(order => (object)new MacOrderQueued(default, order)), .. _pairs.Cast<object>()];
    }

    private RejectReason CheckFields(in OrderTerms terms) =>
        !Checks.Rules.IsEligible ? RejectReason.NotEligible
        : terms.Quantity.IsZero ? RejectReason.InvalidQuantity
        : terms.Price is not null ? RejectReason.UnwantedPrice
        : EntryChecks.PlainDayOrder(terms);

    // §5.9.2: after the lock only the capacity may change, and all three short codes must come with it.
    private RejectReason Check(in AmendOrder request, in MacOrder order, Timestamp now)
    {
        var total = request.Quantity ?? order.Quantity;

        // A member may give the quantity that it ordered, or the one that it was told is matched.
        bool isNewCapacity = (total == order.Quantity || total == order.Leaves)
            && request is { Price: null, Display: null, Details: { Capacity: not null, Client: not null, Decider: not null, Executor: not null } };
        var timing = Timing(now);
        var reason = Checks.Admission(request.Stamp, timing == RejectReason.Locked && isNewCapacity ? RejectReason.None : timing, needsReference: true);
        return reason != RejectReason.None ? reason
            : total.IsZero ? RejectReason.InvalidQuantity
            : request.Price is not null ? RejectReason.UnwantedPrice
            : request.Display is not null ? RejectReason.InvalidDisplay
            : total > order.Quantity ? CheckSize(total, request.Stamp)
            : RejectReason.None;
    }

    private RejectReason CheckSize(Quantity quantity, in MemberStamp stamp) => Checks.Size(Checks.Reference.GetValueOrDefault(), quantity, stamp);

    private void Queue(MacOrder order, Timestamp now) => Emit(new MacOrderQueued(now, order with { PublicId = new PublicId(ids.Take()) }));

    private void Cancel(MacOrder[] orders, CancelReason reason, Timestamp time)
    {
        foreach (var order in orders)
            Emit(new Cancelled(time, order.Id, order.Leaves, reason));
    }

    private void Reduce(OrderId id, Quantity quantity)
    {
        if ((_orders[id].Leaves -= quantity).IsZero)
            _orders.Remove(id);
        if (Count == 0)
            _pairs.Clear();
    }

    private void Emit(object @event)
    {
        Apply(@event);
        tell(@event);
    }
}
