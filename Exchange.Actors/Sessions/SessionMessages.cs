using Exchange.Actors.Durability;
using Exchange.Actors.Journal;
using MessagePack;

namespace Exchange.Actors.Sessions;

/// <summary>Journaled so that a session that loses its node knows on recovery that it has lost its connection.</summary>
[Stored(75), MessagePackObject]
internal sealed record ConnectionChanged([property: Key(0)] Timestamp Time, [property: Key(1)] bool IsConnected);

/// <summary>Answered by a <see cref="ConnectionChanged"/> that says how things stand.</summary>
internal sealed record GetConnection;

/// <summary>Which trading day a session is in, and whether that day's connectivity has closed.</summary>
[Stored(77), MessagePackObject]
internal sealed record SessionDay([property: Key(0)] DateOnly Day, [property: Key(1)] bool IsOver);

/// <summary>A scenario's new order. Answered by <see cref="Entered"/>.</summary>
internal sealed record EnterOrder(Ticket Ticket) : IUnrepeatable;

internal sealed record Entered(OrderId Id);

/// <summary>A scenario's amendment or cancel. Answered by <see cref="Changed"/>.</summary>
internal sealed record ChangeOrder(OrderId Id, Change Change) : IUnrepeatable;

/// <param name="IsKnown">False if the session no longer knows the order, so that no book will answer.</param>
internal sealed record Changed(bool IsKnown);
