using Exchange.Actors.Journal;
using MessagePack;

namespace Exchange.Actors.Sessions;

/// <summary>As much of a declined request as could be read, for its order record (RTS 24). What was absent or at fault is null.</summary>
/// <param name="ClientId">Even if it had been used before.</param>
/// <param name="Order">The order that an amendment or cancel named.</param>
/// <param name="Symbol">As the request gave it.</param>
[MessagePackObject]
internal sealed record Attempt(
    [property: Key(0)] string? ClientId = null,
    [property: Key(1)] OrderId? Order = null,
    [property: Key(2)] bool IsCancel = false,
    [property: Key(3)] ActorId? Book = null,
    [property: Key(4)] string? Symbol = null,
    [property: Key(5)] Side? Side = null,
    [property: Key(6)] Quantity? Quantity = null,
    [property: Key(7)] Price? Price = null,
    [property: Key(8)] OrderType? Type = null,
    [property: Key(9)] TimeInForce? TimeInForce = null,
    [property: Key(10)] OrderDetails? Details = null);
