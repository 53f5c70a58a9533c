using System.Net;
using Exchange.Node.Server.Access;
using Exchange.Node.Server.Admin;
using Microsoft.AspNetCore.Http;

namespace Exchange.Node.Server.Http;

/// <summary>
/// Keeps web pages from elsewhere away from the demo, which listens beside the visitor's browser. Such a page can open a WebSocket to loopback,
/// or point a name of its own there. A real node cannot go by these headers, since a proxy passes on its own name and market data is for any page.
/// </summary>
internal static class LoopbackOnly
{
    public static Task CheckAsync(HttpContext context, RequestDelegate next)
    {
        var (host, origin) = (context.Request.Host, context.Request.Headers.Origin);
        bool isLoopback = host.Host.Equals("localhost", StringComparison.OrdinalIgnoreCase) || (IPAddress.TryParse(host.Host, out var address) && LogonBackoff.IsLoopback(address));
        if (!isLoopback || !LogonBackoff.IsLoopback(context.Connection.RemoteIpAddress!))
            throw new ApiException(HttpStatusCode.Forbidden, "The demo answers only on its own machine, as 127.0.0.1 or localhost.");
        return origin.Count == 0 || $"http://{host}".Equals(origin, StringComparison.OrdinalIgnoreCase)
            ? next(context)
            : throw new ApiException(HttpStatusCode.Forbidden, "The demo answers no web page but its own.");
    }
}
