using System.Net;
using System.Net.Sockets;

namespace Exchange.Tests.Actors.MarketData;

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
        await Wait.UntilAsync(() => Messages.Length >= last);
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
