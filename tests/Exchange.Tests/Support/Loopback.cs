namespace Exchange.Tests.Support;

internal static class Loopback
{
    /// <summary>A client that goes past any proxy in the environment.</summary>
    public static HttpClient Http(Uri node = null) => new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = node };
}
