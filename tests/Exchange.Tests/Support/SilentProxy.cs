using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;

namespace Exchange.Tests.Support;

/// <summary>A loopback relay that can fall silent for good, as a machine that loses its power does: it closes nothing.</summary>
internal sealed class SilentProxy : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly ConcurrentBag<TcpClient> _open = [];
    private volatile bool _isSilent;

    public SilentProxy(int target)
    {
        _listener.Start();
        _ = Task.Run(async () =>
        {
            while (await _listener.AcceptTcpClientAsync() is var near)
            {
                _open.Add(near);
                if (_isSilent)
                    continue;
                var far = new TcpClient("127.0.0.1", target) { NoDelay = near.NoDelay = true };
                _open.Add(far);
                _ = Task.WhenAll(CopyAsync(near, far), CopyAsync(far, near));
            }
        });
    }

    public int Port => ((IPEndPoint)_listener.LocalEndpoint).Port;

    public void FallSilent() => _isSilent = true;

    public void Dispose()
    {
        _listener.Dispose();
        foreach (var client in _open)
            client.Dispose();
    }

    private async Task CopyAsync(TcpClient from, TcpClient to)
    {
        byte[] bytes = new byte[16 * 1024];
        while (await from.Client.ReceiveAsync(bytes) is > 0 and var count && !_isSilent)
            await to.Client.SendAsync(bytes.AsMemory(0, count));
        if (!_isSilent)
            to.Dispose();
    }
}
