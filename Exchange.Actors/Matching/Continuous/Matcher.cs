using System.Runtime.CompilerServices;

namespace Exchange.Actors.Matching;

/// <summary>Price/time matching (R 7.6, §2.1) of an order that has passed every check.</summary>
internal readonly struct Matcher(RestingOrders orders, IdLease ids, IBookListener listener)
{
    public static bool PreventsSelfTrades(in RestingOrder order) => (order.Rules & MemberRules.PreventSelfTrades) != 0;

    public static bool IsSelfTrade(in RestingOrder incoming, in RestingOrder resting) =>
        resting.Member == incoming.Member && PreventsSelfTrades(incoming);

    public void Execute(ref RestingOrder order, MatchOutcome outcome, Timestamp now)
    {
        if (outcome is MatchOutcome.CancelFok or MatchOutcome.CancelPostOnly)
        {
            var reason = outcome == MatchOutcome.CancelFok ? CancelReason.Fok : CancelReason.PostOnly;
            listener.On(new Cancelled(now, order.Id, order.Leaves, reason));
            return;
        }
        if (outcome == MatchOutcome.Match && Sweep(ref order, now))
            return;
        if (order.TimeInForce == TimeInForce.Ioc)
        {
            listener.On(new Cancelled(now, order.Id, order.Leaves, CancelReason.Ioc));
            return;
        }
        order.Shown = RestingOrders.Peak(order);
        order.Rank = ++orders.LastRank;
        // An amended order keeps its public id, since ATP has no way to tell its owner a new one.
        if (order.PublicId == default)
            order.PublicId = new PublicId(ids.Take());
        orders.AddIncoming();
        listener.OnRested(order, now);
    }

    public void Cancel(int slot, CancelReason reason, Timestamp now, RequestId request = default)
    {
        ref var order = ref orders[slot].Order;
        var cancelled = new Cancelled(now, order.Id, order.Leaves, reason, request);
        orders.Remove(slot);
        listener.On(cancelled);
    }

    // True if the order is filled. A POCR order crosses only its own member's orders here, and cancels them (§5.4).
    [MethodImpl(MethodImplOptions.NoInlining)]
    private bool Sweep(ref RestingOrder order, Timestamp now)
    {
        for (var opposite = orders.LadderOf(order.Side.Opposite()); !order.Leaves.IsZero && opposite.Reaches(order.Price);)
            MatchLevel(ref order, ref orders.LevelAt(opposite.Best), now);
        return order.Leaves.IsZero;
    }

    // §5.2: every lit part in time order, then each hidden part in full by its original time, and only then new peaks.
    private void MatchLevel(ref RestingOrder order, ref Level level, Timestamp now)
    {
        for (int slot = level.Lit.First, next; slot != 0 && !order.Leaves.IsZero; slot = next)
        {
            next = orders[slot].Lit.Next;
            ref var resting = ref orders[slot].Order;
            if (IsSelfTrade(order, resting))
            {
                // §2.4: self-trade prevention cancels the whole resting order.
                listener.On(new SelfTradePrevented(now, order.Member, resting.Id, order.Id, resting.Price, Quantity.Min(order.Leaves, resting.Leaves)));
                Cancel(slot, order.Type == OrderType.Pocr ? CancelReason.Displaced : CancelReason.SelfTrade, now);
            }
            else
            {
                Trade(ref order, slot, resting.Shown, TradeKind.Lit, now);
            }
        }

        while (level.Hidden.First is not 0 and var slot && !order.Leaves.IsZero)
            Trade(ref order, slot, orders[slot].Order.Leaves, TradeKind.Hidden, now);

        // Used-up peaks are at the front, in the order in which they were used up.
        while (level.Lit.First is not 0 and var slot && orders[slot].Order.Shown.IsZero)
        {
            ref var iceberg = ref orders[slot].Order;
            var peak = new Refreshed(now, iceberg.Id, RestingOrders.Peak(iceberg), new PublicId(ids.Take()), ++orders.LastRank);
            orders.Refresh(slot, peak);
            listener.On(peak);
        }
    }

    private void Trade(ref RestingOrder order, int slot, Quantity available, TradeKind kind, Timestamp now)
    {
        ref var resting = ref orders[slot].Order;
        var quantity = Quantity.Min(order.Leaves, available);
        var (buy, sell) = order.Side == Side.Buy ? (order.Id, resting.Id) : (resting.Id, order.Id);
        var trade = new Traded(now, new TradeId(ids.Take()), buy, sell, resting.Price, quantity, kind, order.Side, Cleared: true, order.Marks | resting.Marks);
        order.Leaves -= quantity;
        orders.Fill(slot, quantity, kind);
        listener.On(trade);
    }
}
