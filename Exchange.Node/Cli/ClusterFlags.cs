using System.CommandLine;
using System.Net;
using Exchange.Actors.Hosting;

namespace Exchange.Node.Cli;

/// <param name="Settings">HOCON over akka.hocon.</param>
internal sealed record ClusterChoice(string? Database, string[] Seeds, ClusterTls? Tls, string Settings);

/// <summary>The flags of <c>exchange node</c> that make it one of several.</summary>
internal sealed class ClusterFlags
{
    public const string DatabaseVariable = "EXCHANGE_DB";

    private static readonly string[] KnownRoles = [NodeRoles.Gateway, NodeRoles.Books];

    private readonly Option<string?> _db = Text("--db", "CONNECTION", $"A PostgreSQL connection string, needed for more than one node. {DatabaseVariable} may hold it instead.");
    private readonly Option<string?> _roles = Text("--roles", "ROLES", "gateway, books or both with a comma between; both by default.");
    private readonly Option<string[]> _seeds = new("--seed") { Description = "A node through which to join. Repeat it, with the same list on every node.", HelpName = "HOST:PORT" };
    private readonly Option<string?> _host = Text("--cluster-host", "HOST", "The name or address by which other nodes reach this one; 127.0.0.1 by default.");
    private readonly Option<int?> _port = Options.Port("--cluster-port", "The port by which they do; any free one by default.");
    private readonly Option<string?> _certificate = Text("--cluster-cert", "FILE", "This node's certificate for mutual TLS between nodes, as PEM.");
    private readonly Option<string?> _key = Text("--cluster-key", "FILE", "Its private key, as PEM.");
    private readonly Option<string?> _authority = Text("--cluster-ca", "FILE", "The certificate of the authority that signs every node's, and nothing else, as PEM.");
    private readonly Option<bool> _plain = new("--cluster-without-tls") { Description = "Allow a cluster address off loopback without TLS. Whoever reaches it controls the venue." };

    public IEnumerable<Option> All => [_db, _roles, _seeds, _host, _port, _certificate, _key, _authority, _plain];

    public ClusterChoice Read(ParseResult parsed)
    {
        string? database = parsed.GetValue(_db) ?? (Environment.GetEnvironmentVariable(DatabaseVariable) is { Length: > 0 } given ? given : null);
        string? host = parsed.GetValue(_host) is { } named ? ReadHost(named) ?? throw CommandException.BadInput($"--cluster-host must be a name or one address, not '{named}'.") : null;
        string[] seeds = [.. (parsed.GetValue(_seeds) ?? []).SelectMany(list => list.Split(',')).Select(ReadSeed).Distinct()];
        string[]? roles = parsed.GetValue(_roles)?.Split(',', StringSplitOptions.TrimEntries);
        if (roles?.Except(KnownRoles).Any() == true)
            throw CommandException.BadInput($"--roles must be gateway, books or gateway,books, not '{parsed.GetValue(_roles)}'.");
        int? port = parsed.GetValue(_port);
        if (database is null && (seeds.Any(seed => seed != $"{host ?? "127.0.0.1"}:{port}") || KnownRoles.Except(roles ?? KnownRoles).Any()))
            throw CommandException.BadInput("More than one node needs PostgreSQL, given by --db. A SQLite journal is for one node alone, with both roles.");

        string[] settings =
        [
            host is null ? "" : $"akka.remote.dot-netty.tcp.hostname = \"{host}\"",
            port is null ? "" : $"akka.remote.dot-netty.tcp.port = {port}",
            roles is null ? "" : $"akka.cluster.roles = [{string.Join(", ", roles.Distinct())}]",
        ];
        return new ClusterChoice(database, seeds, ReadTls(parsed), string.Join('\n', settings));
    }

    /// <summary>Checks the address that is in force, since a settings file can give one too.</summary>
    public void RequireTlsOffLoopback(ParseResult parsed, HostOptions options)
    {
        var transport = SystemSetup.Shipped(options.Config).GetConfig("akka.remote.dot-netty.tcp");
        string host = transport.GetString("hostname");
        if (options.Tls is null && !parsed.GetValue(_plain) && host != "localhost" && !(IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address)))
        {
            throw CommandException.BadInput(
                $"The cluster address {host} is not loopback, so it needs mutual TLS: give --cluster-cert, --cluster-key and --cluster-ca. "
                + "On a network that you trust with the whole venue, --cluster-without-tls waives that.");
        }
    }

    private ClusterTls? ReadTls(ParseResult parsed)
    {
        string?[] files = [parsed.GetValue(_certificate), parsed.GetValue(_key), parsed.GetValue(_authority)];
        if (files is [null, null, null])
            return null;
        if (files is not [{ } certificateFile, { } keyFile, { } authorityFile])
            throw CommandException.BadInput("--cluster-cert, --cluster-key and --cluster-ca go together.");
        var certificate = Certificates.WithKey(certificateFile, keyFile);
        var tls = new ClusterTls(certificate, Certificates.Authorities(authorityFile));
        return tls.Trusts(certificate) ? tls : throw CommandException.BadInput($"{certificateFile} has expired, or is not signed by the authority in {authorityFile}.");
    }

    // Akka takes two spellings of an address for two nodes.
    private static string? ReadHost(string host) => host.ToLowerInvariant() switch
    {
        "localhost" => "127.0.0.1",
        "0.0.0.0" => null,
        var name => Uri.CheckHostName(name) is UriHostNameType.Dns or UriHostNameType.IPv4 ? name : null,
    };

    private static string ReadSeed(string seed) =>
        seed.Trim().Split(':') is [var name, var number] && ReadHost(name) is { } host && ushort.TryParse(number, out ushort port) && port > 0
            ? $"{host}:{port}"
            : throw CommandException.BadInput($"--seed must be HOST:PORT, such as 127.0.0.1:2551, not '{seed}'.");

    private static Option<string?> Text(string name, string helpName, string description) => new(name) { Description = description, HelpName = helpName };
}
