using Exchange.Actors.Matching;
using static Exchange.Tests.Actors.Matching.NaiveOrder;

namespace Exchange.Tests.Actors.Matching;

/// <summary>The rules of the continuous book said as plainly as possible: one list, sorted whenever it is read.</summary>
internal sealed class NaiveBook(Market market)
{
    private readonly List<NaiveOrder> _orders = [];
    private readonly Queue<uint> _ids = [];
    private NaiveChecks _checks = new(market);
    private List<object> _events;
    private Timestamp _now;
    private long _turn;

    public Timestamp NextDeadline => _orders.Select(ExpiryOf).DefaultIfEmpty(Timestamp.Never).Min();

    /// <summary>Bids, then offers, each best first.</summary>
    public RestingOrder[] Orders() => [.. Sorted().Select(order => order.ToResting())];

    public object[] Run(Step step)
    {
        (_now, _events) = (step.Now, []);
        switch (step.Command)
        {
            case NewOrder request:
                Enter(request);
                break;
            case AmendOrder request when Find(request.Id) is { } order:
                if (Amend(order, request) is not RejectReason.None and var reason)
                    _events.Add(new Refused(_now, request.Id, request.Request, reason));
                break;
            case AmendOrder request:
                _events.Add(new Refused(_now, request.Id, request.Request, RejectReason.UnknownOrder));
                break;
            case CancelOrder request when Find(request.Id) is { } order:
                Cancel(order, CancelReason.Member, request.Request);
                break;
            case CancelOrder request:
                _events.Add(new Refused(_now, request.Id, request.Request, RejectReason.UnknownOrder));
                break;
            case WithdrawOrders request:
                foreach (var order in Sorted().Where(order => order.Id.Session == request.Session && order.Side != request.Side?.Opposite()))
                    Cancel(order, request.Reason);
                break;
            case ExpireDue:
                Expire();
                break;
            case RenumberOrders:
                Renumber();
                break;
            case RoundOrders:
                Round();
                break;
            case Market changed:
                _checks = new NaiveChecks(changed);
                break;
            case IdBlock block:
                for (uint i = 0; i < block.Count; i++)
                    _ids.Enqueue(block.First + i);
                break;
            case ReturnIds:
                _ids.Clear();
                break;
        }
        return [.. _events];
    }

    private static bool IsSelfTrade(NaiveOrder incoming, NaiveOrder resting) =>
        incoming.Member == resting.Member && incoming.Rules.HasFlag(MemberRules.PreventSelfTrades);

    private NaiveOrder Find(OrderId id) => _orders.Find(order => order.Id == id);

    private List<NaiveOrder> Sorted() => [.. _orders.OrderBy(order => (order.Side, order.IsBuy ? -order.Price : order.Price, order.LitTurn))];

    private List<NaiveOrder> Crossed(NaiveOrder incoming) => Sorted().FindAll(incoming.Crosses);

    private Timestamp ExpiryOf(NaiveOrder order) => order.ExpireAt ?? _checks.Close;

    private void Enter(NewOrder request)
    {
        var terms = request.Terms;
        var order = new NaiveOrder(request.Id, request.Stamp.Member, terms.Side, terms.Type, terms.TimeInForce, terms.ExpireAt)
        {
            Price = terms.Price?.ToDecimal() ?? 0,
            Total = terms.Quantity.Shares,
            Peak = terms.Display?.Shares,
            Marks = request.Marks,
            Rules = request.Stamp.Rules,
        };
        var reason = _checks.Admission(request.Stamp, _now).Concat(NaiveChecks.Fields(terms, _now))
            .Concat(_checks.Limits(order, request.Stamp, isReduction: false)).Concat(AgainstBook(order)).FirstOrDefault();
        _events.Add(reason == RejectReason.None ? new Accepted(_now, order.Id) : new Rejected(_now, order.Id, reason));
        if (reason == RejectReason.None)
            Arrive(order);
    }

