using System.Net;
using System.Net.Sockets;
using Akka.Configuration;
using Serilog;

namespace Exchange.Node.Server.Hosting;

/// <param name="Port">0 takes any free one.</param>
/// <param name="OrAnyFree">Falls back to any free port. Set for a default, so that several nodes can share a machine.</param>
internal readonly record struct PortChoice(int Port, bool OrAnyFree = false)
{
    public static PortChoice Of(int? given, int usual) => new(given ?? usual, OrAnyFree: given is null);
}

/// <summary>Takes a node's ports. A failure names the flag that chooses another.</summary>
internal static class Ports
{
    public static async Task TryClusterPortAsync(Config transport, CancellationToken stop)
    {
        string host = transport.GetString("hostname");
        try
        {
            var addresses = IPAddress.TryParse(host, out var given) ? [given] : await Dns.GetHostAddressesAsync(host, AddressFamily.InterNetwork, stop);
            Bind(new IPEndPoint(addresses[^1], transport.GetInt("port")), "--cluster-port").Dispose();
        }
        catch (SocketException failure)
        {
            throw CommandException.Failed($"The cluster host {host} cannot be found: {failure.Message}.");
        }
    }

    // A default port listens at once: binding alone would not stop another starting node from taking it.
    public static Socket Bind(IPAddress address, PortChoice choice, string flag)
    {
        try
        {
            return Bind(new IPEndPoint(address, choice.Port), flag, listen: choice.OrAnyFree);
        }
        catch (CommandException) when (choice.OrAnyFree)
        {
            var other = Bind(new IPEndPoint(address, 0), flag);
            Log.Information("Port {Port} is taken, so {Address} is used in its place. Choose one with {Flag}", choice.Port, other.LocalEndPoint, flag);
            return other;
        }
    }

    public static Socket Bind(IPEndPoint endPoint, string flag, bool listen = false)
    {
        var socket = new Socket(endPoint.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
        try
        {
            socket.Bind(endPoint);
            if (listen)
                socket.Listen();
            return socket;
        }
        catch (SocketException failure)
        {
            socket.Dispose();
            throw CannotListen(endPoint, flag, failure);
        }
    }

    public static CommandException CannotListen(IPEndPoint endPoint, string flag, Exception failure) =>
        CommandException.Failed($"Cannot listen on {endPoint}: {failure.GetBaseException().Message.TrimEnd('.')}. Choose another port with {flag}.");
}
