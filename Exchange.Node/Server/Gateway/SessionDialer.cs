using Akka.Actor;
using Exchange.Actors.Durability;
using Exchange.Actors.Hosting;
using Exchange.Actors.Journal;
using Exchange.Actors.Sessions;

namespace Exchange.Node.Server.Gateway;

/// <summary>Puts a socket through to its session's actor.</summary>
internal sealed class SessionDialer(ActorSystem system, ClusterNodes nodes, IRouter router, LocalActors localActors)
{
    /// <summary>Starts the actor that stands for a socket.</summary>
    public IActorRef StartSocketActor(Props props) => system.ActorOf(props);

    /// <summary>The session watches that actor, so it hears of the end of the connection however that came about.</summary>
    public void HangUp(IActorRef socket) => system.Stop(socket);

    /// <summary>Has the bytes that wait in a socket counted until the result is disposed of.</summary>
    public IDisposable WatchBacklog(Func<long> read) => localActors.Meters.WatchBacklog(read);

    /// <summary>Brings the session to this node, and gives it the logon.</summary>
    public async Task ConnectAsync(SessionId session, byte[] logon, IActorRef socket, CancellationToken stop)
    {
        await nodes.BringHereAsync(session, stop);
        router.Tell(ActorId.Of(session), new Connect(logon), socket);
    }
}