    private RejectReason Amend(NaiveOrder old, AmendOrder request)
    {
        if (_checks.Admission(request.Stamp, _now).Concat(NaiveChecks.Fields(request, old)).FirstOrDefault() is not RejectReason.None and var fault)
            return fault;
        decimal total = request.Quantity?.Shares ?? old.Total;
        if (total <= old.Filled)
        {
            Cancel(old, CancelReason.Member, request.Request);
            return RejectReason.None;
        }

        var order = old with { Total = total, Price = request.Price?.ToDecimal() ?? old.Price, Marks = request.Details?.Marks ?? old.Marks };
        if (old.Peak.HasValue)
            order.Peak = Math.Min(total, request.Display?.Shares ?? old.Peak.Value);
        bool isReduction = order.Price == old.Price && !(order.Total > old.Total) && !(order.Peak > old.Peak);
        if (!isReduction)
            order.Rules = request.Stamp.Rules;
        var reason = _checks.Limits(order, request.Stamp, isReduction).Concat(isReduction ? [] : AgainstBook(order)).FirstOrDefault();
        if (reason != RejectReason.None)
            return reason;

        _orders.Remove(old);
        _events.Add(new Amended(
            _now, order.Id, request.Request, ToPrice(order.Price), ToQuantity(total), ToQuantity(order.Open), ToQuantity(order.Peak ?? 0), order.Marks, isReduction));
        if (isReduction)
        {
            decimal beyondHidden = Math.Max(0, old.Total - total - old.Hidden);
            order.Lit = Math.Min(old.Lit - beyondHidden, order.Peak ?? total);
            _orders.Add(order);
        }
        else
        {
            Arrive(order);
        }
        return RejectReason.None;
    }

    // To learn what an order would do, let it do that to a copy of the book.
    private IEnumerable<RejectReason> AgainstBook(NaiveOrder order)
    {
        if (order.Type == OrderType.Pocr && Crossed(order).Exists(other => other.Member != order.Member))
            yield return RejectReason.WouldTrade;

        var trial = new NaiveBook(market) { _events = [], _turn = _turn };
        trial._orders.AddRange(_orders.Where(order.Crosses).Select(other => other with { }));
        foreach (uint id in _ids)
            trial._ids.Enqueue(id);
        trial.Arrive(order with { });
        if (trial._events.OfType<Traded>().Any(trade => trade.Price.ToDecimal() < _checks.CollarLow || trade.Price.ToDecimal() > _checks.CollarHigh))
            yield return RejectReason.Collar;
        if (trial.Find(order.Id) is not null && (order.IsBuy ? order.Price > _checks.CollarHigh : order.Price < _checks.CollarLow))
            yield return RejectReason.Collar;
    }

    private void Arrive(NaiveOrder order)
    {
        var crossed = Crossed(order);
        bool replacesOwn = order.Type == OrderType.Pocr && crossed.TrueForAll(other => IsSelfTrade(order, other));
        if (order.Type != OrderType.Limit && crossed.Count > 0 && !replacesOwn)
        {
            Cancel(order, CancelReason.PostOnly);
            return;
        }
        if (order.Duration == TimeInForce.Fok && crossed.Where(other => !IsSelfTrade(order, other)).Sum(other => other.Open) < order.Open)
        {
            Cancel(order, CancelReason.Fok);
            return;
        }

        foreach (var level in crossed.GroupBy(other => other.Price))
            Match(order, level);
        if (order.Open > 0 && order.Duration == TimeInForce.Ioc)
        {
            Cancel(order, CancelReason.Ioc);
        }
        else if (order.Open > 0)
        {
            Show(order, order.PublicId == 0 ? _ids.Dequeue() : order.PublicId);
            order.ArrivalTurn = order.LitTurn;
            _orders.Add(order);
            _events.Add(new Rested(_now, order.ToResting()));
        }
    }

