using System.Net;
using System.Security.Cryptography;
using Exchange.Actors.Time;

namespace Exchange.Node.Server.Access;

/// <summary>
/// Checks the tokens of the HTTP port. Behind a proxy, operators share an address with the public, so requests never queue behind each other:
/// each waits by itself, and one whose token has worked from that address before does not wait at all.
/// </summary>
internal sealed class TokenCheck(AccessToken[] tokens, LogonBackoff backoff)
{
    /// <summary>The name that failed tokens are counted under. No session can have this name.</summary>
    public const string Name = "HTTP tokens";

    /// <summary>Null for a token that is not known.</summary>
    public async Task<AccessToken?> FindAsync(string secret, IPAddress from, CancellationToken stop)
    {
        // Every token is compared in full, and a right one waits as long as a wrong one, so the time taken tells nothing.
        byte[] hash = AccessToken.HashOf(secret);
        var token = Array.FindAll(tokens, known => CryptographicOperations.FixedTimeEquals(known.Hash, hash)).FirstOrDefault();
        var source = backoff.Of(from, Name);
        if (token is not null && source.HasProven(token.Name))
            return token;

        var due = backoff.Clock.Now + source.Pause;
        if (token is null)
            source.Fail();
        await backoff.Clock.WaitUntilAsync(due, stop);
        stop.ThrowIfCancellationRequested();
        if (token is not null)
            source.Prove(token.Name);
        return token;
    }
}
