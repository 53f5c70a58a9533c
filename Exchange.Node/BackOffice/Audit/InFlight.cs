using Exchange.Actors.Durability;
using Exchange.Actors.Journal;

namespace Exchange.Node.BackOffice.Audit;

/// <summary>The requests and actions that a message still on its way accounts for.</summary>
internal sealed class InFlight
{
    public HashSet<RequestKey> Requests { get; } = [];

    public HashSet<long> Actions { get; } = [];

    public void Add(ActorId from, ActorId to, object message)
    {
        if (message is InstructionDone done)
            Actions.Add(done.Action);
        if (message is Instruction instruction)
        {
            Actions.Add(instruction.Action);
            message = instruction.Message;
        }
        if ((from.IsBook ? RequestKey.AnsweredBy(message, new SessionId(to.Number)) : RequestKey.Of(message)) is { } request)
            Requests.Add(request);
    }
}
