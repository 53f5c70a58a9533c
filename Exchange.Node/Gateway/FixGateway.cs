using System.Collections.Concurrent;
using System.Net.Sockets;
using Exchange.Actors.Hosting;
using Exchange.Actors.Sessions;
using Exchange.Actors.Sessions.Fix;
using Serilog;

namespace Exchange.Node.Gateway;

/// <summary>Accepts members' FIX connections. Nothing reaches a session until its Logon has named it and given its password.</summary>
internal sealed class FixGateway : IAsyncDisposable
{
    private readonly Socket _listener;
    private readonly VenueHost _host;
    private readonly GatewayLimits _limits;
    private readonly CancellationTokenSource _closing = new();
    private readonly ConcurrentDictionary<Task, bool> _connections = new();
    private readonly Task _accepting;

    // Hashing a password is slow on purpose, so only one core at a time is spent on it.
    private readonly SemaphoreSlim _hashing = new(1);

    public FixGateway(Socket listener, VenueHost host)
    {
        (_listener, _host, _limits) = (listener, host, GatewayLimits.From(host.Settings));
        listener.Listen();
        _accepting = Task.Run(AcceptAsync);
    }

    public async ValueTask DisposeAsync()
    {
        await _closing.CancelAsync();
        await _accepting;
        await Task.WhenAll(_connections.Keys);
    }

    private async Task AcceptAsync()
    {
        while (!_closing.IsCancellationRequested)
        {
            try
            {
                var socket = await _listener.AcceptAsync(_closing.Token);
                if (_connections.Count >= _limits.MaxConnections)
                {
                    Log.Warning("Refused a connection from {Peer}: there are {Count} already", socket.RemoteEndPoint, _limits.MaxConnections);
                    socket.Dispose();
                    continue;
                }
                var logonBy = _host.Elapsed.Now + _limits.LogonTimeout;
                var connection = Task.Run(() => ServeAsync(socket, logonBy));
                _connections[connection] = true;
                _ = connection.ContinueWith(done => _connections.TryRemove(done, out _), TaskScheduler.Default);
            }
            catch (SocketException failure)
            {
                Log.Warning("Could not accept a connection: {Cause}", failure.Message);
                await Task.Delay(100);
            }
            catch (OperationCanceledException)
            {
            }
        }
    }

    private async Task ServeAsync(Socket socket, Timestamp logonBy)
    {
        using (socket)
        {
            string peer = "a peer";
            using var logonTime = CancellationTokenSource.CreateLinkedTokenSource(_closing.Token);
            var timer = CancelAtAsync(logonTime, logonBy);
            try
            {
                peer = socket.RemoteEndPoint?.ToString() ?? peer;
                socket.NoDelay = true;
                var reader = new FrameReader(socket);
                if (await reader.ReadAsync(logonTime.Token, most: 1) is not [var logon])
                {
                    if (reader.Fault is not null)
                        Log.Warning("Closed the connection from {Peer}: {Cause}", peer, reader.Fault);
                }
                else if (await AuthenticateAsync(socket, logon, peer, logonTime.Token) is { } login)
                {
                    await new MemberSocket(socket, reader, _host, login, _limits).RunAsync(logon, logonTime.Token, _closing.Token);
                }
            }
            catch (OperationCanceledException) when (!_closing.IsCancellationRequested)
            {
                Log.Warning("Closed the connection from {Peer}: it was not logged on within {Seconds} s", peer, _limits.LogonTimeout.TotalSeconds);
            }
            catch (Exception failure) when (failure is OperationCanceledException or SocketException)
            {
                // The peer has gone, or we are going.
            }
            catch (Exception failure)
            {
                Log.Error(failure, "The connection from {Peer} failed", peer);
            }
            await logonTime.CancelAsync();
            await timer;
        }
    }

    private async Task CancelAtAsync(CancellationTokenSource source, Timestamp deadline)
    {
        while (!source.IsCancellationRequested && _host.Elapsed.Now < deadline)
        {
            var woken = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
            using (_host.Elapsed.WakeAt(deadline, () => woken.TrySetResult()))
                await woken.Task.WaitAsync(source.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
        await source.CancelAsync();
    }

    private async Task<Login?> AuthenticateAsync(Socket socket, byte[] logon, string peer, CancellationToken stop)
    {
        // The dialect has no reply for a stranger.
        string venue = _host.Identity.CompId;
        var login = _host.Directory.FindLogin(FixFramer.Text(logon, Tag.SenderCompId) ?? "");
        string? cause = !FixFramer.Is(logon, Tag.MsgType, 'A') ? "its first message is not a Logon"
            : FixFramer.Text(logon, Tag.TargetCompId) != venue ? $"its TargetCompID (56) is not {venue}"
            : login is null ? $"its SenderCompID (49), {Printable(FixFramer.Text(logon, Tag.SenderCompId))}, is not a session"
            : null;
        if (cause is not null || login is null)
        {
            Log.Warning("Closed the connection from {Peer}: {Cause}", peer, cause);
            return null;
        }

        cause = !await VerifyAsync(FixFramer.Text(logon, Tag.Password), login, stop) ? "Password (554) is missing or wrong"
            : login.Protocol != SessionProtocol.Fix ? "this session is not for FIX order entry"
            : null;
        if (cause is null)
            return login;
        Log.Warning("Refused a logon as {Session} from {Peer}: {Cause}", login.Name, peer, cause);
        await socket.SendAsync(FixLogon.Refusal(venue, login.Name, cause), stop);
        await MemberSocket.CloseGentlyAsync(socket, stop);
        return null;
    }

    private async Task<bool> VerifyAsync(string? password, Login login, CancellationToken stop)
    {
        if (password is null)
            return false;
        await _hashing.WaitAsync(stop);
        try
        {
            return Passwords.Verify(password, login.PasswordHash);
        }
        finally
        {
            _hashing.Release();
        }
    }

    private static string Printable(string? text) => $"'{string.Concat((text ?? "").Take(32).Select(c => c is >= ' ' and <= '~' ? c : '?'))}'";
}
