using System.Security.Authentication;

namespace Exchange.Node.Server.Gateway;

/// <summary>The length of the first message, or 0 if it is not all there yet or <paramref name="fault"/> says why it never will be.</summary>
internal delegate int Framing(ReadOnlySpan<byte> bytes, out string? fault);

/// <summary>Reads whole messages from a connection into one buffer of fixed size.</summary>
internal sealed class FrameReader(Stream stream, Framing measure, int bufferBytes)
{
    private readonly byte[] _buffer = new byte[bufferBytes];
    private int _start;
    private int _end;

    /// <summary>Why the stream cannot be read any further, if it is the sender's fault.</summary>
    public string? Fault { get; private set; }

    /// <summary>The messages that have arrived, at least one and at most <paramref name="most"/>; none once the stream has ended.</summary>
    public async ValueTask<byte[][]> ReadAsync(CancellationToken stop, int most = int.MaxValue)
    {
        var frames = new List<byte[]>();
        while (true)
        {
            string? fault = null;
            while (frames.Count < most && measure(_buffer.AsSpan(_start.._end), out fault) is > 0 and var length)
            {
                frames.Add(_buffer[_start..(_start + length)]);
                _start += length;
            }
            if (frames.Count > 0)
                return [.. frames];
            if ((Fault = fault) is not null)
                return [];

            _buffer.AsSpan(_start.._end).CopyTo(_buffer);
            (_start, _end) = (0, _end - _start);
            int read = await ReceiveAsync(stop);
            if (read == 0)
                return [];
            _end += read;
        }
    }

    private async ValueTask<int> ReceiveAsync(CancellationToken stop)
    {
        try
        {
            return await stream.ReadAsync(_buffer.AsMemory(_end), stop);
        }
        catch (Exception failure) when (failure is IOException or AuthenticationException)
        {
            return 0;
        }
    }
}
