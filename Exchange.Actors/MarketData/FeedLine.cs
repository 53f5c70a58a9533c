using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Threading.Channels;
using Akka.Event;

namespace Exchange.Actors.MarketData;

/// <summary>Packs one feed's messages into UDP packets and sends them at a limited rate, away from every actor's thread.</summary>
internal sealed class FeedLine
{
    /// <summary>How far the line may run ahead of its rate. It fits a receive buffer of the usual size several times.</summary>
    public const int BurstBytes = 32 * 1024;

    private const int MaxPacketBytes = 1400;
    private const long MaxBacklogBytes = 64 * 1024 * 1024;

    private readonly Channel<byte[]> _queue = Channel.CreateUnbounded<byte[]>(new() { SingleReader = true, SingleWriter = true });
    private readonly IPEndPoint[] _destinations;
    private readonly FeedAddresses _addresses;
    private readonly long _bytesPerSecond;
    private readonly ILoggingAdapter _log;
    private long _backlog;
    private long _warnedAt;
    private volatile bool _isClosed;

    public FeedLine(IPEndPoint[] destinations, FeedAddresses addresses, long bytesPerSecond, ILoggingAdapter log)
    {
        (_destinations, _addresses, _bytesPerSecond, _log) = (destinations, addresses, bytesPerSecond, log);
        _ = Task.Run(RunAsync);
    }

    public long Backlog => Volatile.Read(ref _backlog);

    /// <exception cref="SocketException">The interface is not one of this machine's.</exception>
    public static Socket Open(FeedAddresses addresses)
    {
        var socket = new Socket(AddressFamily.InterNetwork, SocketType.Dgram, ProtocolType.Udp);
        try
        {
            socket.SetSocketOption(SocketOptionLevel.IP, SocketOptionName.MulticastInterface, (addresses.Interface ?? IPAddress.Loopback).GetAddressBytes());
            socket.SetSocketOption(SocketOptionLevel.IP, SocketOptionName.MulticastTimeToLive, addresses.Ttl);
            return socket;
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }

    /// <summary>What cannot be sent is lost like any other packet, and readers recover it by replay or snapshot.</summary>
    public void Send(byte[] messages)
    {
        if (Backlog > MaxBacklogBytes)
        {
            Warn(_destinations[0], "it is too far behind; raise exchange.market-data.feed-rate");
            return;
        }
        Interlocked.Add(ref _backlog, messages.Length);
        _queue.Writer.TryWrite(messages);
    }

    /// <summary>Drops what is waiting, which would otherwise arrive among the packets of the feed's next home.</summary>
    public void Close()
    {
        _isClosed = true;
        _queue.Writer.TryComplete();
    }

    private async Task RunAsync()
    {
        try
        {
            using var socket = Open(_addresses);
            byte[] packet = new byte[MaxPacketBytes];
            long free = 0;
            await foreach (byte[] messages in _queue.Reader.ReadAllAsync())
            {
                for (int sent = 0, length; sent < messages.Length && !_isClosed; sent += length)
                {
                    while (free - Stopwatch.GetTimestamp() > TicksFor(BurstBytes))
                        await Task.Delay(1);
                    length = Pack(messages.AsSpan(sent), packet);
                    free = Math.Max(free, Stopwatch.GetTimestamp()) + TicksFor(length);
                    Interlocked.Add(ref _backlog, -length);
                    foreach (var destination in _destinations)
                        await SendAsync(socket, packet.AsMemory(0, 1 + length), destination);
                }
            }
        }
        catch (SocketException failure)
        {
            _log.Error("No market data can be sent to {0}: {1}", _destinations[0], failure.Message);
        }
    }

    private long TicksFor(int bytes) => bytes * Stopwatch.Frequency / _bytesPerSecond;

    // Even the shortest messages fill a packet before their count fills its byte.
    private static int Pack(ReadOnlySpan<byte> messages, byte[] packet)
    {
        int length = 0;
        for (packet[0] = 0; length < messages.Length && length + messages[length + 1] < packet.Length; packet[0]++)
            length += messages[length + 1];
        messages[..length].CopyTo(packet.AsSpan(1));
        return length;
    }

    private async ValueTask SendAsync(Socket socket, ReadOnlyMemory<byte> packet, IPEndPoint destination)
    {
        try
        {
            await socket.SendToAsync(packet, destination);
        }
        catch (SocketException failure)
        {
            Warn(destination, failure.Message);
        }
    }

    private void Warn(IPEndPoint destination, string cause)
    {
        if (_warnedAt != 0 && Stopwatch.GetElapsedTime(_warnedAt) < TimeSpan.FromMinutes(1))
            return;
        _warnedAt = Stopwatch.GetTimestamp();
        _log.Warning("Market data for {0} is being lost: {1}", destination, cause);
    }
}
