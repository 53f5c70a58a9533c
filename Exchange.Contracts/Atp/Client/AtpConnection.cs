using System.Diagnostics;
using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Threading.Channels;

namespace Exchange.Contracts.Atp;

/// <summary>An <see cref="AtpClient"/>'s connection to one gateway at a time: login, heartbeats, and frames both ways.</summary>
internal sealed class AtpConnection(
    AtpClientOptions options, RequestQueue requests, ChannelWriter<AtpEvent> events, CancellationToken ended)
{
    private const int BufferBytes = 64 * 1024;

    private readonly TaskCompletionSource _admitted = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private uint _expected = Math.Max(1, options.NextExpected);
    private volatile bool _isUpToDate;
    private volatile bool _isBeatDue;
    private bool _isAdmitted;

    public Task FirstLogin => _admitted.Task;

    /// <summary>When the last logged-in connection ended, as a <see cref="Stopwatch"/> timestamp.</summary>
    public long LostAt { get; private set; }

    private TimeSpan ReplyTimeout => 3 * options.HeartbeatInterval;

    /// <summary>Runs one connection, and returns why it ended if another is worth trying.</summary>
    public async Task<Exception?> RunAsync(EndPoint gateway)
    {
        try
        {
            await ConnectAndReadAsync(gateway).ConfigureAwait(false);
            return null;
        }
        catch (Exception lost) when (lost is IOException or SocketException or AuthenticationException)
        {
            return lost;
        }
        catch (OperationCanceledException) when (!ended.IsCancellationRequested)
        {
            return new TimeoutException($"Nothing was heard for {ReplyTimeout.TotalSeconds} s.");
        }
    }

    private async Task ConnectAndReadAsync(EndPoint gateway)
    {
        byte[] login = new byte[AtpFrame.LengthOf(AtpMessageType.Login)];
        AtpFrame.Write(login, Math.Max(1, requests.Next), new AtpLogin(options.SenderId, options.Password, (ushort)Math.Ceiling(ReplyTimeout.TotalSeconds), _expected));

        using var over = CancellationTokenSource.CreateLinkedTokenSource(ended);
        over.CancelAfter(ReplyTimeout);
        using var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        await socket.ConnectAsync(gateway, over.Token).ConfigureAwait(false);
        using Stream stream = options.Tls is null ? new NetworkStream(socket) : new SslStream(new NetworkStream(socket));
        if (stream is SslStream secured)
            await secured.AuthenticateAsClientAsync(options.Tls!(gateway), over.Token).ConfigureAwait(false);
        await stream.WriteAsync(login, over.Token).ConfigureAwait(false);

        (_isUpToDate, _isAdmitted) = (false, false);
        using var beat = new Timer(_ => Beat(), null, options.HeartbeatInterval, options.HeartbeatInterval);
        var writing = WriteAsync(stream, over.Token);
        try
        {
            await ReadAsync(stream, over).ConfigureAwait(false);
        }
        finally
        {
            // A write that has failed needs no handling, since the reading ends too.
            await over.CancelAsync().ConfigureAwait(false);
            await writing.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (_isAdmitted)
                LostAt = Stopwatch.GetTimestamp();
        }
    }

    private void Beat()
    {
        _isBeatDue = true;
        requests.WakeWriter();
    }

    private async Task WriteAsync(Stream stream, CancellationToken stop)
    {
        byte[] buffer = new byte[BufferBytes];
        for (bool hasLeft = false; !hasLeft;)
        {
            var (isLeaving, isUpToDate) = (requests.IsClosed, _isUpToDate);
            int length = isUpToDate ? requests.TakeUnsent(buffer) : 0;
            if (length == 0 && isLeaving && isUpToDate)
                (length, hasLeft) = (AtpFrame.Write(buffer, requests.Next, new AtpLogoutRequest()), true);
            else if (length == 0 && _isBeatDue)
                (length, _isBeatDue) = (AtpFrame.Write(buffer, Math.Max(1, requests.Next), new AtpHeartbeat()), false);

            if (length > 0)
                await stream.WriteAsync(buffer.AsMemory(0, length), stop).ConfigureAwait(false);
            else
                await requests.WaitForWorkAsync(stop).ConfigureAwait(false);
        }
    }

    private async Task ReadAsync(Stream stream, CancellationTokenSource over)
    {
        byte[] buffer = new byte[BufferBytes];
        for (int end = 0; ;)
        {
            // Time spent waiting for our own reader of events is not the venue's silence.
            over.CancelAfter(ReplyTimeout);
            int read = await stream.ReadAsync(buffer.AsMemory(end), over.Token).ConfigureAwait(false);
            over.CancelAfter(Timeout.Infinite);
            if (read == 0)
                throw new IOException(_isAdmitted ? "The connection was closed." : "The connection was closed, as it is for an unknown sender or source address.");
            end += read;

            int start = 0;
            string? fault;
            for (; AtpFrame.Measure(buffer.AsSpan(start..end), out fault) is > 0 and var length; start += length)
            {
                if (Decode(buffer.AsSpan(start, length)) is not { } message)
                    continue;
                uint number = AtpFrame.NumberOf(buffer.AsSpan(start, length));
                if (message is AtpLoginResponse response)
                    Resume(response);
                else if (message is not AtpLogout)
                    TakeReport(number, message);
                await events.WriteAsync(new AtpEvent(number, message), ended).ConfigureAwait(false);
                if (message is AtpLogout { Reason: AtpLogoutReason.Requested })
                    return;
                if (message is AtpLogout logout)
                    throw FailureOf(logout);
            }
            if (fault is not null)
                throw new AtpException($"The venue does not speak ATP 4.0: {fault}.");
            buffer.AsSpan(start..end).CopyTo(buffer);
            end -= start;
        }
    }

    private Exception FailureOf(AtpLogout logout)
    {
        string cause = $"The venue logged {options.SenderId} out ({logout.Reason}): {logout.Text}.";
        return logout.Reason is AtpLogoutReason.Disconnect or AtpLogoutReason.Inactivity
            ? new IOException(cause) : new AtpException(cause);
    }

    private void TakeReport(uint number, IAtpMessage report)
    {
        if (number != _expected++)
            throw new AtpException($"The venue sent message {number} where {_expected - 1} was due.");
        Admit();
        requests.Answered(report switch
        {
            AtpOrderAddResponse response => response.OrderRef,
            AtpOrderCancelResponse response => response.RequestRef,
            AtpOrderModifyResponse response => response.RequestRef,
            AtpTradeCaptureResponse response => response.RequestRef,
            _ => 0,
        });
    }

    private void Resume(AtpLoginResponse response)
    {
        // The venue may not have noticed yet that our last connection has gone.
        if (response.Result == AtpLoginResult.AlreadyLoggedIn)
            throw new IOException("The session is logged in already.");
        if (response.Result != AtpLoginResult.Accepted)
            throw new AtpException($"The venue refused the login of {options.SenderId}: {response.Result}.");
        if (!requests.TryResume(response.NextExpected))
            throw new AtpException($"The venue expects request {response.NextExpected}, so a new day has begun or another program has used {options.SenderId}.");
        _isUpToDate = true;
        requests.WakeWriter();
        Admit();
    }

    // Recovered messages come before the Login Response and may overfill the queue, so the first counts as a login.
    private void Admit()
    {
        if (!_isAdmitted)
            _admitted.TrySetResult();
        _isAdmitted = true;
    }

    private static IAtpMessage? Decode(ReadOnlySpan<byte> frame) => AtpFrame.TypeOf(frame) switch
    {
        AtpMessageType.Heartbeat => null,
        AtpMessageType.Logout => AtpLogout.Read(frame),
        AtpMessageType.LoginResponse => AtpLoginResponse.Read(frame),
        AtpMessageType.OrderAddResponse => AtpOrderAddResponse.Read(frame),
        AtpMessageType.OrderCancelResponse => AtpOrderCancelResponse.Read(frame),
        AtpMessageType.OrderModifyResponse => AtpOrderModifyResponse.Read(frame),
        AtpMessageType.IcebergRefresh => AtpIcebergRefresh.Read(frame),
        AtpMessageType.Trade => AtpTrade.Read(frame),
        AtpMessageType.TradeBust => AtpTradeBust.Read(frame),
        AtpMessageType.TradeCaptureResponse => AtpTradeCaptureResponse.Read(frame),
        var type => throw new AtpException($"The venue sent an unexpected {type} message."),
    };
}
