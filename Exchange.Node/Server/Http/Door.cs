using System.Net;
using Exchange.Actors.Hosting;
using Exchange.Node.Server.Access;
using Exchange.Node.Server.Admin;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Routing;

namespace Exchange.Node.Server.Http;

/// <summary>Lets a request through to the venue if its token may do what it asks and the node is ready.</summary>
internal sealed class Door(TokenCheck tokens)
{
    /// <summary>So that a price feed or a dashboard that leaks connections cannot keep operators from the kill switch.</summary>
    public const int KeptForEachLesserRole = 128;

    private const string Scheme = "Bearer ";

    private volatile VenueApi? _host;

    public bool IsReady => _host is { Readiness.IsReady: true };

    public bool IsServing => _host is { Lifetime.Failure.IsCompleted: false };

    public VenueApi Venue =>
        _host is { Lifetime.Failure.IsCompleted: false } host ? host : throw ApiException.Unavailable("The node is not ready. Try again, or try another node.");

    /// <summary>The token that a request was let in with.</summary>
    public static AccessToken TokenOf(HttpContext context) => context.Features.GetRequiredFeature<AccessToken>();

    public void Serve(VenueApi? host) => _host = host;

    /// <summary>Stands before every route. One that names no <see cref="Audience"/> is for operators, so forgetting to name one opens nothing.</summary>
    public async Task AdmitAsync(HttpContext context, RequestDelegate next)
    {
        if (context.GetEndpoint() is RouteEndpoint route && (route.Metadata.GetMetadata<Audience>() ?? Audience.Operators).Role is { } needed)
        {
            var token = await IdentifyAsync(context);
            context.Features.GetRequiredFeature<ConnectionLimiter.Place>().Keep($"{token.Role}", token.Role == TokenRole.Operator ? int.MaxValue : KeptForEachLesserRole);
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
