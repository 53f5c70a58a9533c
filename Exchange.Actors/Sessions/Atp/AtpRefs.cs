using MessagePack;

namespace Exchange.Actors.Sessions.Atp;

/// <summary>Where the present run of sequence numbers stands.</summary>
/// <param name="LastEarlierOrder">This order and those before it were entered under numbers that have since been reset.</param>
[Stored(141), MessagePackObject]
internal sealed record AtpDay([property: Key(0)] OrderId LastEarlierOrder, [property: Key(1)] bool HasLoggedIn);

/// <summary>Today's orders by their orderRef.</summary>
internal sealed class AtpRefs
{
    private Dictionary<uint, OrderId> _orders = [];

    public AtpDay Day { get; private set; } = new(default, false);

    public int Count => _orders.Count;

    public void Apply(AtpDay day)
    {
        if (day.LastEarlierOrder != Day.LastEarlierOrder)
            _orders = [];
        Day = day;
    }

    public void Add(OrderId id, Ticket ticket)
    {
        if (IsOfToday(id) && ticket.Ref is { } named)
            _orders[named.Number] = id;
    }

    public OrderId Find(uint orderRef) => _orders.GetValueOrDefault(orderRef);

    /// <summary>The number by which to report an order, or a request about it. One of an earlier day is 0, since it may now mean another.</summary>
    public uint Of(SessionOrder order, RequestRef? request) => IsOfToday(order.Id) ? request?.Number ?? 0 : 0;

    private bool IsOfToday(OrderId id) => id.Raw > Day.LastEarlierOrder.Raw;
}
