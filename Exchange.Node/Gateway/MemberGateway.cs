using System.Net.Security;
using System.Net.Sockets;
using Exchange.Actors.Hosting;
using Exchange.Actors.Sessions;

namespace Exchange.Node.Gateway;

/// <summary>What a node's member ports share.</summary>
/// <param name="certificate">With one, every port speaks TLS and nothing else.</param>
internal sealed class MemberGateway(VenueHost host, SslStreamCertificateContext? certificate)
{
    // Hashing a password is slow on purpose, so only one core at a time is spent on it.
    private readonly SemaphoreSlim _hashing = new(1);

    public VenueHost Host => host;

    public GatewayLimits Limits { get; } = GatewayLimits.From(host.Settings);

    public async Task<Stream> OpenAsync(Socket socket, CancellationToken stop)
    {
        socket.NoDelay = true;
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

    public async Task<bool> VerifyAsync(string? password, Login login, CancellationToken stop)
    {
        if (password is null)
            return false;
        await _hashing.WaitAsync(stop);
        try
        {
            return Passwords.Verify(password, login.PasswordHash);
        }
        finally
        {
            _hashing.Release();
        }
    }
}
