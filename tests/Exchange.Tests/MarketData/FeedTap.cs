using System.Net;
using System.Net.Sockets;
using System.Text;
using static Exchange.Tests.Clustering.TestCluster;

namespace Exchange.Tests.MarketData;

/// <summary>Listens to one feed on loopback, and can pass its packets on. No number may come with two different messages.</summary>
internal sealed class FeedTap : IDisposable
{
    private readonly UdpClient _socket = new(new IPEndPoint(IPAddress.Loopback, 0)) { Client = { ReceiveBufferSize = 4 << 20 } };
    private readonly SortedDictionary<uint, Wire> _messages = [];
    private readonly HashSet<IPEndPoint> _senders = [];
    private readonly Task _listening;

    public FeedTap() => _listening = Task.Run(ListenAsync);

    public IPEndPoint Address => (IPEndPoint)_socket.Client.LocalEndPoint;

    /// <summary>Where the next packet is passed on to; null loses it.</summary>
    public Func<IPEndPoint> Relay { get; set; } = () => null;

    /// <summary>Is given every message as it comes, heartbeats and repeats too.</summary>
    public Action<Wire> Heard { get; set; } = _ => { };

    public uint Heartbeat { get; private set; }

    /// <summary>How many sockets have sent to it.</summary>
    public int Senders => _senders.Count;

    public Wire[] Messages
    {
        get
        {
            Assert.Null(_listening.Exception);
            lock (_messages)
                return [.. _messages.Values];
        }
    }

    public static IPEndPoint FreeAddress() => new(IPAddress.Loopback, NodeProcess.FreePort());

    /// <summary>Messages 1 to this one, without a gap.</summary>
    public async Task<Wire[]> UpToAsync(uint last)
    {
        await UntilAsync(() => Messages.Length >= last);
        Assert.Equal(Enumerable.Range(1, (int)last), Messages.Select(message => (int)message.Number));
        return Messages;
    }

    /// <summary>For a new day.</summary>
    public void Forget()
    {
        lock (_messages)
            _messages.Clear();
    }

    public void Dispose() => _socket.Dispose();

    private async Task ListenAsync()
    {
        while (true)
        {
            var received = await _socket.ReceiveAsync();
            byte[] packet = received.Buffer;
            _senders.Add(received.RemoteEndPoint);
            var messages = Wire.Split(packet[1..]);
            Assert.Equal((messages.Count, true), (packet[0], packet.Length <= 1400));
            messages.ForEach(Heard);
            if (Relay() is { } next)
                await _socket.SendAsync(packet, next);
            if (messages is [{ Type: 1 } heartbeat])
            {
                Heartbeat = heartbeat.Number;
                continue;
            }
            lock (_messages)
                Assert.All(messages.Where(message => !_messages.TryAdd(message.Number, message)), again => Assert.Equal(_messages[again.Number].Bytes, again.Bytes));
        }
    }
}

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
        using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(60));
        byte[] bytes = new byte[byte.MaxValue];
        try
        {
            await _socket.GetStream().ReadExactlyAsync(bytes.AsMemory(0, 2), patience.Token);
            await _socket.GetStream().ReadExactlyAsync(bytes.AsMemory(2..bytes[1]), patience.Token);
            return Wire.Split(bytes[..bytes[1]]).Single();
        }
        catch (IOException)
        {
            return null;
        }
    }

    public void Dispose() => _socket.Dispose();
}
