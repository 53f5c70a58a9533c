using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Security.Authentication;
using Exchange.Actors.Journal;
using Exchange.Actors.Time;
using Exchange.Node.Server.Access;
using Serilog;

namespace Exchange.Node.Server.Gateway;

/// <summary>One port for members, whatever its protocol. It limits how many connections there are, and how long each may take to log on.</summary>
internal sealed class MemberListener : IAsyncDisposable
{
    private readonly string _protocol;
    private readonly MemberGateway _gateway;
    private readonly Func<MemberConnection, Task> _serve;
    private readonly CancellationTokenSource _closing = new();
    private readonly ConcurrentDictionary<Task, bool> _connections = new();
    private readonly ConnectionLimiter _limiter;
    private readonly Task _accepting;

    /// <param name="listener">Bound, and not yet listening.</param>
    /// <param name="serve">Speaks the protocol on one connection, which is closed when it returns.</param>
    public MemberListener(Socket listener, string protocol, MemberGateway gateway, Func<MemberConnection, Task> serve)
    {
        _protocol = protocol;
        (_gateway, _serve, _limiter) = (gateway, serve, new ConnectionLimiter(gateway.Limits.MaxConnections, gateway.Limits.MaxWaitingLogons));
        listener.Listen();
        _accepting = Task.Run(() => AcceptAsync(listener));
    }

    public async ValueTask DisposeAsync()
    {
        await _closing.CancelAsync();
        await _accepting;
        await Task.WhenAll(_connections.Keys);
    }

    private async Task AcceptAsync(Socket listener)
    {
        while (!_closing.IsCancellationRequested)
        {
            try
            {
                var socket = await listener.AcceptAsync(_closing.Token);
                var logonBy = _gateway.Elapsed.Now + _gateway.Limits.LogonTimeout;
                var attempt = new LogonAttempt(_protocol, (IPEndPoint)socket.RemoteEndPoint!, _gateway.Refusals);
                if (_limiter.TryEnter(attempt.Peer.Address, out string? refusal) is not { } slot)
                {
                    attempt.Refuse(refusal ?? "the port is full");
                    socket.Dispose();
                    continue;
                }
                var connection = Task.Run(() => ServeAsync(socket, attempt, logonBy, slot));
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

    private async Task ServeAsync(Socket socket, LogonAttempt attempt, Timestamp logonBy, ConnectionLimiter.Slot slot)
    {
        using (socket)
        using (slot)
        {
            var peer = attempt.Peer;
            using var logonTime = CancellationTokenSource.CreateLinkedTokenSource(_closing.Token, slot.Evicted);
            var timer = CancelAtAsync(logonTime, logonBy);
            try
            {
                await using var stream = await _gateway.OpenAsync(socket, logonTime.Token);
                await _serve(new MemberConnection(socket, stream, attempt, _gateway, logonTime.Token, _closing.Token)
                {
                    Admitted = () => slot.Protect(),
                });
            }
            catch (OperationCanceledException) when (slot.Evicted.IsCancellationRequested)
            {
                attempt.Refuse("it had not logged on, and the port is full");
            }
            catch (OperationCanceledException) when (!_closing.IsCancellationRequested)
            {
                attempt.Refuse($"it was not logged on within {_gateway.Limits.LogonTimeout.TotalSeconds} s");
            }
            catch (AuthenticationException failure)
            {
                attempt.Refuse($"its TLS handshake failed: {failure.GetBaseException().Message}");
            }
            catch (JournalFormatException failure)
            {
                Log.Error("Closed the connection from {Peer}: the journal cannot give what it asked for. {Cause}. Run exchange audit", peer, failure.Message);
            }
            catch (VenueException failure) when (!_closing.IsCancellationRequested)
            {
                attempt.Refuse($"the venue could not answer: {failure.Message}");
            }
            catch (Exception failure) when (failure is OperationCanceledException or VenueException or SocketException or IOException)
            {
                // The peer has disconnected, or the port is closing.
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
        await _gateway.Elapsed.WaitUntilAsync(deadline, source.Token);
        await source.CancelAsync();
    }
}
