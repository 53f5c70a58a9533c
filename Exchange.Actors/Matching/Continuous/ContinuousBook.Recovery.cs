using MessagePack;

namespace Exchange.Actors.Matching;

/// <summary>Ends a book's snapshot, so that ranks carry on from where they were.</summary>
[Stored(32), MessagePackObject]
internal readonly record struct RanksUsed([property: Key(0)] long Last);

// Recovery applies what happened and never matches again, so a corrected rule cannot rewrite history.
internal sealed partial class ContinuousBook
{
    /// <summary>Applies an event of this book's. Those about an order that was not resting change nothing.</summary>
    public void Apply(object @event)
    {
        switch (@event)
        {
            case Rested e:
                _orders.Add(e.Order);
                _orders.LastRank = e.Order.Rank;
                ids.MarkUsed(e.Order.PublicId.Value);
                break;
            case Traded { Aggressor: { } aggressor } e:
                _orders.Fill(SlotOf(e.OrderOn(aggressor.Opposite())), e.Quantity, e.Kind);
                ids.MarkUsed(e.Id.Value);
                break;
            case Refreshed e:
                _orders.Refresh(SlotOf(e.Id), e);
                _orders.LastRank = e.Rank;
                ids.MarkUsed(e.PublicId.Value);
                break;
            case Amended e:
                _orders.Amend(SlotOf(e.Id), e);
                break;
            case Cancelled e when _orders.Find(e.Id) is not 0 and var slot:
                _orders.Remove(slot);
                break;
            case Restated e:
                _orders.Reprice(SlotOf(e.Id), e.Price);
                break;
            case Renumbered e:
                _orders[SlotOf(e.Id)].Order.PublicId = e.PublicId;
                ids.MarkUsed(e.PublicId.Value);
                break;
            case Busted { CutsOrders: true, Trade: var trade }:
                CutTotal(trade.Buy, trade.Quantity);
                CutTotal(trade.Sell, trade.Quantity);
                break;
            case RanksUsed e:
                _orders.LastRank = e.Last;
                break;
        }
    }

    /// <summary>The shortest history that leads to this book: each order's arrival and latest peak, in time order.</summary>
    public IEnumerable<object> Snapshot()
    {
        var history = new List<(long Rank, object Event)>(Count);
        foreach (int slot in _orders.Slots())
        {
            var (order, litRank) = (_orders[slot].Order, _orders[slot].LitRank);
            history.Add((order.Rank, new Rested(default, order)));
            if (litRank != order.Rank)
                history.Add((litRank, new Refreshed(default, order.Id, order.Shown, order.PublicId, litRank)));
        }
        history.Sort((a, b) => a.Rank.CompareTo(b.Rank));
        return history.Select(step => step.Event).Append(new RanksUsed(_orders.LastRank));
    }

    // What is open and shown stays as it is, so the order keeps its place and the market sees no change.
    private void CutTotal(OrderId id, Quantity broken)
    {
        if (_orders.Find(id) is not 0 and var slot)
            _orders[slot].Order.Quantity -= broken;
    }

    private int SlotOf(OrderId id) =>
        _orders.Find(id) is not 0 and var slot ? slot : throw new InvalidOperationException($"The journal names order {id}, which is not in the book.");
}
