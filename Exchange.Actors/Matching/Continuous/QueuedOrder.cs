using System.Runtime.CompilerServices;

namespace Exchange.Actors.Matching;

/// <summary>A resting order with its places in the book's structures.</summary>
internal struct QueuedOrder
{
    public RestingOrder Order;

    /// <summary>The time priority of the lit part: the order's own rank, until an iceberg draws a new peak.</summary>
    public long LitRank;
    public int Level;
    public int ExpiryPlace;
    public QueueLink Lit;
    public QueueLink Hidden;
}

internal struct QueueLink
{
    public int Previous;
    public int Next;
}

/// <summary>Picks one of the two queues that an order can be in, so that both share the linking code at no cost.</summary>
internal interface IQueueKind
{
    static abstract ref QueueLink Link(ref QueuedOrder order);

    static abstract long Rank(in QueuedOrder order);
}

internal readonly struct LitQueue : IQueueKind
{
    public static ref QueueLink Link(ref QueuedOrder order) => ref order.Lit;

    public static long Rank(in QueuedOrder order) => order.LitRank;
}

internal readonly struct HiddenQueue : IQueueKind
{
    public static ref QueueLink Link(ref QueuedOrder order) => ref order.Hidden;

    public static long Rank(in QueuedOrder order) => order.Order.Rank;
}

// Whether an order is at the end of its queue is unpredictable, and a mispredicted branch costs more than the linking.
// So nothing here branches on it: a missing neighbour is slot 0, which takes the write, and the queue's ends change by masks.
internal static class Queues
{
    /// <summary>Links an order in by its rank. That is at the back, except for one rounded to a new price overnight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Link<TKind>(this Pool<QueuedOrder> orders, ref QueueEnds queue, ref QueuedOrder order, int slot) where TKind : IQueueKind
    {
        int previous = queue.Last, next = 0;
        while (TKind.Rank(orders[previous]) > TKind.Rank(order))
        {
            next = previous;
            previous = TKind.Link(ref orders[previous]).Previous;
        }
        TKind.Link(ref order) = new QueueLink { Previous = previous, Next = next };
        TKind.Link(ref orders[previous]).Next = TKind.Link(ref orders[next]).Previous = slot;
        (queue.First, queue.Last) = (IfNone(previous, slot, queue.First), IfNone(next, slot, queue.Last));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Unlink<TKind>(this Pool<QueuedOrder> orders, ref QueueEnds queue, ref QueuedOrder order) where TKind : IQueueKind
    {
        var link = TKind.Link(ref order);
        TKind.Link(ref orders[link.Previous]).Next = link.Next;
        TKind.Link(ref orders[link.Next]).Previous = link.Previous;
        (queue.First, queue.Last) = (IfNone(link.Previous, link.Next, queue.First), IfNone(link.Next, link.Previous, queue.Last));
    }

    private static int IfNone(int slot, int then, int otherwise) => otherwise ^ ((otherwise ^ then) & ((slot - 1) >> 31));
}
