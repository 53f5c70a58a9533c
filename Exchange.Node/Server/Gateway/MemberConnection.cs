using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using Exchange.Actors.Sessions;
using Serilog;

namespace Exchange.Node.Server.Gateway;

/// <summary>An accepted connection, with the steps of a logon that every protocol has.</summary>
internal sealed class MemberConnection(
    Socket socket, Stream stream, LogonAttempt attempt, MemberGateway gateway, CancellationToken logonTime,
    CancellationToken closing)
{
    public Stream Stream => stream;

    public MemberGateway Gateway => gateway;

    public GatewayLimits Limits => gateway.Limits;

    public IPEndPoint Peer => attempt.Peer;

    /// <summary>Cancelled when the time for logging on is up, whether or not the member has, and when the port closes.</summary>
    public CancellationToken LogonTime => logonTime;

    /// <summary>Cancelled when the port closes.</summary>
    public CancellationToken Closing => closing;

    /// <summary>To be called once the connection has proved whose it is.</summary>
    public required Action Admitted { get; init; }

    /// <summary>The first message, or null if there is none to answer.</summary>
    public async Task<byte[]?> ReadLogonAsync(FrameReader reader)
    {
        if (await reader.ReadAsync(logonTime, most: 1) is [var logon])
            return logon;
        if (reader.Fault is not null)
            Refuse(reader.Fault);
        return null;
    }

    /// <summary>The named session, or null if it is unknown or may not connect from this address. No reply is sent.</summary>
    public Login? Identify(string? name)
    {
        var login = gateway.Venue.Directory.FindLogin(name ?? "");
        attempt.Session = login?.Name;
        if (login is null)
            Refuse($"its sender, '{string.Concat((name ?? "").Take(32).Select(c => c is >= ' ' and <= '~' ? c : '?'))}', is not a session");
        else if (!SourceAddresses.Allow(login.AllowedAddresses, Peer.Address))
            Refuse("its address is not among the session's allowed addresses");
        else
            return login;
        return null;
    }

    public Task<bool> VerifyAsync(string? password, Login login) => gateway.Passwords.VerifyAsync(password, login, Peer.Address, logonTime);

    /// <summary>Logs why a connection that has logged on is about to be closed without a reply.</summary>
    public void Ignore(string cause) => Log.Warning("Closed the connection from {Peer}: {Cause}", Peer, cause);

    /// <summary>Tells operators why the logon is refused. The connection is told nothing.</summary>
    public void Refuse(string cause) => attempt.Refuse(cause);

    public async Task RefuseAsync(string cause, byte[] reply)
    {
        Refuse(cause);
        await stream.WriteAsync(reply, logonTime);
        await CloseGentlyAsync();
    }

    /// <summary>Drains input before closing: unread input resets a socket, and the peer may lose our last message.</summary>
    public async Task CloseGentlyAsync()
    {
        using var brief = new CancellationTokenSource(TimeSpan.FromSeconds(1));
        byte[] ignored = new byte[4096];
        try
        {
            if (stream is SslStream secured)
                await secured.ShutdownAsync().WaitAsync(brief.Token);
            socket.Shutdown(SocketShutdown.Send);
            while (await socket.ReceiveAsync(ignored, brief.Token) > 0)
            {
            }
        }
        catch (OperationCanceledException)
        {
        }
    }
}
