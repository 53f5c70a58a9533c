using System.Net;
using System.Net.Security;

namespace Exchange.Contracts.Atp;

/// <summary>Where and how an <see cref="AtpClient"/> logs in.</summary>
public sealed class AtpClientOptions
{
    /// <summary>The venue's ATP ports, which are tried in turn.</summary>
    public required IReadOnlyList<EndPoint> Gateways { get; init; }

    public required string SenderId { get; init; }

    public required string Password { get; init; }

    /// <summary>The first of the venue's messages that is wanted. The default gives the whole day again.</summary>
    public uint NextExpected { get; init; } = 1;

    /// <summary>Gives the TLS settings for a gateway. Without it there is no TLS.</summary>
    public Func<EndPoint, SslClientAuthenticationOptions>? Tls { get; init; }

    /// <summary>Either side gives the connection up when the other has been silent for three of these. At most an hour.</summary>
    public TimeSpan HeartbeatInterval { get; init; } = TimeSpan.FromSeconds(5);

    /// <summary>How long to try the gateways after a connection is lost. Requests that are waiting are sent, however late, when one answers.</summary>
    public TimeSpan ReconnectFor { get; init; } = TimeSpan.FromMinutes(1);

    /// <summary>The most requests that the venue has yet to take in, and the most events that have yet to be read. At most a million.</summary>
    public int QueueLength { get; init; } = 8_192;
}

/// <summary>A message from the venue. Match <paramref name="Message"/> against <see cref="AtpTrade"/> and the other types.</summary>
/// <param name="Number">The sequence number in its header.</param>
public readonly record struct AtpEvent(uint Number, IAtpMessage Message);

/// <summary>An <see cref="AtpClient"/> could not log in, or has ended for good.</summary>
public sealed class AtpException(string message, Exception? cause = null) : Exception(message, cause);
