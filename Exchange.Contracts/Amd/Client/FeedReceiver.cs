using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Threading.Channels;

namespace Exchange.Contracts.Amd;

/// <param name="first">The number of its first message or, for a heartbeat, of the next.</param>
/// <param name="messages">None for a heartbeat.</param>
/// <param name="turns">
/// How often a channel's numbers have gone back so far: packets have changed places, or a new day has begun.
/// Every packet has the count, since the one that went back may be dropped before it is read.
/// </param>
internal sealed class FeedPacket(uint first, List<byte[]> messages, long turns)
{
    public uint First => first;

    public List<byte[]> Messages => messages;

    public long Turns => turns;
}

/// <summary>A client's UDP sockets. It merges channels A and B, and puts a snapshot together.</summary>
internal sealed class FeedReceiver : IDisposable
{
    private const int MostWaiting = 4_096;

    /// <summary>How long a gap is left for the other channel to fill.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromMilliseconds(20);

    private readonly List<Socket> _sockets = [];
    private readonly Channel<FeedPacket> _feed = NewQueue();
    private readonly Channel<FeedPacket> _snapshots = NewQueue();
    private readonly PriorityQueue<(FeedPacket Packet, long At), uint> _early = new();
    private readonly Socket? _snapshotSocket;
    private readonly bool _hasTwoChannels;
    private long _turns;

    public FeedReceiver(FeedClientOptions options)
    {
        try
        {
            Listen(options.Feed, options.Interface, _feed.Writer);
            _hasTwoChannels = Listen(options.FeedB, options.Interface, _feed.Writer) is not null;
            _snapshotSocket = Listen(options.Snapshot, options.Interface, _snapshots.Writer);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public async ValueTask<FeedPacket> NextAsync(uint expected, CancellationToken stop)
    {
        while (true)
        {
            bool isWaiting = _early.TryPeek(out var early, out uint first);
            if (isWaiting && (first <= expected || _early.Count >= MostWaiting))
                return _early.Dequeue().Packet;
            if (_feed.Reader.TryRead(out var packet))
            {
                if (packet.First <= expected || !_hasTwoChannels)
                    return packet;
                _early.Enqueue((packet, Stopwatch.GetTimestamp()), packet.First);
            }
            else if (!isWaiting)
            {
                ObjectDisposedException.ThrowIf(!await _feed.Reader.WaitToReadAsync(stop).ConfigureAwait(false), typeof(FeedClient));
            }
            else if (Stopwatch.GetElapsedTime(early.At) < Grace)
            {
                await Task.Delay(1, stop).ConfigureAwait(false);
            }
            else
            {
                return _early.Dequeue().Packet;
            }
        }
    }

    /// <summary>Waits for a snapshot of which nothing is missing.</summary>
    public async Task<List<byte[]>> SnapshotAsync(CancellationToken stop)
    {
        var snapshot = new List<byte[]>();
        for (long due = 0; ;)
        {
            foreach (byte[] message in (await _snapshots.Reader.ReadAsync(stop).ConfigureAwait(false)).Messages)
            {
                var type = AmdCodec.TypeOf(message);
                if (type == AmdType.SnapshotStart || (snapshot.Count > 0 && AmdCodec.SequenceOf(message) != AmdCodec.SequenceOf(snapshot[^1]) + 1))
                    snapshot.Clear();
                if (snapshot.Count == 0 && type != AmdType.SnapshotStart)
                    continue;
                snapshot.Add(message);
                due = type == AmdType.SnapshotStart ? AmdCodec.Read<SnapshotStart>(message).Books
                    : due - 1 + (type == AmdType.BookStatus ? AmdCodec.Read<BookStatus>(message).Entries : 0);
                if (due <= 0)
                    return snapshot;
            }
        }
    }

    public void LeaveSnapshots() => _snapshotSocket?.Dispose();

    public void Dispose()
    {
        _sockets.ForEach(socket => socket.Dispose());
        _feed.Writer.TryComplete();
        _snapshots.Writer.TryComplete();
    }

    private static Channel<FeedPacket> NewQueue() => Channel.CreateBounded<FeedPacket>(new BoundedChannelOptions(MostWaiting) { FullMode = BoundedChannelFullMode.DropOldest });

    private Socket? Listen(IPEndPoint? address, IPAddress network, ChannelWriter<FeedPacket> queue)
    {
        if (address is null)
            return null;
        var socket = new Socket(AddressFamily.InterNetwork, SocketType.Dgram, ProtocolType.Udp) { ReceiveBufferSize = 4 * 1024 * 1024 };
        _sockets.Add(socket);
        bool isGroup = address.Address.GetAddressBytes()[0] is >= 224 and < 240;
        if (isGroup)
            socket.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.ReuseAddress, true);
        // Bound to its group, a socket gets no other group's packets. Windows does not allow that, and does not need it.
        socket.Bind(isGroup && OperatingSystem.IsWindows() ? new IPEndPoint(IPAddress.Any, address.Port) : address);
        if (isGroup)
            socket.SetSocketOption(SocketOptionLevel.IP, SocketOptionName.AddMembership, new MulticastOption(address.Address, network));
        _ = Task.Run(() => ReceiveAsync(socket, queue));
        return socket;
    }

    private async Task ReceiveAsync(Socket socket, ChannelWriter<FeedPacket> queue)
    {
        byte[] buffer = new byte[ushort.MaxValue];
        try
        {
            for (uint next = 0; ;)
            {
                int length = await socket.ReceiveAsync(buffer.AsMemory()).ConfigureAwait(false);
                if (!AmdCodec.TryOpenPacket(buffer.AsSpan(0, length), out var all) || AmdCodec.SequenceOf(all.Rest) is not (> 0 and var first))
                    continue;
                var messages = new List<byte[]>();
                foreach (var message in all)
                {
                    if (AmdCodec.TypeOf(message) != AmdType.Heartbeat)
                        messages.Add(message.ToArray());
                }
                queue.TryWrite(new FeedPacket(first, messages, first < next ? Interlocked.Increment(ref _turns) : Interlocked.Read(ref _turns)));
                next = first + (uint)messages.Count;
            }
        }
        catch (Exception failure) when (failure is ObjectDisposedException or SocketException)
        {
            bool isClosedByUs = failure is not SocketException { SocketErrorCode: not (SocketError.OperationAborted or SocketError.Interrupted) };
            if (!isClosedByUs)
                queue.TryComplete(failure);
        }
    }
}
