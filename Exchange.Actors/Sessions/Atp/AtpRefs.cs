using MessagePack;

namespace Exchange.Actors.Sessions.Atp;

/// <summary>Where the present run of sequence numbers stands.</summary>
/// <param name="LastEarlierOrder">This order and those before it were entered under numbers that have since been reset.</param>
[Stored(141), MessagePackObject]
internal sealed record AtpDay([property: Key(0)] OrderId LastEarlierOrder, [property: Key(1)] bool HasLoggedIn);

/// <summary>In snapshots only: today's orders, each as its orderRef and its id less those of the one before.</summary>
[Stored(232), MessagePackObject]
internal sealed record AtpRefsKept([property: Key(0)] uint[] RefSteps, [property: Key(1)] long[] IdSteps);

/// <summary>Today's orders by their orderRef. Both numbers only rise, so two lists are the index.</summary>
internal sealed class AtpRefs
{
    private List<uint> _refs = [];
    private List<OrderId> _ids = [];

    public AtpDay Day { get; private set; } = new(default, false);

    public int Count => _refs.Count;

    public void Apply(AtpDay day)
    {
        if (day.LastEarlierOrder != Day.LastEarlierOrder)
            (_refs, _ids) = ([], []);
        Day = day;
    }

    public void Apply(AtpRefsKept kept)
    {
        var (number, id) = (0u, 0L);
        for (int index = 0; index < kept.RefSteps.Length; index++)
        {
            _refs.Add(number += kept.RefSteps[index]);
            _ids.Add(new OrderId(id += kept.IdSteps[index]));
        }
    }

    public AtpRefsKept Snapshot()
    {
        var kept = new AtpRefsKept(new uint[Count], new long[Count]);
        var (number, id) = (0u, 0L);
        for (int index = 0; index < Count; (number, id) = (_refs[index], _ids[index].Raw), index++)
            (kept.RefSteps[index], kept.IdSteps[index]) = (_refs[index] - number, _ids[index].Raw - id);
        return kept;
    }

    /// <summary>A snapshot enters some orders again, after <see cref="AtpRefsKept"/> has listed them.</summary>
    public void Add(OrderId id, Ticket ticket)
    {
        if (!IsOfToday(id) || ticket.Ref is not { } named || (Count > 0 && id.Raw <= _ids[^1].Raw))
            return;
        _refs.Add(named.Number);
        _ids.Add(id);
    }

    public OrderId Find(uint orderRef) => _refs.BinarySearch(orderRef) is >= 0 and var index ? _ids[index] : default;

    /// <summary>The number by which to report an order, or a request about it. One of an earlier day is 0, since it may now mean another.</summary>
    public uint Of(SessionOrder order, RequestRef? request) => IsOfToday(order.Id) ? request?.Number ?? 0 : 0;

    private bool IsOfToday(OrderId id) => id.Raw > Day.LastEarlierOrder.Raw;
}
