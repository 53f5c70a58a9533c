using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;

namespace Exchange.Contracts.Amd;

/// <summary>A client's connection to the replay service, which is made when it is needed and again if it fails.</summary>
internal sealed class ReplayClient(FeedClientOptions options) : IDisposable
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(250);

    private readonly byte[] _buffer = new byte[byte.MaxValue];
    private Stream? _stream;
    private BufferedStream? _input;

    /// <summary>Null if the venue has published no such run today.</summary>
    public async Task<List<byte[]>?> FetchAsync(uint first, uint last, CancellationToken stop)
    {
        using var timeout = CancellationTokenSource.CreateLinkedTokenSource(stop);
        timeout.CancelAfter(options.Patience);
        for (Exception? cause = null; ; await Task.Delay(Pause, stop).ConfigureAwait(false))
        {
            try
            {
                return await AskAsync(first, last, timeout.Token).ConfigureAwait(false);
            }
            catch (Exception failure) when (failure is IOException or SocketException or OperationCanceledException or AuthenticationException)
            {
                Dispose();
                stop.ThrowIfCancellationRequested();
                cause = failure is OperationCanceledException ? cause : failure;
                if (timeout.IsCancellationRequested)
                    throw new IOException($"The replay service at {options.Replay} cannot be used: {cause?.Message ?? "it does not answer."}", cause);
            }
        }
    }

    public void Dispose()
    {
        _stream?.Dispose();
        (_stream, _input) = (null, null);
    }

    private async Task<List<byte[]>?> AskAsync(uint first, uint last, CancellationToken stop)
    {
        if (_stream is null)
            await LogInAsync(stop).ConfigureAwait(false);
        await SendAsync(new ReplayRequest(first, last), stop).ConfigureAwait(false);
        var messages = new List<byte[]>();
        while (messages.Count <= last - first)
        {
            byte[] message = await ReceiveAsync(stop).ConfigureAwait(false);
            if (AmdCodec.TypeOf(message) == AmdType.ReplayResponse)
                return null;
            if (AmdCodec.SequenceOf(message) != first + messages.Count)
                throw new IOException($"it sent message {AmdCodec.SequenceOf(message)} where {first + messages.Count} was due.");
            messages.Add(message);
        }
        return messages;
    }

    private async Task LogInAsync(CancellationToken stop)
    {
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        try
        {
            await socket.ConnectAsync(options.Replay, stop).ConfigureAwait(false);
        }
        catch
        {
            socket.Dispose();
            throw;
        }
        _stream = new NetworkStream(socket, ownsSocket: true);
        if (options.Tls is { } tls)
            await ((SslStream)(_stream = new SslStream(_stream))).AuthenticateAsClientAsync(tls, stop).ConfigureAwait(false);
        _input = new BufferedStream(_stream, 64 * 1024);
        await SendAsync(options.Login, stop).ConfigureAwait(false);
        await ReceiveAsync(stop).ConfigureAwait(false);
    }

    private ValueTask SendAsync<T>(T message, CancellationToken stop) where T : struct, IAmdMessage<T> =>
        _stream!.WriteAsync(_buffer.AsMemory(0, AmdCodec.Write(_buffer, 0, message)), stop);

    private async ValueTask<byte[]> ReceiveAsync(CancellationToken stop)
    {
        if (await _input!.ReadAtLeastAsync(_buffer.AsMemory(0, 2), 2, throwOnEndOfStream: false, stop).ConfigureAwait(false) < 2)
            throw new IOException("it closed the connection, as it does when the session or password is wrong.");
        if (_buffer[1] < AmdCodec.LengthOf(AmdCodec.TypeOf(_buffer)))
            throw new IOException("what it sends is not AMD.");
        await _input.ReadExactlyAsync(_buffer.AsMemory(2.._buffer[1]), stop).ConfigureAwait(false);
        return _buffer[.._buffer[1]];
    }
}
