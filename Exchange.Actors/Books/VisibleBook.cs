using Exchange.Actors.Matching;
using Exchange.Contracts.Amd;

namespace Exchange.Actors.Books;

/// <summary>
/// Stands between a continuous book and its reports, and tells the market what it may see of each event.
/// It keeps what each order shows, since events name an order by its private id and come after the book has changed.
/// </summary>
internal sealed class VisibleBook(PublicNews news, IBookListener reports) : IBookListener
{
    // AMD's mdFlags for a book without restricted orders.
    private const byte Unrestricted = 1;

    private readonly Dictionary<OrderId, FeedOrder> _shown = [];

    // An amended order that has lost its place. Whether that is a Modify or a Cancel depends on the next event.
    private FeedOrder? _leaving;

    private Traded _lastTrade;
    private bool _isReordered;

    /// <summary>Takes up a recovered book, which the market knows already.</summary>
    public void Resume(ContinuousBook book)
    {
        foreach (var order in OrdersOf(book))
            _shown[order.Id] = VisiblePart(order);
    }

    /// <summary>Adds every order again: to the feed's empty book on a new day, or after orders were rounded into the midst of other queues.</summary>
    public void Republish(ContinuousBook book, bool isNewDay, Timestamp now)
    {
        if (!isNewDay && !_isReordered)
            return;
        if (!isNewDay)
        {
            foreach (var order in _shown.Values)
                Cancel(order, now);
        }
        _isReordered = false;
        _shown.Clear();
        foreach (var order in OrdersOf(book))
            Add(order.Id, VisiblePart(order), now);
    }

    public void OnRested(in RestingOrder order, Timestamp time)
    {
        reports.OnRested(order, time);
        var part = VisiblePart(order);
        // Readers requeue a modified order only if its price has changed or it shows more.
        if (_leaving is { } old && old.Id == part.Id && (old.Price != part.Price || part.Quantity > old.Quantity))
        {
            _leaving = null;
            Modify(order.Id, part, time);
            return;
        }
        CancelLeaving(time);
        Add(order.Id, part, time);
    }

    public void On(in Traded e)
    {
        reports.On(e);
        CancelLeaving(e.Time);
        var id = e.OrderOn(e.Aggressor.GetValueOrDefault().Opposite());
        var resting = e.Kind == TradeKind.Lit ? _shown[id] : default;
        news.Add(news.TradeOf(e, resting.Id));
        _lastTrade = e;
        if (resting.Quantity > e.Quantity)
            _shown[id] = resting with { Quantity = resting.Quantity - e.Quantity };
        else
            _shown.Remove(id);
    }

    // A peak is drawn only at the level that has just traded.
    public void On(in Refreshed e)
    {
        reports.On(e);
        Add(e.Id, new FeedOrder(e.PublicId, _lastTrade.Aggressor.GetValueOrDefault().Opposite(), _lastTrade.Price, e.Shown), e.Time);
    }

    public void On(in Amended e)
    {
        reports.On(e);
        var old = _shown[e.Id];
        if (!e.KeepsPriority)
        {
            _shown.Remove(e.Id);
            _leaving = old;
        }
        else if ((e.Display.IsZero ? e.Leaves : Quantity.Min(e.Display, e.Leaves)) is var most && most < old.Quantity)
        {
            Modify(e.Id, old with { Quantity = most }, e.Time);
        }
    }

    public void On(in Cancelled e)
    {
        reports.On(e);
        CancelLeaving(e.Time);
        if (_shown.Remove(e.Id, out var order))
            Cancel(order, e.Time);
    }

    public void On(in Restated e)
    {
        reports.On(e);
        _isReordered = true;
    }

    public void On(in Accepted e) => reports.On(e);

    public void On(in Rejected e) => reports.On(e);

    public void On(in Refused e) => reports.On(e);

    public void On(in SelfTradePrevented e) => reports.On(e);

    public void On(in Renumbered e) => reports.On(e);

    private static IEnumerable<RestingOrder> OrdersOf(ContinuousBook book) => book.Orders(Side.Buy).Concat(book.Orders(Side.Sell));

    private static FeedOrder VisiblePart(in RestingOrder order) => new(order.PublicId, order.Side, order.Price, order.Shown);

    private void Add(OrderId id, in FeedOrder order, Timestamp time)
    {
        _shown[id] = order;
        news.Add(new OrderAdd(news.Instrument, order.Side, order.Quantity, order.Price, order.Id, time, Unrestricted));
    }

    private void Modify(OrderId id, in FeedOrder order, Timestamp time)
    {
        _shown[id] = order;
        news.Add(new OrderModify(news.Instrument, order.Quantity, order.Price, order.Id, time, Unrestricted));
    }

    private void Cancel(in FeedOrder order, Timestamp time) => news.Add(new OrderCancel(news.Instrument, order.Id, time, Unrestricted));

    private void CancelLeaving(Timestamp time)
    {
        if (_leaving is { } order)
            Cancel(order, time);
        _leaving = null;
    }
}
