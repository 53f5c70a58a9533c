using Exchange.Actors.Durability;
using MessagePack;

namespace Exchange.Actors.Sessions;

/// <summary>The drop copy sessions of a trading session's member.</summary>
/// <param name="Trades">All of them.</param>
/// <param name="Orders">Those that take orders too.</param>
[MessagePackObject]
internal sealed record CopyTargets([property: Key(0)] SessionId[] Trades, [property: Key(1)] SessionId[] Orders)
{
    public bool Equals(CopyTargets? other) => other is not null && Trades.SequenceEqual(other.Trades) && Orders.SequenceEqual(other.Orders);

    public override int GetHashCode() => HashCode.Combine(Trades.Length, Orders.Length);
}

/// <summary>From a trading session to a drop copy session: all that one report needs, so that the receiver keeps no orders.</summary>
/// <param name="Event">The book's event, or a <see cref="Replaced"/>.</param>
/// <param name="Ticket">With the id and the instrument's names as the drop copy gives them.</param>
/// <param name="Progress">The order after the event.</param>
/// <param name="CancelId">The id of the cancel that the event answers, if any.</param>
/// <param name="Unmatched">What the Market at Close lock took off the order.</param>
[Stored(190), MessagePackObject]
internal sealed record Copied(
    [property: Key(0)] object Event,
    [property: Key(1)] Ticket Ticket,
    [property: Key(2)] OrderProgress Progress,
    [property: Key(3)] string Ccp,
    [property: Key(4)] string? CancelId,
    [property: Key(5)] Quantity Unmatched);

/// <summary>An amendment took effect, whichever event of the book said so.</summary>
[Stored(191), MessagePackObject]
internal sealed record Replaced([property: Key(0)] Timestamp Time, [property: Key(1)] string PreviousId);
