using System.Diagnostics;
using System.Threading.Channels;

namespace Exchange.Contracts.Atp;

/// <summary>
/// A member's ATP session for one trading day. It keeps the heartbeat, and when a connection is lost it logs in again at any gateway:
/// every business message of the venue's is delivered once and in order, and every request is taken in once and in order.
/// A lost connection still cancels the session's open orders, and those cancels come as events.
/// </summary>
public sealed class AtpClient : IAsyncDisposable
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan CloseTimeout = TimeSpan.FromSeconds(5);

    private readonly AtpClientOptions _options;
    private readonly RequestQueue _requests;
    private readonly Channel<AtpEvent> _events;
    private readonly AtpConnection _connection;
    private readonly CancellationTokenSource _ended = new();
    private readonly Task _running;
    private volatile AtpException? _failure;

    private AtpClient(AtpClientOptions options)
    {
        (_options, _requests) = (options, new RequestQueue(options.QueueLength));
        _events = Channel.CreateBounded<AtpEvent>(new BoundedChannelOptions(options.QueueLength) { SingleWriter = true });
        _connection = new AtpConnection(options, _requests, _events.Writer, _ended.Token);
        _running = Task.Run(RunAsync);
    }

    /// <summary>
    /// The venue's business messages, with an <see cref="AtpLoginResponse"/> each time that the client is up to date, and any <see cref="AtpLogout"/>.
    /// Read it on a task of its own, since a client whose events go unread comes to a stop. It ends with an <see cref="AtpException"/> unless the client was disposed.
    /// </summary>
    public ChannelReader<AtpEvent> Events => _events.Reader;

    /// <summary>Tries each gateway once, and returns when one has accepted the login.</summary>
    /// <exception cref="AtpException">None did.</exception>
    public static async Task<AtpClient> ConnectAsync(AtpClientOptions options, CancellationToken stop = default)
    {
        ArgumentOutOfRangeException.ThrowIfZero(options.Gateways.Count);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(options.QueueLength);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(options.QueueLength, 1_000_000);
        ArgumentOutOfRangeException.ThrowIfLessThan(options.HeartbeatInterval, TimeSpan.FromMilliseconds(1));
        ArgumentOutOfRangeException.ThrowIfGreaterThan(options.HeartbeatInterval, TimeSpan.FromHours(1));
        var client = new AtpClient(options);
        using (stop.Register(client._ended.Cancel))
            await Task.WhenAny(client._connection.FirstLogin, client._running).ConfigureAwait(false);
        stop.ThrowIfCancellationRequested();
        return client._connection.FirstLogin.IsCompleted ? client : throw client.Failure();
    }

    /// <summary>Queues a request, waiting while the queue is full, and gives its sequence number: for an add, the order's <c>OrderRef</c>.</summary>
    /// <exception cref="AtpException">The client has ended. Of the requests queued before, only those with a response are known to have been taken in.</exception>
    public async ValueTask<uint> SendAsync<T>(T request, CancellationToken stop = default) where T : struct, IAtpRequest
    {
        if (!_requests.TryTakeRoom())
        {
            using var either = CancellationTokenSource.CreateLinkedTokenSource(stop, _ended.Token);
            var room = _requests.WaitForRoomAsync(either.Token);
            await room.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (room.IsCanceled)
                stop.ThrowIfCancellationRequested();
        }
        return _requests.IsClosed || _ended.IsCancellationRequested ? throw Failure() : _requests.Add(request);
    }

    /// <summary>Sends what is queued and logs out, which cancels the session's orders. It waits at most five seconds for that.</summary>
    public async ValueTask DisposeAsync()
    {
        _requests.IsClosed = true;
        _requests.WakeWriter();
        _ended.CancelAfter(CloseTimeout);
        await _running.ConfigureAwait(false);
    }

    private AtpException Failure() => _failure ?? new AtpException("The client has been disposed.");

    private async Task RunAsync()
    {
        try
        {
            for (int attempt = 1; ; attempt++)
            {
                var gateway = _options.Gateways[(attempt - 1) % _options.Gateways.Count];
                if (await _connection.RunAsync(gateway).ConfigureAwait(false) is not { } lost || _requests.IsClosed)
                    break;
                bool endsRound = attempt % _options.Gateways.Count == 0;
                if (_connection.FirstLogin.IsCompleted ? Stopwatch.GetElapsedTime(_connection.LostAt) > _options.ReconnectFor : endsRound)
                    throw new AtpException($"No gateway let {_options.SenderId} in. At {gateway}: {lost.Message}", lost);
                if (endsRound)
                    await Task.Delay(Pause, _ended.Token).ConfigureAwait(false);
            }
        }
        catch (Exception failure)
        {
            if (!_ended.IsCancellationRequested)
                _failure = failure as AtpException ?? new AtpException(failure.Message, failure);
        }
        await _ended.CancelAsync().ConfigureAwait(false);
        _events.Writer.Complete(_failure);
    }
}