    private void Match(NaiveOrder incoming, IEnumerable<NaiveOrder> level)
    {
        var exhausted = new List<NaiveOrder>();
        foreach (var resting in level.TakeWhile(_ => incoming.Open > 0))
        {
            if (IsSelfTrade(incoming, resting))
            {
                var shares = ToQuantity(Math.Min(incoming.Open, resting.Open));
                _events.Add(new SelfTradePrevented(_now, incoming.Member, resting.Id, incoming.Id, ToPrice(resting.Price), shares));
                Cancel(resting, incoming.Type == OrderType.Pocr ? CancelReason.Displaced : CancelReason.SelfTrade);
                continue;
            }
            resting.Lit -= Trade(incoming, resting, resting.Lit, TradeKind.Lit);
            if (resting.Lit == 0 && resting.Hidden > 0)
                exhausted.Add(resting);
        }
        foreach (var iceberg in exhausted.OrderBy(order => order.ArrivalTurn).TakeWhile(_ => incoming.Open > 0))
            Trade(incoming, iceberg, iceberg.Hidden, TradeKind.Hidden);
        foreach (var iceberg in exhausted.Where(order => order.Open > 0))
        {
            Show(iceberg, _ids.Dequeue());
            _events.Add(new Refreshed(_now, iceberg.Id, ToQuantity(iceberg.Lit), new PublicId(iceberg.PublicId), iceberg.LitTurn));
        }
        _orders.RemoveAll(order => order.Open == 0);
    }

    private decimal Trade(NaiveOrder incoming, NaiveOrder resting, decimal offered, TradeKind kind)
    {
        decimal shares = Math.Min(offered, incoming.Open);
        incoming.Filled += shares;
        resting.Filled += shares;
        var (buy, sell) = incoming.IsBuy ? (incoming, resting) : (resting, incoming);
        _events.Add(new Traded(
            _now, new TradeId(_ids.Dequeue()), buy.Id, sell.Id, ToPrice(resting.Price), ToQuantity(shares), kind, incoming.Side, true, buy.Marks | sell.Marks));
        return shares;
    }

    private void Show(NaiveOrder order, uint id) => (order.Lit, order.LitTurn, order.PublicId) = (Math.Min(order.Open, order.Peak ?? order.Open), ++_turn, id);

    private void Cancel(NaiveOrder order, CancelReason reason, RequestId request = default)
    {
        _orders.RemoveAll(other => other.Id == order.Id);
        _events.Add(new Cancelled(_now, order.Id, ToQuantity(order.Open), reason, request));
    }

    // No rule orders expiries at one instant. Ours: as the book lists them when Day orders go, otherwise oldest first.
    private void Expire()
    {
        var now = _now;
        foreach (var due in Sorted().Where(order => ExpiryOf(order) <= now).GroupBy(ExpiryOf).OrderBy(group => group.Key))
        {
            _now = due.Key;
            foreach (var order in due.Any(order => order.Duration == TimeInForce.Day) ? due.AsEnumerable() : due.OrderBy(order => order.ArrivalTurn))
                Cancel(order, CancelReason.Expired);
        }
    }

    private void Renumber()
    {
        foreach (var order in Sorted())
        {
            order.PublicId = _ids.Dequeue();
            _events.Add(new Renumbered(_now, order.Id, new PublicId(order.PublicId)));
        }
    }

    private void Round()
    {
        foreach (var order in _orders.Where(order => !_checks.IsOnTick(order.Price)).OrderBy(order => order.LitTurn).ToList())
        {
            if (!order.Rules.HasFlag(MemberRules.CancelOffTick) && _checks.LessAggressive(order) is { } price)
            {
                order.Price = price;
                _events.Add(new Restated(_now, order.Id, ToPrice(price)));
            }
            else
            {
                Cancel(order, CancelReason.Tick);
            }
        }
    }
}
