using Akka.Actor;
using Exchange.Actors.Durability;
using Exchange.Actors.Hosting;
using Exchange.Actors.Journal;
using Exchange.Actors.Sessions;

namespace Exchange.Node.Server.Gateway;

/// <summary>Connects a socket to its session's actor.</summary>
internal sealed class SessionConnector(ActorSystem system, ClusterNodes nodes, IRouter router, LocalActors localActors)
{
    /// <summary>Starts the actor that stands for a socket.</summary>
    public IActorRef StartSocketActor(Props props) => system.ActorOf(props);

    /// <summary>Stops a socket's actor. The session watches it, and so learns that the connection has ended.</summary>
    public void StopSocketActor(IActorRef socket) => system.Stop(socket);

    /// <summary>Adds a socket's unsent bytes to the node's metrics until the result is disposed of.</summary>
    public IDisposable WatchBacklog(Func<long> read) => localActors.Meters.WatchBacklog(read);

    /// <summary>Brings the session to this node, and gives it the logon.</summary>
    public async Task ConnectAsync(SessionId session, byte[] logon, IActorRef socket, CancellationToken stop)
    {
        await nodes.BringHereAsync(session, stop);
        router.Tell(ActorId.Of(session), new Connect(logon), socket);
    }
}
