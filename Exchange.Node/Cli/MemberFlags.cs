using System.CommandLine;
using System.Globalization;
using System.Net.Security;
using System.Security.Cryptography.X509Certificates;
using Exchange.Node.TestVenue.Client;

namespace Exchange.Node.Cli;

/// <summary>How the commands that act as a member reach a node.</summary>
/// <param name="whichSession">Help for --session.</param>
/// <param name="mostSessions">How many times --session may be given.</param>
internal sealed class MemberFlags(string whichSession, int mostSessions = 1)
{
    private const string FixPassword = "EXCHANGE_FIX_PASSWORD", AtpPassword = "EXCHANGE_ATP_PASSWORD";

    private readonly Option<string> _protocol =
        new Option<string>("--protocol") { Description = "How to send the orders.", DefaultValueFactory = _ => "fix" }.AcceptOnlyFromAmong("fix", "atp");
    private readonly Option<string[]> _sessions =
        new("--session") { Description = $"{whichSession} A FIX one has its sequence numbers reset.", HelpName = "NAME", Required = true };
    private readonly Option<string[]> _passwords =
        new("--password") { Description = $"The session's password; by default {FixPassword} or {AtpPassword}, which keeps it out of the process list.", HelpName = "TEXT" };
    private readonly Option<string> _host = new("--host") { Description = "Where the node runs.", DefaultValueFactory = _ => "127.0.0.1" };
    private readonly Option<int?> _fixPort = Options.Port("--fix-port", $"The node's FIX port; {Options.DefaultFixPort} by default.");
    private readonly Option<int?> _atpPort = Options.Port("--atp-port", $"The node's ATP port; {Options.DefaultAtpPort} by default.");
    private readonly Option<string> _compId = new("--comp-id") { Description = "The venue's CompID.", HelpName = "ID", DefaultValueFactory = _ => "EXCHANGE" };
    private readonly Option<bool> _tls = new("--tls") { Description = "Speak TLS. The node's certificate must name --host." };
    private readonly Option<string?> _authority =
        new("--tls-ca") { Description = "Speak TLS, and trust the authorities in this PEM file in place of the system's.", HelpName = "FILE" };

    public void AddTo(Command command) => Array.ForEach<Option>([_protocol, _sessions, _passwords, _host, _fixPort, _atpPort, _compId, _tls, _authority], command.Add);

    public bool IsAtp(ParseResult parsed) => parsed.GetValue(_protocol) == "atp";

    /// <summary>An instrument's name as the protocol needs it.</summary>
    public string Instrument(ParseResult parsed, string name) => !IsAtp(parsed) || ushort.TryParse(name, NumberStyles.None, CultureInfo.InvariantCulture, out _)
        ? name
        : throw CommandException.BadInput($"ATP names an instrument by its id in instruments.csv, from 0 to {ushort.MaxValue}, and not as '{name}'.");

    public MemberLogin[] Logins(ParseResult parsed)
    {
        var (isAtp, host, sessions) = (IsAtp(parsed), parsed.GetRequiredValue(_host), parsed.GetRequiredValue(_sessions));
        string variable = isAtp ? AtpPassword : FixPassword;
        string[] passwords = parsed.GetValue(_passwords) is [_, ..] given ? given
            : [Environment.GetEnvironmentVariable(variable) ?? throw CommandException.BadInput($"Give the session's password with --password or in {variable}.")];
        if (sessions.Length > mostSessions)
            throw CommandException.BadInput($"--session is given {sessions.Length} times, and this command takes at most {mostSessions}.");
        if (passwords.Length != 1 && passwords.Length != sessions.Length)
            throw CommandException.BadInput("Give one --password for all the sessions, or one for each.");
        if (Uri.CheckHostName(host) == UriHostNameType.Unknown)
            throw CommandException.BadInput($"--host must be a name or an address without a port, not '{Printable.Short(host)}'.");

        int port = isAtp ? parsed.GetValue(_atpPort) ?? Options.DefaultAtpPort : parsed.GetValue(_fixPort) ?? Options.DefaultFixPort;
        return [.. sessions.Select((session, index) => new MemberLogin(
            isAtp, new FixLogin(host, port, parsed.GetRequiredValue(_compId), session, passwords[index % passwords.Length]) { Tls = Tls(parsed, host) }))];
    }

    private SslClientAuthenticationOptions? Tls(ParseResult parsed, string host)
    {
        if (parsed.GetValue(_authority) is not { } file)
            return parsed.GetValue(_tls) ? new() { TargetHost = host } : null;
        var policy = new X509ChainPolicy { TrustMode = X509ChainTrustMode.CustomRootTrust, RevocationMode = X509RevocationMode.NoCheck };
        policy.CustomTrustStore.AddRange(Certificates.Authorities(file));
        return new() { TargetHost = host, CertificateChainPolicy = policy };
    }
}
