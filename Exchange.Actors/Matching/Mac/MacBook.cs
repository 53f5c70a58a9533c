namespace Exchange.Actors.Matching;

/// <summary>The Market at Close book (§5.9). It changes only by applying the events that it emits.</summary>
/// <param name="drawLockDelay">How long after the close the book locks.</param>
internal sealed class MacBook(EntryChecks checks, IdLease ids, Func<TimeSpan> drawLockDelay, Action<object> tell) : IBook
{
    public const int MaxOrders = 100_000;

    private readonly TimeQueue<MacOrder> _orders = new(MaxOrders, order => order.Member);
    private readonly Queue<Paired> _pairs = new();
    private readonly ClosingSchedule _schedule = new();

    public EntryChecks Checks { get; set; } = checks;

    public int Count => _orders.Count;

    /// <summary>One public id, and fewer trades than there are orders.</summary>
    public long IdsNeeded => Count + 1L;

    public Timestamp NextDeadline => _schedule.Phase switch
    {
        MacPhase.Open => _schedule.Times.LockAt,
        MacPhase.Locked => _schedule.Times.GiveUpAt,
        _ => Timestamp.Never,
    };

    public bool IsLocked => IsToday && _schedule.Phase == MacPhase.Locked;

    public bool IsFinished => IsToday && _schedule.Phase == MacPhase.Finished;

    private bool IsToday => _schedule.IsForDayOf(Checks.Hours);

    /// <summary>One side's orders, earliest first.</summary>
    public IEnumerable<(PublicId Id, Quantity Quantity)> Orders(Side side) =>
        _orders.ToArray().Where(order => order.Side == side).Select(order => (order.PublicId, order.Leaves));

    public IEnumerable<RestingOrder> Resting(Side side) => _orders.ToArray().Where(order => order.Side == side)
        .Select(order => new RestingOrder { Id = order.Id, Member = order.Member, Side = side, Leaves = order.Leaves, Shown = order.Leaves });

    public void Enter(in NewOrder request, Timestamp now)
    {
        // Whether an order after the close is in time depends on the lock time, so draw that first.
        if (!IsToday && now >= Checks.Hours.Close && ClosingSchedule.IsInHours(Checks.Hours, now))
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
        var asked = request.Quantity ?? old.Quantity;
        var (total, leaves) = _schedule.Phase == MacPhase.Locked ? (old.Quantity, old.Leaves) : (asked, asked);
        var order = old with { Quantity = total, Leaves = leaves, Marks = request.Details?.Marks ?? old.Marks };
        bool keepsPriority = total <= old.Quantity;
        Emit(new Amended(now, order.Id, request.Request, null, total, order.Leaves, default, order.Marks, keepsPriority));
        if (!keepsPriority)
            Queue(order with { Rules = request.Stamp.Rules }, now);
    }

    public void Cancel(in CancelOrder request, Timestamp now) => Emit(
        !_orders.Contains(request.Id) ? new Refused(now, request.Id, request.Request, RejectReason.UnknownOrder)
        : _schedule.Phase == MacPhase.Locked ? new Refused(now, request.Id, request.Request, RejectReason.Locked)
        : new Cancelled(now, request.Id, _orders[request.Id].Leaves, CancelReason.Member, request.Request));

    /// <summary>Locked orders depend on each other, so a halt that takes one of them takes them all.</summary>
    public int CancelAll(Func<OrderId, Side, bool> chosen, CancelReason reason, Timestamp now)
    {
        var orders = Array.FindAll(_orders.ToArray(), order => chosen(order.Id, order.Side));
        if (_schedule.Phase == MacPhase.Locked)
            orders = reason.ClearsBook() && orders.Length > 0 ? _orders.ToArray() : [];
        Cancel(orders, reason, now);
        return orders.Length;
    }

    public void Advance(Timestamp now)
    {
        if (_schedule.IsOutdatedBy(Checks.Hours))
            Schedule(now);
        if (_schedule.Phase == MacPhase.Open && _schedule.Times.LockAt <= now)
            Lock(_schedule.Times.LockAt);
        if (_schedule.Phase == MacPhase.Locked && _schedule.Times.GiveUpAt <= now)
            Finish(_schedule.Times.Close, _schedule.Times.GiveUpAt);
    }

    /// <summary>Takes the primary's closing status and price. Safe to repeat, and must be if the lease was short of ids.</summary>
    public void OnPrimary(ClosingStatus status, Price? close, Timestamp now)
    {
        Advance(now);
        if (IsFinished)
            return;
        if (status == ClosingStatus.AsScheduled)
        {
            if (close is not { } price || now < Checks.Hours.Close || ids.Available < Count - 1)
                return;
            if (IsToday)
                Trade(price, now);
        }
        Finish(Checks.Hours.Close, now);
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
            default:
                _schedule.Apply(@event);
                break;
        }
    }

    public IEnumerable<object> Snapshot() =>
        [.. _schedule.Snapshot(), .. _orders.ToArray().Select(order => new MacOrderQueued(default, order)), .. _pairs];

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

    private RejectReason Timing(Timestamp now) =>
        !ClosingSchedule.IsInHours(Checks.Hours, now) || IsFinished ? RejectReason.Closed
        : IsLocked ? RejectReason.Locked
        : RejectReason.None;

    private void Schedule(Timestamp now)
    {
        if (!IsToday)
            Cancel(_orders.ToArray(), CancelReason.ClosingAuction, now);
        Emit(ClosingSchedule.Plan(Checks.Hours, drawLockDelay(), now));
    }

    // §5.9.4: each member's own orders, smallest first, and then the rest by time.
    private void Lock(Timestamp time)
    {
        Emit(new MacLocked(time));
        var orders = _orders.ToArray();
        Interest[] interests = [.. orders.Select((order, turn) => new Interest(turn, order.Member, order.Side, order.Leaves))];
        foreach (var pair in Pairing.Match(interests.OrderBy(interest => orders[interest.Turn].Leaves), interests))
            Emit(new Paired(time, orders[pair.Buy].Id, orders[pair.Sell].Id, pair.Quantity));
        foreach (var (order, interest) in orders.Zip(interests))
        {
            if (interest.Unmatched < order.Leaves)
                Emit(new Locked(time, order.Id, order.Leaves - interest.Unmatched));
            if (!interest.Unmatched.IsZero)
                Emit(new Cancelled(time, order.Id, interest.Unmatched, CancelReason.Imbalance));
        }
    }

    private void Trade(Price price, Timestamp now)
    {
        if (_schedule.Phase == MacPhase.Open)
            Lock(now);
        while (_pairs.TryPeek(out var pair))
        {
            var (buy, sell) = (_orders[pair.Buy], _orders[pair.Sell]);
            bool cleared = Pairing.IsCleared(buy.Member, buy.Rules, sell.Member, sell.Rules);
            Emit(new Traded(now, new TradeId(ids.Take()), buy.Id, sell.Id, price, pair.Quantity, TradeKind.Closing, null, cleared, buy.Marks | sell.Marks));
        }
    }

    private void Finish(Timestamp close, Timestamp time)
    {
        Cancel(_orders.ToArray(), CancelReason.ClosingAuction, time);
        Emit(new MacFinished(time, close));
    }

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
