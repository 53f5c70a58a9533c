using System.Buffers;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using Exchange.Actors.Sessions.Fix;
using Exchange.Actors.Time;
using Exchange.Node.Server.Gateway;

namespace Exchange.Node.TestVenue.Client;

internal sealed record FixLogin(string Host, int Port, string Venue, string Session, string Password)
{
    public SslClientAuthenticationOptions? Tls { get; init; }

    public override string ToString() => $"{Session} at {Host}:{Port}";
}

/// <summary>
/// A member's side of one FIX connection, for the program's own tools. It keeps no store, so it starts the sequence numbers afresh
/// and ends with its connection.
/// </summary>
internal sealed class FixClient : IAsyncDisposable
{
    private const int HeartbeatSeconds = 30;
    private static readonly TimeSpan ReplyTimeout = TimeSpan.FromSeconds(15);

    private readonly Socket _socket;
    private readonly FixWriter _writer;
    private readonly Lock _writing = new();
    private readonly SemaphoreSlim _flushing = new(1);
    private readonly CancellationTokenSource _stop = new();
    private ArrayBufferWriter<byte> _pending = new();
    private ArrayBufferWriter<byte> _spare = new();
    private Stream _stream = Stream.Null;
    private long _nextNumber = 1;

    private FixClient(Socket socket, FixLogin login)
    {
        _socket = socket;
        _writer = new FixWriter(login.Session, login.Venue, SteadyClock.Shared);
    }

    /// <summary>Completes when the connection has ended, with the cause.</summary>
    public Task<string> Closed { get; private set; } = Task.FromResult("it never logged on");

    /// <param name="onMessage">Gets each application message and reject, one at a time and in order.</param>
    public static async Task<FixClient> LogOnAsync(FixLogin login, Action<byte[]> onMessage, CancellationToken stop)
    {
        var client = new FixClient(new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true }, login);
        using var timeout = CancellationTokenSource.CreateLinkedTokenSource(stop);
        timeout.CancelAfter(ReplyTimeout);
        string cause;
        try
        {
            await client._socket.ConnectAsync(login.Host, login.Port, timeout.Token);
            client._stream = new NetworkStream(client._socket);
            if (login.Tls is { } tls)
                await ((SslStream)(client._stream = new SslStream(client._stream))).AuthenticateAsClientAsync(tls, timeout.Token);
            var reader = FixGateway.Frames(client._stream, 2 * FixFramer.MaxBodyBytes);
            client.Write("A", logon => logon.Add(Tag.EncryptMethod, 0).Add(Tag.HeartBtInt, HeartbeatSeconds).Add(Tag.ResetSeqNumFlag, 'Y').Add(Tag.Password, login.Password));
            await client.FlushAsync();
            var reply = (await reader.ReadAsync(timeout.Token, most: 1)).FirstOrDefault();
            if (reply is not null && FixFramer.Is(reply, Tag.MsgType, 'A'))
            {
                client.Closed = Task.Run(() => client.ReadAsync(reader, onMessage), CancellationToken.None);
                _ = client.BeatAsync();
                return client;
            }
            cause = reply is null ? "the connection was closed, as it is for an unknown session or CompID, or without TLS at a port that speaks it" : FixFramer.Text(reply, Tag.Text) ?? "it was refused";
        }
        catch (Exception failure) when (failure is SocketException or IOException or AuthenticationException)
        {
            cause = failure.Message;
        }
        catch (OperationCanceledException) when (!stop.IsCancellationRequested)
        {
            cause = $"there was no answer in {ReplyTimeout.TotalSeconds} s";
        }
        await client._stream.DisposeAsync();
        client._socket.Dispose();
        throw CommandException.Failed($"Could not log on as {login}: {cause}.");
    }

    /// <summary>Adds a message to those that the next <see cref="FlushAsync"/> sends.</summary>
    public void Write(string type, Action<FixWriter> fields)
    {
        lock (_writing)
        {
            fields(_writer.Begin(type, _nextNumber++));
            _pending.Write(_writer.End().Span);
        }
    }

    /// <summary>A broken connection is reported by <see cref="Closed"/>, not here.</summary>
    public async ValueTask FlushAsync()
    {
        await _flushing.WaitAsync();
        try
        {
            lock (_writing)
                (_pending, _spare) = (_spare, _pending);
            if (_spare.WrittenCount > 0)
                await _stream.WriteAsync(_spare.WrittenMemory, _stop.Token);
        }
        catch (Exception failure) when (failure is IOException or OperationCanceledException or ObjectDisposedException)
        {
        }
        finally
        {
            _spare.ResetWrittenCount();
            _flushing.Release();
        }
    }

    public async ValueTask DisposeAsync()
    {
        _stop.CancelAfter(TimeSpan.FromSeconds(2));
        Write("5", _ => { });
        await FlushAsync();
        await Closed;
        await _stop.CancelAsync();
        await _stream.DisposeAsync();
        _socket.Dispose();
    }

    private async Task<string> ReadAsync(FrameReader reader, Action<byte[]> onMessage)
    {
        try
        {
            while (await reader.ReadAsync(_stop.Token) is { Length: > 0 } frames)
            {
                foreach (byte[] frame in frames)
                {
                    if (FixFramer.Is(frame, Tag.MsgType, '5'))
                        return FixFramer.Text(frame, Tag.Text) ?? "the venue logged it out";
                    if (FixFramer.Is(frame, Tag.MsgType, '1'))
                        _ = SendHeartbeatAsync(FixFramer.Text(frame, Tag.TestReqId));
                    else if (!FixFramer.Is(frame, Tag.MsgType, '0'))
                        onMessage(frame);
                }
            }
        }
        catch (OperationCanceledException)
        {
        }
        return reader.Fault ?? "the connection was closed";
    }

    private async Task BeatAsync()
    {
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(HeartbeatSeconds));
        using var ends = _stop.Token.Register(timer.Dispose);
        while (await timer.WaitForNextTickAsync())
            await SendHeartbeatAsync(null);
    }

    private async Task SendHeartbeatAsync(string? testRequest)
    {
        Write("0", heartbeat => heartbeat.Add(Tag.TestReqId, testRequest));
        await FlushAsync();
    }
}
