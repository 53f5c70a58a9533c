using System.Diagnostics;
using System.Net;
using System.Net.Security;
using System.Net.Sockets;

namespace Exchange.Contracts.Atp;

// One connection, from its Login to its end.
public sealed partial class AtpClient
{
    private const int BufferBytes = 64 * 1024;

    private volatile bool _isUpToDate;
    private volatile bool _isBeatDue;
    private bool _isAdmitted;

    private TimeSpan ReplyTimeout => 3 * _options.HeartbeatInterval;

    private async Task ConverseAsync(EndPoint gateway)
    {
        byte[] login = new byte[AtpFrame.LengthOf(AtpMessageType.Login)];
        AtpFrame.Write(login, Math.Max(1, _requests.Next), new AtpLogin(_options.SenderId, _options.Password, (ushort)Math.Ceiling(ReplyTimeout.TotalSeconds), _expected));

        using var over = CancellationTokenSource.CreateLinkedTokenSource(_ended.Token);
        over.CancelAfter(ReplyTimeout);
        using var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        await socket.ConnectAsync(gateway, over.Token).ConfigureAwait(false);
        using Stream stream = _options.Tls is null ? new NetworkStream(socket) : new SslStream(new NetworkStream(socket));
        if (stream is SslStream secured)
            await secured.AuthenticateAsClientAsync(_options.Tls!(gateway), over.Token).ConfigureAwait(false);
        await stream.WriteAsync(login, over.Token).ConfigureAwait(false);

        (_isUpToDate, _isAdmitted) = (false, false);
        using var beat = new Timer(_ => Beat(), null, _options.HeartbeatInterval, _options.HeartbeatInterval);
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
                _lastAdmitted = Stopwatch.GetTimestamp();
        }
    }

    private void Beat()
    {
        _isBeatDue = true;
        _work.Writer.TryWrite(true);
    }

    private async Task WriteAsync(Stream stream, CancellationToken stop)
    {
        byte[] buffer = new byte[BufferBytes];
        for (bool hasLeft = false; !hasLeft;)
        {
            var (isLeaving, isUpToDate) = (_isLeaving, _isUpToDate);
            int length = isUpToDate ? _requests.TakeUnsent(buffer) : 0;
            if (length == 0 && isLeaving && isUpToDate)
                (length, hasLeft) = (AtpFrame.Write(buffer, _requests.Next, new AtpLogoutRequest()), true);
            else if (length == 0 && _isBeatDue)
                (length, _isBeatDue) = (AtpFrame.Write(buffer, Math.Max(1, _requests.Next), new AtpHeartbeat()), false);

            if (length > 0)
                await stream.WriteAsync(buffer.AsMemory(0, length), stop).ConfigureAwait(false);
            else
                await _work.Reader.ReadAsync(stop).ConfigureAwait(false);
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
                if (Take(buffer.AsSpan(start, length)) is not { } taken)
                    continue;
                await _events.Writer.WriteAsync(taken, _ended.Token).ConfigureAwait(false);
                if (taken.Message is AtpLogout logout)
                {
                    ThrowUnlessRequested(logout);
                    return;
                }
            }
            if (fault is not null)
                throw new AtpException($"The venue does not speak ATP 4.0: {fault}.");
            buffer.AsSpan(start..end).CopyTo(buffer);
            end -= start;
        }
    }

    private void ThrowUnlessRequested(AtpLogout logout)
    {
        string cause = $"The venue logged {_options.SenderId} out ({logout.Reason}): {logout.Text}.";
        if (logout.Reason != AtpLogoutReason.Requested)
            throw logout.Reason is AtpLogoutReason.Disconnect or AtpLogoutReason.Inactivity ? new IOException(cause) : new AtpException(cause);
    }

    private AtpEvent? Take(ReadOnlySpan<byte> frame)
    {
        uint number = AtpFrame.NumberOf(frame);
        switch (AtpFrame.TypeOf(frame))
        {
            case AtpMessageType.Heartbeat:
                return null;
            case AtpMessageType.Logout:
                return new AtpEvent(number, AtpLogout.Read(frame));
            case AtpMessageType.LoginResponse:
                return new AtpEvent(number, Resume(AtpLoginResponse.Read(frame)));
        }

        var report = ReadReport(frame);
        if (number != _expected++)
            throw new AtpException($"The venue sent message {number} where {_expected - 1} was due.");
        Admit();
        _requests.Answered(report switch
        {
            AtpOrderAddResponse response => response.OrderRef,
            AtpOrderCancelResponse response => response.RequestRef,
            AtpOrderModifyResponse response => response.RequestRef,
            AtpTradeCaptureResponse response => response.RequestRef,
            _ => 0,
        });
        return new AtpEvent(number, report);
    }

    private AtpLoginResponse Resume(AtpLoginResponse response)
    {
        // The venue may not have noticed yet that our last connection has gone.
        if (response.Result == AtpLoginResult.AlreadyLoggedIn)
            throw new IOException("The session is logged in already.");
        if (response.Result != AtpLoginResult.Accepted)
            throw new AtpException($"The venue refused the login of {_options.SenderId}: {response.Result}.");
        if (!_requests.TryResume(response.NextExpected))
            throw new AtpException($"The venue expects request {response.NextExpected}, so a new day has begun or another program has used {_options.SenderId}.");
        _isUpToDate = true;
        _work.Writer.TryWrite(true);
        Admit();
        return response;
    }

    // Recovered messages come before the Login Response, and may be more than the queue holds. The first shows that the login is good.
    private void Admit()
    {
        if (!_isAdmitted)
            _admitted.TrySetResult();
        _isAdmitted = true;
    }

    private static IAtpMessage ReadReport(ReadOnlySpan<byte> frame) => AtpFrame.TypeOf(frame) switch
    {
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
