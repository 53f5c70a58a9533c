using System.Net;
using System.Net.Sockets;

namespace Exchange.Tests.Faults;

/// <summary>
/// The wires between nodes: a loopback proxy in front of each cluster port. It learns who is calling from Akka's handshake, so it can cut
/// one node off in both directions. As on a real network, a cut closes nothing, and what was held up arrives when it is mended.
/// </summary>
internal sealed class Network : IDisposable
{
    private readonly CancellationTokenSource _stop = new();
    private readonly List<TcpListener> _listeners = [];
    private volatile Cut _cut;

    /// <summary>How many connections the node that is cut off has tried to open.</summary>
    public int CallsFromCutNode => _cut.Calls;

    /// <summary>Gives the port by which other nodes are to know the node that listens on this one.</summary>
    public int Add(int port)
    {
        int known = NodeProcess.FreePort();
        var listener = new TcpListener(IPAddress.Loopback, known);
        listener.Start();
        _listeners.Add(listener);
        _ = Task.Run(async () =>
        {
            while (true)
                _ = CarryAsync(await listener.AcceptSocketAsync(_stop.Token), known, port);
        });
        return known;
    }

    public void CutOff(int knownPort) => _cut = new Cut(knownPort);

    public void Mend() => _cut.Mended.TrySetResult();

    public void Dispose()
    {
        _stop.Cancel();
        _listeners.ForEach(listener => listener.Dispose());
    }

    // The first frame is a protobuf with the caller's address: its host, then field 3, the port, as a varint.
    private static int CallerOf(ReadOnlySpan<byte> handshake)
    {
        var host = "127.0.0.1\u0018"u8;
        using var port = new BinaryReader(new MemoryStream(handshake[(handshake.IndexOf(host) + host.Length)..].ToArray()));
        return port.Read7BitEncodedInt();
    }

    private async Task CarryAsync(Socket caller, int called, int port)
    {
        using var near = new NetworkStream(caller, ownsSocket: true);
        using var callee = new TcpClient(AddressFamily.InterNetwork) { NoDelay = caller.NoDelay = true };
        try
        {
            byte[] length = new byte[sizeof(int)];
            await near.ReadExactlyAsync(length, _stop.Token);
            byte[] handshake = new byte[BitConverter.ToInt32(length)];
            await near.ReadExactlyAsync(handshake, _stop.Token);
            int calling = CallerOf(handshake);
            if (_cut is { } cut && cut.Port == calling)
                Interlocked.Increment(ref cut.Calls);

            await PassAsync(calling, called);
            await callee.ConnectAsync(IPAddress.Loopback, port, _stop.Token);
            var far = callee.GetStream();
            await far.WriteAsync((byte[])[.. length, .. handshake], _stop.Token);
            await Task.WhenAny(CopyAsync(near, far, calling, called), CopyAsync(far, near, calling, called));
            await PassAsync(calling, called);
        }
        catch (Exception failure) when (failure is IOException or SocketException or OperationCanceledException)
        {
            // One end has gone, and now the other learns of it.
        }
    }

    private async Task CopyAsync(NetworkStream from, NetworkStream to, int calling, int called)
    {
        byte[] bytes = new byte[64 * 1024];
        while (await from.ReadAsync(bytes, _stop.Token) is > 0 and var count)
        {
            await PassAsync(calling, called);
            await to.WriteAsync(bytes.AsMemory(0, count), _stop.Token);
        }
    }

    private Task PassAsync(int calling, int called) =>
        _cut is { } cut && (cut.Port == calling || cut.Port == called) ? cut.Mended.Task.WaitAsync(_stop.Token) : Task.CompletedTask;

    private sealed record Cut(int Port)
    {
        public int Calls;

        public TaskCompletionSource Mended { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
