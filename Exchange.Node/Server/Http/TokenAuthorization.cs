using System.Net;
using Exchange.Node.Server.Access;
using Exchange.Node.Server.Admin;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Routing;

namespace Exchange.Node.Server.Http;

/// <summary>Middleware that refuses a request unless its token has the route's <see cref="RequiredRole"/>.</summary>
internal sealed class TokenAuthorization(TokenCheck tokens)
{
    /// <summary>
    /// How many connections of viewers, and how many of price feeds, are safe from eviction. The limit stops a client
    /// that leaks connections from keeping operators away from the kill switch.
    /// </summary>
    public const int ProtectedConnectionsPerRole = 128;

    private const string Scheme = "Bearer ";

    /// <summary>The token that a request was let in with.</summary>
    public static AccessToken TokenOf(HttpContext context) => context.Features.GetRequiredFeature<AccessToken>();

    public async Task InvokeAsync(HttpContext context, RequestDelegate next)
    {
        if (context.GetEndpoint() is RouteEndpoint route && RequiredRole.Of(route.Metadata) is { } needed)
        {
            var token = await IdentifyAsync(context);
            context.Features.GetRequiredFeature<ConnectionLimiter.Slot>()
                .Protect($"{token.Role}", token.Role == TokenRole.Operator ? int.MaxValue : ProtectedConnectionsPerRole);
            if (token.Role != needed && token.Role != TokenRole.Operator)
                throw new ApiException(HttpStatusCode.Forbidden, $"The token {token.Name} may only {(token.Role == TokenRole.Viewer ? "read listings" : "give prices")}.");
            context.Features.Set(token);
        }
        await next(context);
    }

    private async Task<AccessToken> IdentifyAsync(HttpContext context)
    {
        string header = context.Request.Headers.Authorization.ToString();
        if (!header.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase))
            throw Unknown(context, "This needs a token, in the header Authorization: Bearer TOKEN.");
        return await tokens.FindAsync(header[Scheme.Length..].Trim(), context.Connection.RemoteIpAddress!, context.RequestAborted)
            ?? throw Unknown(context, "The node does not know this token.");
    }

    private static ApiException Unknown(HttpContext context, string cause)
    {
        context.Response.Headers.WWWAuthenticate = Scheme.Trim();
        return new ApiException(HttpStatusCode.Unauthorized, cause);
    }
}
