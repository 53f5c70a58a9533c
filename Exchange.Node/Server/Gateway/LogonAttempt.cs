using System.Net;
using Exchange.Node.Server.Access;
using Serilog;

namespace Exchange.Node.Server.Gateway;

/// <summary>One connection's attempt to log on. It records each refusal in the log and in the logons listing.</summary>
internal sealed class LogonAttempt(string protocol, IPEndPoint peer, RefusedLogons refusals)
{
    public IPEndPoint Peer => peer;

    /// <summary>Set once the connection has named a session that exists, whether or not it can prove it.</summary>
    public string? Session { get; set; }

    public void Refuse(string cause)
    {
        if (Session is null)
            Log.Warning("Refused a connection from {Peer}: {Cause}", peer, cause);
        else
            Log.Warning("Refused a logon as {Session} from {Peer}: {Cause}", Session, peer, cause);
        refusals.Add(protocol, Session, peer.Address, cause);
    }
}
