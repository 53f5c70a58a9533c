using System.Net;
using System.Net.Security;
using Exchange.Actors.Hosting;
using Exchange.Node.Server.Http;

namespace Exchange.Node.Server.Hosting;

/// <param name="Fix">Port 0 takes any free one, as it does for <paramref name="Http"/>.</param>
internal sealed record NodeOptions(string DataFolder, IPEndPoint Fix, IPEndPoint Http, HostOptions Host)
{
    /// <summary>A PostgreSQL connection string. Without it the journal is in the data folder.</summary>
    public string? Database { get; init; }

    /// <summary>The shared operator's token. Without it, the one in the environment or else the data folder is used.</summary>
    public string? OperatorToken { get; init; }

    /// <summary>For replay of market data, at the address of the FIX port.</summary>
    public PortChoice ReplayPort { get; init; }

    /// <summary>On the FIX port's address.</summary>
    public PortChoice AtpPort { get; init; }

    /// <summary>With a certificate, every member port speaks TLS.</summary>
    public SslStreamCertificateContext? MemberTls { get; init; }

    /// <summary>The routes of the console's order ticket, which only the demo has.</summary>
    public IDemoRoutes? Demo { get; init; }
}
