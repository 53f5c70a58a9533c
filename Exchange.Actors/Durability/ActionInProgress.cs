using Exchange.Actors.Journal;
using MessagePack;

namespace Exchange.Actors.Durability;

/// <summary>A message that an operator's action has caused. Its receiver reports to the operations desk once it has dealt with it.</summary>
[Stored(6), MessagePackObject]
internal sealed record Instruction([property: Key(0)] long Action, [property: Key(1)] object Message);

/// <summary>What an action has done.</summary>
/// <param name="Orders">How many were cancelled.</param>
/// <param name="Connections">How many were cut.</param>
/// <param name="Trades">How many were broken.</param>
/// <param name="Refusal">Why nothing was done.</param>
/// <param name="Note">Something that the operator may not expect.</param>
[MessagePackObject]
internal readonly record struct Effects(
    [property: Key(0)] int Orders = 0,
    [property: Key(1)] int Connections = 0,
    [property: Key(2)] int Trades = 0,
    [property: Key(3)] string? Refusal = null,
    [property: Key(4)] string? Note = null)
{
    public Effects Plus(in Effects more) =>
        new(Orders + more.Orders, Connections + more.Connections, Trades + more.Trades, Refusal ?? more.Refusal, Note ?? more.Note);
}

/// <summary>
/// One actor's part in an action, sent with the row that holds it. The action is finished when every actor has reported
/// as many instructions as others say that they passed to it.
/// </summary>
[Stored(7), MessagePackObject]
internal sealed record InstructionDone([property: Key(0)] long Action, [property: Key(1)] ActorId[] PassedTo, [property: Key(2)] Effects Effects);

/// <summary>The instruction that an actor is dealing with.</summary>
internal sealed class ActionInProgress(long action)
{
    public long Number => action;

    public List<ActorId> PassedTo { get; } = [];

    public Effects Effects { get; set; }

    public InstructionDone Report() => new(action, [.. PassedTo], Effects);
}
