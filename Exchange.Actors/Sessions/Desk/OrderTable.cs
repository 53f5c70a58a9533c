using System.Buffers;
using System.IO.Compression;
using Exchange.Actors.Durability;
using Exchange.Actors.Journal;
using MessagePack;

namespace Exchange.Actors.Sessions;

/// <summary>In snapshots only: orders that have ended.</summary>
/// <param name="Steps">Each order's id, less the one before it.</param>
/// <param name="Records">An <see cref="OrderEntered"/> and an <see cref="OrderProgress"/> for each, compressed with Brotli from <paramref name="Length"/> bytes.</param>
[Stored(231), MessagePackObject]
internal sealed record OrdersPacked([property: Key(0)] long[] Steps, [property: Key(1)] int Length, [property: Key(2)] byte[] Records);

/// <summary>
/// A session's orders of the day. Nearly all have ended and are never named again, so those are packed into a few bytes each:
/// the garbage collector has nothing to trace, and a snapshot only copies them.
/// </summary>
internal sealed class OrderTable
{
    public const int OrdersInAPack = 256;

    private const int PageBits = 10;

    private readonly Dictionary<OrderId, SessionOrder> _orders = [];
    private readonly Queue<SessionOrder> _ended = new();
    private readonly List<OrdersPacked> _packs = [];

    // Each packed order's place among all packs, from 1. A session's ids run on without gaps.
    private readonly Dictionary<long, int[]> _places = [];
    private ArrayBufferWriter<byte>? _scratch;

    /// <summary>All that are live, and some that have ended.</summary>
    public IEnumerable<SessionOrder> Unpacked => _orders.Values;

    public IEnumerable<object> Packs => _packs;

    /// <summary>An order that may be changed, until the next <see cref="Add"/>.</summary>
    public SessionOrder this[OrderId id] => Open(id) ?? throw new InvalidOperationException($"The session has no order {id}.");

    public void Add(SessionOrder order)
    {
        // The orders that ended last stay unpacked, since a cancel often crosses with the fill.
        if (_ended.Count >= 2 * OrdersInAPack)
            Pack();
        _orders[order.Id] = order;
        if (!order.IsLive)
            Ended(order);
    }

    public void Ended(SessionOrder order) => _ended.Enqueue(order);

    /// <summary>Finds an order for reading only: a packed order is returned as a copy.</summary>
    public SessionOrder? Find(OrderId id) => _orders.GetValueOrDefault(id) ?? Unpack(id);

    public SessionOrder? Open(OrderId id)
    {
        if (!_orders.TryGetValue(id, out var order) && (order = Unpack(id)) is not null)
            Ended(_orders[id] = order);
        return order;
    }

    public void Apply(OrdersPacked pack)
    {
        int place = _packs.Count * OrdersInAPack;
        _packs.Add(pack);
        long id = 0;
        foreach (long step in pack.Steps)
        {
            id += step;
            if (!_places.TryGetValue(id >> PageBits, out int[]? page))
                _places[id >> PageBits] = page = new int[1 << PageBits];
            page[id & (page.Length - 1)] = ++place;
        }
    }

    private void Pack()
    {
        (_scratch ??= new()).ResetWrittenCount();
        long[] steps = new long[OrdersInAPack];
        for (long index = 0, previous = 0; index < steps.Length; index++)
        {
            var order = _ended.Dequeue();
            _orders.Remove(order.Id);
            Records.Write(_scratch, new OrderEntered(default, order.Id, order.Ticket));
            Records.Write(_scratch, order.Progress(isIdFree: false));
            (steps[index], previous) = (order.Id.Raw - previous, order.Id.Raw);
        }
        var packed = _scratch.GetSpan(BrotliEncoder.GetMaxCompressedLength(_scratch.WrittenCount));
        if (!BrotliEncoder.TryCompress(_scratch.WrittenSpan, packed, out int length, quality: 1, window: 16))
            throw new InvalidOperationException("Ended orders could not be compressed.");
        Apply(new OrdersPacked(steps, _scratch.WrittenCount, packed[..length].ToArray()));
    }

    private SessionOrder? Unpack(OrderId id)
    {
        if (_places.GetValueOrDefault(id.Raw >> PageBits) is not { } page || page[id.Raw & (page.Length - 1)] - 1 is not (>= 0 and var place))
            return null;
        var pack = _packs[place / OrdersInAPack];
        byte[] bytes = new byte[pack.Length];
        if (!BrotliDecoder.TryDecompress(pack.Records, bytes, out _))
            throw new JournalFormatException($"order {id} cannot be unpacked");
        object[] records = [.. Records.Read(Records.Skip(bytes, 2 * (place % OrdersInAPack))).Take(2)];
        return new SessionOrder(id, ((OrderEntered)records[0]).Ticket).Restore((OrderProgress)records[1]);
    }
}
