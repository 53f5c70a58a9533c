using System.CommandLine;
using System.Globalization;
using System.Net;
using System.Net.Sockets;
using Exchange.Actors.MarketData;

namespace Exchange.Node.Cli;

/// <summary>Where market data goes, for <c>exchange node</c> and the demo.</summary>
internal sealed class FeedFlags
{
    public const int DefaultReplayPort = 9882;

    private readonly Option<string?>[] _feeds =
    [
        Address("--feed", "Where real-time market data goes by UDP, unicast or multicast. No feed is sent unless its flag is given."),
        Address("--feed-b", "A second channel with the same packets."),
        Address("--snapshot-feed", "Where a snapshot of every book goes each 10 seconds."),
        Address("--mac-feed", "Where real-time Market at Close data goes. It is for members only."),
        Address("--mac-public-feed", "Where that goes 15 minutes later."),
    ];

    private readonly Option<string?> _interface = new("--feed-interface") { Description = "The address of the network interface for multicast; loopback by default.", HelpName = "IP" };
    private readonly Option<int?> _ttl = Options.Number("--feed-ttl", "N", 0, byte.MaxValue, "The time to live of multicast packets; 1 by default, which no router passes on.");

    public Option<int?> ReplayPort { get; } = Options.Port("--replay-port", $"The port for replay of market data; {DefaultReplayPort} by default, or any free one if that is taken.");

    public void AddTo(Command command)
    {
        foreach (var option in (Option[])[.. _feeds, _interface, _ttl, ReplayPort])
            command.Add(option);
    }

    public FeedAddresses Read(ParseResult parsed)
    {
        var feeds = Array.ConvertAll(_feeds, flag => parsed.GetValue(flag) is { } text ? Resolve(flag.Name, text) : null);
        if (feeds[1] is not null && feeds[0] is null)
            throw CommandException.BadInput("--feed-b needs --feed.");
        if (feeds.OfType<IPEndPoint>().CountBy(feed => feed).FirstOrDefault(feed => feed.Value > 1).Key is { } shared)
            throw CommandException.BadInput($"Two feeds would go to {shared}, where a reader could not tell them apart.");
        IPAddress? network = null;
        if (parsed.GetValue(_interface) is { } given && (!IPAddress.TryParse(given, out network) || network.AddressFamily != AddressFamily.InterNetwork))
            throw CommandException.BadInput($"--feed-interface must be an IPv4 address, not '{given}'.");
        var addresses = new FeedAddresses(feeds[0], feeds[1], feeds[2], feeds[3], feeds[4], network, parsed.GetValue(_ttl) ?? 1);
        try
        {
            if (network is not null)
                FeedLine.Open(addresses).Dispose();
            return addresses;
        }
        catch (SocketException failure)
        {
            throw CommandException.BadInput($"--feed-interface {network} cannot be used: {failure.Message}.");
        }
    }

    private static Option<string?> Address(string name, string description) => new(name) { Description = description, HelpName = "HOST:PORT" };

    private static IPEndPoint Resolve(string flag, string text)
    {
        if (text.Split(':') is not [{ Length: > 0 } host, var digits] || !ushort.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out ushort port) || port == 0)
            throw CommandException.BadInput($"{flag} must be an IPv4 address or a name with a port, such as 239.1.1.1:30001, not '{text}'.");
        try
        {
            return new IPEndPoint(Dns.GetHostAddresses(host, AddressFamily.InterNetwork).First(), port);
        }
        catch (Exception failure) when (failure is SocketException or ArgumentException or InvalidOperationException)
        {
            throw CommandException.BadInput($"{flag}: '{host}' has no IPv4 address to send to.");
        }
    }
}
