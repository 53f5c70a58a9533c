using System.Runtime.InteropServices;

namespace Exchange.Actors.Matching;

/// <summary>An auction book's open orders, earliest first.</summary>
internal sealed class TimeQueue<T>(int capacity, Func<T, MemberId> memberOf) where T : struct
{
    private readonly LinkedList<T> _orders = new();
    private readonly Dictionary<OrderId, LinkedListNode<T>> _byId = [];
    private readonly Dictionary<MemberId, int> _countByMember = [];

    public int Count => _orders.Count;

    public ref T this[OrderId id] =>
        ref (_byId.GetValueOrDefault(id) ?? throw new InvalidOperationException($"The journal names order {id}, which is not in the book.")).ValueRef;

    public bool Contains(OrderId id) => _byId.ContainsKey(id);

    /// <summary>A member needs fewer orders than there are free places, so it takes at most half of what others leave.</summary>
    public bool HasRoomFor(MemberId member) => _countByMember.GetValueOrDefault(member) < capacity - Count;

    public void Add(OrderId id, in T order)
    {
        _byId.Add(id, _orders.AddLast(order));
        CollectionsMarshal.GetValueRefOrAddDefault(_countByMember, memberOf(order), out _)++;
    }

    public void Remove(OrderId id)
    {
        if (!_byId.Remove(id, out var node))
            return;
        _orders.Remove(node);
        _countByMember[memberOf(node.Value)]--;
    }

    /// <summary>A copy, so the book may change while it is read. An order's index in it is its turn.</summary>
    public T[] ToArray() => [.. _orders];
}
