namespace Exchange.Actors.Matching;

/// <summary>An auction book's open orders, earliest first.</summary>
internal sealed class TimeQueue<T> where T : struct
{
    private readonly LinkedList<T> _orders = new();
    private readonly Dictionary<OrderId, LinkedListNode<T>> _byId = [];

    public int Count => _orders.Count;

    public ref T this[OrderId id] =>
        ref (_byId.GetValueOrDefault(id) ?? throw new InvalidOperationException($"The journal names order {id}, which is not in the book.")).ValueRef;

    public bool Contains(OrderId id) => _byId.ContainsKey(id);

    public void Add(OrderId id, in T order) => _byId.Add(id, _orders.AddLast(order));

    public void Remove(OrderId id)
    {
        if (_byId.Remove(id, out var node))
            _orders.Remove(node);
    }

    /// <summary>A copy, so the book may change while it is read. An order's index in it is its turn.</summary>
    public T[] ToArray() => [.. _orders];
}
