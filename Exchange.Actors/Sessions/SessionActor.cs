using Akka.Actor;
using Exchange.Actors.Durability;
using Exchange.Actors.Journal;

namespace Exchange.Actors.Sessions;

/// <summary>The sharded actor that owns one <see cref="SessionMachine"/>, and tells it when a socket has gone.</summary>
internal sealed class SessionActor(ActorId id, NodeServices node, SessionServices services)
    : DurableActor(id, node, batch => new SessionMachine(batch, services))
{
    protected override void OnCommand(object message)
    {
        if (message is Connect)
            Context.Watch(Sender);
        base.OnCommand(message is Terminated lost ? new SocketLost(new Recipient(lost.ActorRef)) : message);
    }
}
