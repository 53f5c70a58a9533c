using System.Net.Security;
using System.Net.Sockets;
using Exchange.Actors.Hosting;
using Exchange.Actors.Journal;
using Exchange.Actors.Sessions;
using Exchange.Actors.Time;
using Exchange.Node.Server.Access;

namespace Exchange.Node.Server.Gateway;

/// <summary>What a node's member ports share.</summary>
/// <param name="certificate">With one, every port speaks TLS and nothing else.</param>
internal sealed class MemberGateway(
    VenueClient venue, VenueIdentity identity, NodeClocks clocks, Database database, SessionConnector connector, GatewayLimits limits,
    PasswordCheck passwords, RefusedLogons refusals, SslStreamCertificateContext? certificate = null)
{
    public VenueClient Venue => venue;

    public string CompId => identity.CompId;

    public IClock Elapsed => clocks.Elapsed;

    public Database Database => database;

    public SessionConnector Connector => connector;

    public PasswordCheck Passwords => passwords;

    public RefusedLogons Refusals => refusals;

    public GatewayLimits Limits => limits;

    public async Task<Stream> OpenAsync(Socket socket, CancellationToken stop)
    {
        socket.NoDelay = true;

        // ATP and replay need no heartbeats, so only TCP keep-alive finds a peer that has vanished.
        // Its orders can then be cancelled, and it can log in again.
        socket.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.KeepAlive, true);
        socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveTime, 15);
        socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveInterval, 5);
        socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveRetryCount, 3);
        var plain = new NetworkStream(socket);
        if (certificate is null)
            return plain;
        var secured = new SslStream(plain);
        try
        {
            await secured.AuthenticateAsServerAsync(new SslServerAuthenticationOptions { ServerCertificateContext = certificate }, stop);
            return secured;
        }
        catch
        {
            await secured.DisposeAsync();
            throw;
        }
    }
}
