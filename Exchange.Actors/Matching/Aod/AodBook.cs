namespace Exchange.Actors.Matching;

/// <summary>
/// The Auction on Demand book (§5.8). It changes only by applying the events that it emits.
/// Only a new order starts an auction that would not trade, so an idle book writes nothing.
/// </summary>
/// <param name="drawDuration">How long the next auction lasts.</param>
internal sealed class AodBook(EntryChecks checks, IdLease ids, Func<TimeSpan> drawDuration, Action<object> tell) : IBook
{
    /// <summary>As many orders as can be uncrossed well within one auction's time.</summary>
    public const int MaxOrders = 10_000;

    public static readonly TimeSpan LongestAuction = TimeSpan.FromMilliseconds(100);

    private readonly TimeQueue<AodOrder> _orders = new(MaxOrders, order => order.Member);
    private AuctionStarted? _auction;
    private AuctionIndicated _indicated;
    private PriceRange? _band;

    // The last uncrossing, which holds until the orders or the midpoint change.
    private Uncrossing? _uncrossing;
    private bool _isCrossed;
    private bool _isStale;

    public EntryChecks Checks { get; set; } = checks;

    public int Count => _orders.Count;

    /// <summary>Every trade uses up an order.</summary>
    public long IdsNeeded => Count + 1L;

    public Timestamp NextDeadline =>
        _auction is { } auction ? Timestamp.Min(auction.EndsAt, Checks.Hours.Close) : Count > 0 ? Checks.Hours.Close : Timestamp.Never;

    public IEnumerable<RestingOrder> Resting(Side side) => _orders.ToArray().Where(order => order.Side == side)
        .Select(order => new RestingOrder { Id = order.Id, Member = order.Member, Side = side, Price = order.Limit, Leaves = order.Leaves });

    public void Enter(in NewOrder request, Timestamp now)
    {
        var terms = request.Terms;
        var reason = Checks.IsMisnamed(request) ? RejectReason.Relisted : Checks.Admission(request.Stamp, now);
        if (reason == RejectReason.None)
            reason = CheckFields(terms);
        if (reason == RejectReason.None)
            reason = Checks.Limits(terms.Price.GetValueOrDefault(), terms.Quantity, request.Stamp);
        if (reason == RejectReason.None && !_orders.HasRoomFor(request.Stamp.Member))
            reason = RejectReason.BookFull;
        if (reason != RejectReason.None)
        {
            Emit(new Rejected(now, request.Id, reason));
            return;
        }

        Emit(new Accepted(now, request.Id));
        Emit(new AodOrderAdded(now, new AodOrder(
            request.Id, request.Stamp.Member, terms.Side, terms.Price.GetValueOrDefault(), terms.Quantity, terms.MinQuantity.GetValueOrDefault(),
            terms.Type, terms.TimeInForce, request.Marks, request.Stamp.Rules)));
        if (_auction is null)
            Start(now);
    }

    public void Amend(in AmendOrder request, Timestamp now) =>
        Emit(new Refused(now, request.Id, request.Request, _orders.Contains(request.Id) ? RejectReason.NotAmendable : RejectReason.UnknownOrder));

    /// <summary>A cancelled order may have been all that kept the others from trading, so an auction can follow.</summary>
    public void Cancel(in CancelOrder request, Timestamp now)
    {
        if (!_orders.Contains(request.Id))
        {
            Emit(new Refused(now, request.Id, request.Request, RejectReason.UnknownOrder));
            return;
        }
        Emit(new Cancelled(now, request.Id, _orders[request.Id].Leaves, CancelReason.Member, request.Request));
        Reconsider(now);
    }

    public int CancelAll(Func<OrderId, Side, bool> chosen, CancelReason reason, Timestamp now)
    {
        int count = CancelWhere(order => chosen(order.Id, order.Side), reason, now);
        if (reason.ClearsBook() && Count == 0)
            End(now);
        else if (count > 0)
            Reconsider(now);
        return count;
    }

    /// <summary>Takes the primary market's best prices and those of our continuous book.</summary>
    public void SetQuotes(Quote primary, Quote own, Timestamp now)
    {
        var band = AuctionBand.Of(primary, own);
        _isStale |= band?.Midpoint() != _band?.Midpoint();
        _band = band;
        Reconsider(now);
    }

    /// <summary>Starts an auction if none runs, one would trade, and the lease has ids for it.</summary>
    public void Reconsider(Timestamp now)
    {
        if (_auction is null && Count > 1 && Checks.Hours.Contains(now) && Tradable() is not null)
            Start(now);
    }

