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
        Spawn(() =>
        {
            while (listener.AcceptSocket() is var caller)
                Spawn(() => Carry(caller, known, port));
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

    // Threads of their own, because a busy thread pool in the test would cut every wire at once.
    private static Task Spawn(Action work) => Task.Factory.StartNew(
        () =>
        {
            try
            {
                work();
            }
            catch (Exception failure) when (failure is IOException or SocketException or OperationCanceledException or InvalidOperationException)
            {
                // One end has gone, and now the other learns of it.
            }
        },
        CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    private void Carry(Socket caller, int called, int port)
    {
        using var near = new NetworkStream(caller, ownsSocket: true);
        using var callee = new TcpClient(AddressFamily.InterNetwork) { NoDelay = caller.NoDelay = true };
        byte[] length = new byte[sizeof(int)];
        near.ReadExactly(length);
        byte[] handshake = new byte[BitConverter.ToInt32(length)];
        near.ReadExactly(handshake);
        int calling = CallerOf(handshake);
        if (_cut is { } cut && cut.Port == calling)
            Interlocked.Increment(ref cut.Calls);

        Pass(calling, called);
        callee.Connect(IPAddress.Loopback, port);
        var far = callee.GetStream();
        far.Write([.. length, .. handshake]);
        Task.WaitAny(Spawn(() => Copy(near, far, calling, called)), Spawn(() => Copy(far, near, calling, called)));
        Pass(calling, called);
    }

    private void Copy(NetworkStream from, NetworkStream to, int calling, int called)
    {
        byte[] bytes = new byte[64 * 1024];
        while (from.Read(bytes) is > 0 and var count)
        {
            Pass(calling, called);
            to.Write(bytes, 0, count);
        }
    }

    private void Pass(int calling, int called)
    {
        if (_cut is { } cut && (cut.Port == calling || cut.Port == called))
            cut.Mended.Task.Wait(_stop.Token);
    }

    private sealed record Cut(int Port)
    {
        public int Calls;

        public TaskCompletionSource Mended { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
