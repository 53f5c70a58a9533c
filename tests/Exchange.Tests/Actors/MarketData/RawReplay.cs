using System.Net;
using System.Net.Sockets;
using System.Text;

namespace Exchange.Tests.Actors.MarketData;

/// <summary>A replay client that does nothing by itself.</summary>
internal sealed class RawReplay : IDisposable
{
    private readonly TcpClient _socket = new() { ReceiveBufferSize = 4096 };

    public RawReplay(IPEndPoint address, string session = "A-REPLAY", string password = "test-a")
    {
        _socket.Connect(address);
        if (session is not null)
            Send([13, 26, 0, 0, 0, 0, .. Encoding.ASCII.GetBytes(session.PadRight(10, '\0') + password.PadRight(10, '\0'))]);
    }

    public static async Task<Wire[]> FetchAsync(IPEndPoint address, uint first, uint last)
    {
        using var replay = new RawReplay(address);
        replay.Request(first, last);
        Assert.Equal("response 0", $"{await replay.ReadAsync()}");
        var messages = new Wire[last - first + 1];
        for (int i = 0; i < messages.Length; i++)
            Assert.Equal(first + i, (messages[i] = await replay.ReadAsync()).Number);
        return messages;
    }

    public void Send(byte[] bytes) => _socket.GetStream().Write(bytes);

    public void Request(uint first, uint last) => Send([14, 14, 0, 0, 0, 0, .. BitConverter.GetBytes(first), .. BitConverter.GetBytes(last)]);

    /// <summary>Null once the connection is closed.</summary>
    public async Task<Wire> ReadAsync()
    {
        using var timeout = new CancellationTokenSource(Wait.Limit);
        byte[] bytes = new byte[byte.MaxValue];
        try
        {
            await _socket.GetStream().ReadExactlyAsync(bytes.AsMemory(0, 2), timeout.Token);
            await _socket.GetStream().ReadExactlyAsync(bytes.AsMemory(2..bytes[1]), timeout.Token);
            return Wire.Split(bytes[..bytes[1]]).Single();
        }
        catch (IOException)
        {
            return null;
        }
    }

    public void Dispose() => _socket.Dispose();
}
