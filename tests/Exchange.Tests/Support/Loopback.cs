using System.Net;
using System.Net.Sockets;

namespace Exchange.Tests.Support;

internal static class Loopback
{
    /// <summary>A client that goes past any proxy in the environment.</summary>
    public static HttpClient Http(Uri node = null) => new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = node };

    /// <summary>macOS has only 127.0.0.1, unless it is given more.</summary>
    public static bool Has(string address)
    {
        try
        {
            using var bound = new TcpClient(new IPEndPoint(IPAddress.Parse(address), 0));
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }
}
