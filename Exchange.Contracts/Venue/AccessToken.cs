using System.Security.Cryptography;
using System.Text;

namespace Exchange.Contracts;

internal enum TokenRole
{
    /// <summary>May read the listings.</summary>
    Viewer,

    /// <summary>May do everything.</summary>
    Operator,

    /// <summary>May give the primary markets' prices.</summary>
    PriceFeed,
}

/// <summary>A key to a node's HTTP port. Only its hash is held, and it is never journaled.</summary>
/// <param name="Name">Who its holder is in the journal.</param>
internal sealed record AccessToken(string Name, TokenRole Role, byte[] Hash)
{
    /// <summary>The name of the operator's token that every node has.</summary>
    public const string SharedName = "admin";

    public const int MaxLength = 256;

    public static AccessToken Of(string name, TokenRole role, string secret) => new(name, role, HashOf(secret));

    public static byte[] HashOf(string secret) => SHA256.HashData(Encoding.UTF8.GetBytes(secret));

    /// <summary>Whether it can travel in an HTTP header as it is.</summary>
    public static bool IsWellFormed(string secret) => secret.Length is > 0 and <= MaxLength && !secret.AsSpan().ContainsAnyExceptInRange('!', '~');
}
