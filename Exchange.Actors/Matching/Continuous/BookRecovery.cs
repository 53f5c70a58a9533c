using MessagePack;

namespace Exchange.Actors.Matching;

/// <summary>Ends a book's snapshot, so that ranks carry on from where they were.</summary>
[Stored(32), MessagePackObject]
internal readonly record struct RanksUsed([property: Key(0)] long Last);

/// <summary>Rebuilds a continuous book from its events. It never matches, so a corrected rule cannot rewrite history.</summary>
internal readonly struct BookRecovery(RestingOrders orders, IdLease ids)
{
    /// <summary>Events about an order that never rested change nothing.</summary>
    public void Apply(object @event)
    {
        switch (@event)
        {
            case Rested e:
                orders.Add(e.Order);
                orders.LastRank = e.Order.Rank;
                ids.MarkUsed(e.Order.PublicId.Value);
                break;
            case Traded { Aggressor: { } aggressor } e:
                orders.Fill(SlotOf(e.OrderOn(aggressor.Opposite())), e.Quantity, e.Kind);
                ids.MarkUsed(e.Id.Value);
                break;
            case Refreshed e:
                orders.Refresh(SlotOf(e.Id), e);
                orders.LastRank = e.Rank;
                ids.MarkUsed(e.PublicId.Value);
                break;
            case Amended e:
                orders.Amend(SlotOf(e.Id), e);
                break;
            case Cancelled e when orders.Find(e.Id) is not 0 and var slot:
                orders.Remove(slot);
                break;
            case Restated e:
                orders.Reprice(SlotOf(e.Id), e.Price);
                break;
            case Renumbered e:
                orders[SlotOf(e.Id)].Order.PublicId = e.PublicId;
                ids.MarkUsed(e.PublicId.Value);
                break;
            case Busted { CutsOrders: true, Trade: var trade }:
                CutTotal(trade.Buy, trade.Quantity);
                CutTotal(trade.Sell, trade.Quantity);
                break;
            case RanksUsed e:
                orders.LastRank = e.Last;
                break;
        }
    }

    /// <summary>The shortest history that rebuilds the book: each order's arrival and latest peak, in time order.</summary>
    public IEnumerable<object> Snapshot()
    {
        var history = new List<(long Rank, object Event)>(orders.Count);
        foreach (int slot in orders.Slots())
        {
            var (order, litRank) = (orders[slot].Order, orders[slot].LitRank);
            history.Add((order.Rank, new Rested(default, order)));
            if (litRank != order.Rank)
                history.Add((litRank, new Refreshed(default, order.Id, order.Shown, order.PublicId, litRank)));
        }
        history.Sort((a, b) => a.Rank.CompareTo(b.Rank));
        return history.Select(step => step.Event).Append(new RanksUsed(orders.LastRank));
    }

    // A bust leaves the open and shown quantities alone, so the order keeps its place and the market sees no change.
    private void CutTotal(OrderId id, Quantity broken)
    {
        if (orders.Find(id) is not 0 and var slot)
            orders[slot].Order.Quantity -= broken;
    }

    private int SlotOf(OrderId id) =>
        orders.Find(id) is not 0 and var slot ? slot : throw new InvalidOperationException($"The journal names order {id}, which is not in the book.");
}
