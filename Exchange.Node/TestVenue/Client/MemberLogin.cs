using System.Net;
using Exchange.Contracts.Atp;

namespace Exchange.Node.TestVenue.Client;

/// <summary>How one of the program's tools reaches a session of either protocol.</summary>
/// <param name="Fix">With the port of whichever protocol it is.</param>
internal sealed record MemberLogin(bool IsAtp, FixLogin Fix)
{
    public AtpClientOptions Atp => new()
    {
        Gateways = [new DnsEndPoint(Fix.Host, Fix.Port)],
        SenderId = Fix.Session,
        Password = Fix.Password,
        Tls = Fix.Tls is { } tls ? _ => tls : null,

        // A lost connection has cancelled the run's orders, and another would enter those that were still unanswered.
        ReconnectFor = TimeSpan.Zero,
    };

    public Task<ITrader> ConnectAsync(Action<TraderNews> hear, CancellationToken stop) =>
        IsAtp ? AtpTrader.LogInAsync(Atp, hear, stop) : FixTrader.LogOnAsync(Fix, hear, stop);
}
