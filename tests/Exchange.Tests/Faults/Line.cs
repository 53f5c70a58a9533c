using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Threading.Channels;

namespace Exchange.Tests.Faults;

/// <summary>A member's socket in any protocol. It tries the gateways in turn, and gives up one that has fallen silent.</summary>
internal abstract class Line(string session, Service[] gateways, Findings findings) : IAsyncDisposable
{
    protected static readonly TimeSpan Heartbeat = TimeSpan.FromSeconds(5);

    private static readonly TimeSpan TestAfter = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan LogonPatience = TimeSpan.FromSeconds(12);
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(200);

    private readonly CancellationTokenSource _stop = new();
    private Channel<byte[]> _output;
    private CancellationTokenSource _hangUp;
    private Service _next;
    private Task _running;
    private long _lastHeard;

    public string Session => session;

    public Service Gateway { get; protected set; }

    public int Disconnects { get; private set; }

    public bool StaysAway { get; set; }

    /// <summary>Held while any of the abstract methods runs.</summary>
    protected Lock Lock { get; } = new();

    /// <summary>After a refusal it waits longer before it tries again.</summary>
    protected bool IsRefused { get; set; }

    protected Findings Findings => findings;

    public void MoveTo(Service gateway)
    {
        if (Gateway == gateway)
            return;
        _next = gateway;
        _hangUp?.Cancel();
        _running ??= Task.Run(RunAsync);
    }

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        await (_running ?? Task.CompletedTask);
    }

    protected abstract int PortOf(NodeProcess node);

    protected abstract void LogOn();

    /// <summary>Sends something that the venue must answer.</summary>
    protected abstract void Probe();

    /// <summary>Takes the first message if it is whole, and gives its length, or else 0.</summary>
    protected abstract int Take(ReadOnlySpan<byte> input, Service gateway);

    protected void Write(byte[] message) => _output.Writer.TryWrite(message);

    private async Task RunAsync()
    {
        for (; !_stop.IsCancellationRequested; await Task.Delay(IsRefused ? TestAfter : Pause))
        {
            if (StaysAway)
                continue;
            var gateway = _next;
            _next = gateways[(Array.IndexOf(gateways, gateway) + 1) % gateways.Length];
            try
            {
                await ConnectAsync(gateway);
            }
            catch (Exception failure)
            {
                if (failure is not (IOException or SocketException or OperationCanceledException))
                    findings.Add(Harm.Other, $"{session}: {failure}");
            }

            lock (Lock)
            {
                Disconnects += Gateway is null ? 0 : 1;
                Gateway = null;
            }
        }
    }

    private async Task ConnectAsync(Service gateway)
    {
        var hangUp = _hangUp = CancellationTokenSource.CreateLinkedTokenSource(_stop.Token);
        using var socket = new TcpClient(AddressFamily.InterNetwork) { NoDelay = true };
        await socket.ConnectAsync(IPAddress.Loopback, PortOf(gateway.Node), hangUp.Token);
        (_output, _lastHeard) = (Channel.CreateUnbounded<byte[]>(), Stopwatch.GetTimestamp());
        lock (Lock)
            LogOn();
        Task[] parts = [ReadAsync(socket.GetStream(), gateway, hangUp.Token), WriteAsync(socket.GetStream(), hangUp.Token), WatchAsync(hangUp.Token)];
        await Task.WhenAny(parts);
        await hangUp.CancelAsync();
        await Task.WhenAll(parts);
    }

    private async Task WatchAsync(CancellationToken stop)
    {
        for (; Stopwatch.GetElapsedTime(_lastHeard) is var silence && silence < (Gateway is null ? LogonPatience : Heartbeat); await Task.Delay(Pause, stop))
        {
            lock (Lock)
            {
                if (silence > TestAfter && Gateway is not null)
                    Probe();
            }
        }
    }

    private async Task WriteAsync(NetworkStream stream, CancellationToken stop)
    {
        await foreach (byte[] message in _output.Reader.ReadAllAsync(stop))
            await stream.WriteAsync(message, stop);
    }

    private async Task ReadAsync(NetworkStream stream, Service gateway, CancellationToken stop)
    {
        byte[] bytes = new byte[8192];
        for (int end = 0; await stream.ReadAsync(bytes.AsMemory(end), stop) is > 0 and var count;)
        {
            _lastHeard = Stopwatch.GetTimestamp();
            var rest = bytes.AsSpan(0, end + count);
            lock (Lock)
            {
                while (Take(rest, gateway) is > 0 and var length)
                    rest = rest[length..];
            }
            rest.CopyTo(bytes);
            end = rest.Length;
        }
    }
}
