using System.Threading.Channels;

namespace Exchange.Contracts.Atp;

/// <summary>A thread-safe ring of the request frames that the venue is not yet known to have taken in.</summary>
internal sealed class RequestQueue(int length)
{
    private readonly byte[] _slots = new byte[length * AtpFrame.MaxBytes];
    private readonly SemaphoreSlim _room = new(0);
    private readonly Lock _lock = new();
    private readonly Channel<bool> _work =
        Channel.CreateBounded<bool>(new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropWrite });

    // Sequence numbers, all 0 until the first login: the first not taken in, the first not sent on this connection, and the next to give.
    private uint _untaken;
    private uint _unsent;
    private uint _next;

    public uint Next => Volatile.Read(ref _next);

    /// <summary>No more requests will be added, so the connection logs out once the queue is sent.</summary>
    public bool IsClosed { get => Volatile.Read(ref field); set => Volatile.Write(ref field, value); }

    public void WakeWriter() => _work.Writer.TryWrite(true);

    public ValueTask<bool> WaitForWorkAsync(CancellationToken stop) => _work.Reader.ReadAsync(stop);

    public Task WaitForRoomAsync(CancellationToken stop) => _room.WaitAsync(stop);

    public bool TryTakeRoom() => _room.Wait(0);

    /// <summary>Numbers a request for which room has been taken.</summary>
    public uint Add<T>(in T request) where T : struct, IAtpRequest
    {
        uint number;
        lock (_lock)
        {
            AtpFrame.Write(Slot(_next), _next, request);
            number = _next++;
        }
        WakeWriter();
        return number;
    }

    /// <summary>Copies as many unsent frames as fit, and gives their length.</summary>
    public int TakeUnsent(Span<byte> destination)
    {
        int written = 0;
        lock (_lock)
        {
            for (; _unsent < _next && destination.Length - written >= AtpFrame.MaxBytes; _unsent++)
            {
                var frame = Slot(_unsent)[..AtpFrame.Measure(Slot(_unsent), out _)];
                frame.CopyTo(destination[written..]);
                written += frame.Length;
            }
        }
        return written;
    }

    /// <summary>The venue takes requests in order, so its answer to one shows that it has all before it.</summary>
    public void Answered(uint number)
    {
        lock (_lock)
        {
            if (number >= _untaken && number < _next)
                ForgetBefore(number + 1);
        }
    }

    /// <summary>Resumes from the number in a Login Response. False if this client cannot have left off there.</summary>
    public bool TryResume(uint expected)
    {
        lock (_lock)
        {
            if (_next == 0)
            {
                _untaken = _next = expected;
                _room.Release(length);
            }
            if (expected < _untaken || expected > _next)
                return false;
            ForgetBefore(_unsent = expected);
            return true;
        }
    }

    private void ForgetBefore(uint number)
    {
        if (number > _untaken)
            _room.Release((int)(number - _untaken));
        _untaken = number;
    }

    private Span<byte> Slot(uint number) => _slots.AsSpan((int)(number % length) * AtpFrame.MaxBytes, AtpFrame.MaxBytes);
}
