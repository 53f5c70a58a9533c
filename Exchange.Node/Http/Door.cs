using System.Net;
using System.Security.Cryptography;
using Exchange.Actors.Hosting;
using Exchange.Node.Admin;
using Microsoft.AspNetCore.Http;

namespace Exchange.Node.Http;

/// <summary>Lets a request through to the venue if its token may do what it asks and the node is ready.</summary>
internal sealed class Door(AccessToken[] tokens)
{
    private const string Scheme = "Bearer ";

    private volatile VenueHost? _host;

    public bool IsReady => _host is { IsHealthy: true };

    public bool IsServing => _host is { Failure.IsCompleted: false };

    public VenueHost Venue =>
        _host is { Failure.IsCompleted: false } host ? host : throw ApiException.Unavailable("The node is not ready. Try again, or try another node.");

    public void Serve(VenueHost? host) => _host = host;

    public AccessToken Admit(HttpContext context, TokenRole needed)
    {
        string header = context.Request.Headers.Authorization.ToString();
        if (!header.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase))
            throw Unknown(context, "This needs a token, in the header Authorization: Bearer TOKEN.");

        // Every token is compared in full, so the time taken tells nothing.
        byte[] hash = AccessToken.HashOf(header[Scheme.Length..].Trim());
        if (Array.FindAll(tokens, known => CryptographicOperations.FixedTimeEquals(known.Hash, hash)) is not [var token, ..])
            throw Unknown(context, "The node does not know this token.");
        return token.Role == needed || token.Role == TokenRole.Operator
            ? token
            : throw new ApiException(HttpStatusCode.Forbidden, $"The token {token.Name} may only {(token.Role == TokenRole.Viewer ? "read listings" : "give prices")}.");
    }

    private static ApiException Unknown(HttpContext context, string cause)
    {
        context.Response.Headers.WWWAuthenticate = Scheme.Trim();
        return new ApiException(HttpStatusCode.Unauthorized, cause);
    }
}
