using Exchange.Actors.Matching;

namespace Exchange.Actors.Supervisors;

/// <summary>Follows a continuous book through its events, and tells a meter what each member displays.</summary>
internal sealed class DisplayedOrders
{
    private readonly RestingOrders _orders = new();
    private readonly PresenceMeter _meter;

    public DisplayedOrders(PresenceMeter meter, RestingOrder[] orders)
    {
        _meter = meter;
        foreach (var order in orders)
            Apply(new Rested(default, order));
    }

    public int Count => _orders.Count;

    public RestingOrder[] All => [.. _orders.Slots().Select(slot => _orders[slot].Order)];

    /// <summary>Null for a record that changes no display.</summary>
    public static Timestamp? TimeOf(object record) => Subject(record)?.Time;

    public void Apply(object record)
    {
        var id = Subject(record).GetValueOrDefault().Order;
        int slot = _orders.Find(id);
        Show(slot, -1);
        switch (record)
        {
            case Rested rested:
                _orders.Add(rested.Order);
                break;
            case not null when slot == 0:
                return;
            case Traded trade:
                _orders.Fill(slot, trade.Quantity, trade.Kind);
                break;
            case Refreshed peak:
                _orders.Refresh(slot, peak);
                break;
            case Amended amended:
                _orders.Amend(slot, amended);
                break;
            case Restated restated:
                _orders.Reprice(slot, restated.Price);
                break;
            case Cancelled:
                _orders.Remove(slot);
                break;
        }
        Show(_orders.Find(id), 1);
    }

    private static (Timestamp Time, OrderId Order)? Subject(object record) => record switch
    {
        Rested e => (e.Time, e.Order.Id),
        Traded { Aggressor: { } aggressor } e => (e.Time, e.OrderOn(aggressor.Opposite())),
        Refreshed e => (e.Time, e.Id),
        Amended e => (e.Time, e.Id),
        Restated e => (e.Time, e.Id),
        Cancelled e => (e.Time, e.Id),
        _ => null,
    };

    private void Show(int slot, long sign)
    {
        if (slot != 0 && _orders[slot].Order is var order)
            _meter.Show(order.Member, order.Side, order.Price, sign * order.Shown.Shares);
    }
}
