using System.Net;
using System.Net.Security;

namespace Exchange.Contracts.Amd;

/// <summary>Where a <see cref="FeedClient"/> finds the venue.</summary>
/// <param name="feed">Channel A: a multicast group to join, or an address of this machine to listen on.</param>
/// <param name="replay">The replay service. A name may stand for several gateways.</param>
/// <param name="session">A session whose protocol is <c>replay</c>.</param>
public sealed class FeedClientOptions(IPEndPoint feed, EndPoint replay, string session, string password)
{
    /// <summary>Channel B, which carries the same packets.</summary>
    public IPEndPoint? FeedB { get; init; }

    /// <summary>
    /// With the snapshot feed, the client starts from the next snapshot, and may miss a correction made to a definition earlier in the day.
    /// Without it, it replays the day so far.
    /// </summary>
    public IPEndPoint? Snapshot { get; init; }

    /// <summary>The address of the network interface on which to join multicast groups.</summary>
    public IPAddress Interface { get; init; } = IPAddress.Loopback;

    /// <summary>For a replay port that speaks TLS.</summary>
    public SslClientAuthenticationOptions? Tls { get; init; }

    /// <summary>How long the replay service may fail to answer before the client gives up.</summary>
    public TimeSpan Patience { get; init; } = TimeSpan.FromSeconds(30);

    internal IPEndPoint Feed => feed;

    internal EndPoint Replay => replay;

    internal ReplayLogin Login { get; } = session.Length <= 10 && password.Length <= 10
        ? new ReplayLogin(new AmdText(session), new AmdText(password))
        : throw new ArgumentException("A replay session's name and password have at most 10 characters each.");
}