    public void Advance(Timestamp now)
    {
        for (var due = NextDeadline; due <= now && due != Timestamp.Never; due = NextDeadline)
        {
            if (due >= Checks.Hours.Close)
            {
                CancelWhere(_ => true, CancelReason.Expired, due);
                End(due);
                continue;
            }
            if (Tradable() is { } uncrossing)
                Trade(uncrossing, due);
            CancelWhere(order => order.TimeInForce == TimeInForce.Gfa, CancelReason.Expired, due);
            End(due);
            Reconsider(due);
        }
    }

    /// <summary>Publishes what the running auction would trade now, if that has changed (§5.8.6).</summary>
    public void Indicate(Timestamp now) => Indicate(_auction is null ? null : Tradable(), now);

    public void Apply(object @event)
    {
        switch (@event)
        {
            case AodOrderAdded e:
                _orders.Add(e.Order.Id, e.Order);
                _isStale = true;
                break;
            case Traded e:
                Reduce(e.Buy, e.Quantity);
                Reduce(e.Sell, e.Quantity);
                ids.MarkUsed(e.Id.Value);
                break;
            case Cancelled e:
                Reduce(e.Id, e.Quantity);
                break;
            case AuctionStarted e:
                _auction = e;
                break;
            case AuctionEnded:
                _auction = null;
                break;
            case AuctionIndicated e:
                _indicated = e;
                break;
        }
    }

    public IEnumerable<object> Snapshot()
    {
        List<object> events = [.. _orders.ToArray().Select(order => (object)new AodOrderAdded(default, order))];
        if (_auction is { } auction)
            events.Add(auction);
        if (_indicated.Price is not null)
            events.Add(_indicated);
        return events;
    }

    private RejectReason CheckFields(in OrderTerms terms) =>
        !Checks.Rules.IsEligible ? RejectReason.NotEligible
        : terms.Quantity.IsZero ? RejectReason.InvalidQuantity
        : terms.Price is not { IsValid: true } ? RejectReason.InvalidPrice
        : terms.Type is not (OrderType.Limit or OrderType.Peg) ? RejectReason.InvalidType
        : terms.TimeInForce is not (TimeInForce.Day or TimeInForce.Gfa) ? RejectReason.InvalidDuration
        : terms.Display is not null ? RejectReason.InvalidDisplay
        : terms.MinQuantity is { } minimum && (minimum.IsZero || minimum > terms.Quantity) ? RejectReason.InvalidMinQuantity
        : terms.ExpireAt is not null || terms.ExpireOn is not null ? RejectReason.InvalidExpiry
        : RejectReason.None;

    private void Indicate(Uncrossing? uncrossing, Timestamp time)
    {
        var indication = new AuctionIndicated(time, uncrossing?.Price, uncrossing?.Shares ?? 0);
        if (indication != _indicated with { Time = time })
            Emit(indication);
    }

    // §5.8.4 and §2.2: a price outside the band or the collar cancels the auction.
    private Uncrossing? Tradable()
    {
        if (_band is not { } band || Checks.Halted || ids.Available < Count - 1)
            return null;
        if (_isStale)
        {
            var orders = _orders.ToArray();
            _isCrossed = Uncrossing.Cross(orders, band.Midpoint());
            (_uncrossing, _isStale) = (_isCrossed ? Uncrossing.Of(orders, band.Midpoint()) : null, false);
        }
        return _uncrossing is { Price: var price } && band.Contains(price) && Checks.Collar.Contains(price) ? _uncrossing : null;
    }

    private void Start(Timestamp now) =>
        Emit(new AuctionStarted(now, now + TimeSpan.FromTicks(Math.Clamp(drawDuration().Ticks, TimeSpan.TicksPerMicrosecond, LongestAuction.Ticks))));

    private void Trade(Uncrossing uncrossing, Timestamp time)
    {
        foreach (var (buy, sell, quantity) in uncrossing.Trades())
        {
            bool cleared = Pairing.IsCleared(buy.Member, buy.Rules, sell.Member, sell.Rules);
            Emit(new Traded(time, new TradeId(ids.Take()), buy.Id, sell.Id, uncrossing.Price, quantity, TradeKind.Auction, null, cleared, buy.Marks | sell.Marks));
        }
    }

    private void End(Timestamp time)
    {
        if (_auction is not null)
            Emit(new AuctionEnded(time));
        Indicate(null, time);
    }

    private int CancelWhere(Func<AodOrder, bool> chosen, CancelReason reason, Timestamp time)
    {
        int before = Count;
        foreach (var order in _orders.ToArray().Where(chosen))
            Emit(new Cancelled(time, order.Id, order.Leaves, reason));
        return before - Count;
    }

    private void Reduce(OrderId id, Quantity quantity)
    {
        if ((_orders[id].Leaves -= quantity).IsZero)
            _orders.Remove(id);
        // Removing an order cannot make an uncrossed book cross, so a run of cancels needs no new uncrossing.
        _isStale |= _isCrossed;
    }

    private void Emit(object @event)
    {
        Apply(@event);
        tell(@event);
    }
}
