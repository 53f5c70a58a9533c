using System.Net.Security;
using System.Net.Sockets;
using Exchange.Actors.Hosting;
using Exchange.Node.Access;

namespace Exchange.Node.Gateway;

/// <summary>What a node's member ports share.</summary>
/// <param name="certificate">With one, every port speaks TLS and nothing else.</param>
internal sealed class MemberGateway(
    VenueHost host, SslStreamCertificateContext? certificate, PasswordCheck passwords, RefusedLogons refusals)
{
    public VenueHost Host => host;

    public PasswordCheck Passwords => passwords;

    public RefusedLogons Refusals => refusals;

    public GatewayLimits Limits { get; } = GatewayLimits.From(host.Settings);

    public async Task<Stream> OpenAsync(Socket socket, CancellationToken stop)
    {
        socket.NoDelay = true;

        // ATP and replay need no heartbeats, so only this finds a peer that has vanished, cancels its orders and lets it log in again.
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
