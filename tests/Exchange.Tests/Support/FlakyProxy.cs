using System.Net;
using System.Net.Sockets;

namespace Exchange.Tests.Support;

/// <summary>A loopback relay that cuts each connection after a seeded number of bytes in either direction, so mostly inside a message.</summary>
internal sealed class FlakyProxy : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private int _connections;

    /// <param name="mostBytes">The most that a connection carries each way.</param>
    public FlakyProxy(Func<IPEndPoint> target, int mostBytes)
    {
        _listener.Start();
        _ = Task.Run(async () =>
        {
            for (var random = new Random(7); ; Interlocked.Increment(ref _connections))
                _ = RelayAsync(await _listener.AcceptSocketAsync(), target(), random.Next(mostBytes / 4, mostBytes), random.Next(mostBytes / 4, mostBytes));
        });
    }

    public IPEndPoint EndPoint => (IPEndPoint)_listener.LocalEndpoint;

    public int Connections => Volatile.Read(ref _connections);

    public void Dispose() => _listener.Dispose();

    private static async Task RelayAsync(Socket member, IPEndPoint target, int up, int down)
    {
        using (member)
        {
            using var venue = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
            await venue.ConnectAsync(target);
            await Task.WhenAny(CopyAsync(member, venue, up), CopyAsync(venue, member, down));
        }
    }

    private static async Task CopyAsync(Socket from, Socket to, int bytes)
    {
        byte[] buffer = new byte[999];
        for (; bytes > 0 && await from.ReceiveAsync(buffer.AsMemory(0, Math.Min(bytes, buffer.Length))) is > 0 and var read; bytes -= read)
            await to.SendAsync(buffer.AsMemory(0, read));
    }
}
