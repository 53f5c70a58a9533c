using Exchange.Actors.Durability;
using Exchange.Actors.Journal;
using Exchange.Actors.Matching;

namespace Exchange.Actors.Books;

/// <summary>Journals each event of a book, and sends it to whoever it concerns.</summary>
internal sealed class BookReports(Batch batch, SessionDispatcher post, DayTrades trades) : IBookListener
{
    public void On(in Accepted e) => Report(e.Id, e);

    public void On(in Rejected e) => Report(e.Id, e);

    public void On(in Refused e) => Report(e.Id, e);

    public void On(in Refreshed e) => Report(e.Id, e);

    public void On(in Amended e) => Report(e.Id, e);

    public void On(in Cancelled e) => Report(e.Id, e);

    public void On(in Restated e) => Report(e.Id, e);

    public void OnRested(in RestingOrder order, Timestamp time)
    {
        batch.Record(new Rested(time, order));
        post.Shown(order.PublicId);
    }

    public void On(in Renumbered e) => batch.Record(e);

    public void On(in Traded e)
    {
        trades.Add(e);
        Report(e.Buy, e);
        if (e.Sell.Session != e.Buy.Session)
            post.Send(e.Sell.Session, e);
    }

    public void On(in SelfTradePrevented e)
    {
        batch.Record(e);
        batch.Send(ActorId.SelfTradeSupervisor, e);
    }

    /// <summary>For the auctions, whose events are too few for boxing to matter.</summary>
    public void Tell(object @event)
    {
        OrderId? order = @event switch
        {
            Accepted e => e.Id,
            Rejected e => e.Id,
            Refused e => e.Id,
            Amended e => e.Id,
            Cancelled e => e.Id,
            Locked e => e.Id,
            _ => null,
        };
        if (@event is MacOrderQueued queued)
            post.Shown(queued.Order.PublicId);
        if (@event is Traded trade)
            On(trade);
        else if (order is { } id)
            Report(id, @event);
        else
            batch.Record(@event);
    }

    private void Report<T>(OrderId order, in T e) where T : notnull
    {
        batch.Record(e);
        post.Send(order.Session, e);
    }
}
