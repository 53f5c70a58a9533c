using Exchange.Actors.Durability;
using Exchange.Actors.Journal;

namespace Exchange.Node.BackOffice.Audit;

/// <summary>A message between two actors.</summary>
/// <param name="Peer">The other actor.</param>
internal readonly record struct PeerMessage(ActorId Peer, object Message)
{
    /// <summary>The message, whether or not an operator's action caused it.</summary>
    public object Content => Message is Instruction instruction ? instruction.Message : Message;
}

/// <summary>The audit's own account of one actor. It shares no logic with the actor, so that a bug there cannot hide itself.</summary>
internal interface ILedger
{
    /// <summary>Checks one row: the messages that it took, the events that it holds and the messages that it sent.</summary>
    void Read(List<PeerMessage> taken, List<object> events, List<PeerMessage> sent);

    /// <summary>Checks what is left at the journal's end.</summary>
    void Close(InFlight inFlight);
}
