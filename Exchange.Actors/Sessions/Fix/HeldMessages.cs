namespace Exchange.Actors.Sessions.Fix;

/// <summary>The messages that came ahead of a gap, until it is filled.</summary>
internal sealed class HeldMessages
{
    public const int MaxCount = 10_000;
    public const int MaxBytes = 4 << 20;

    private readonly Dictionary<long, FixInbound?> _messages = [];
    private readonly PriorityQueue<long, long> _numbers = new();
    private int _bytes;

    public bool IsEmpty => _messages.Count == 0;

    /// <summary>The highest number that has been held.</summary>
    public long Highest { get; private set; }

    public bool Has(long number) => _messages.ContainsKey(number);

    /// <summary>False if that is more than may be held.</summary>
    /// <param name="message">Null for one that has had its answer, and only keeps its number's place.</param>
    public bool TryAdd(long number, FixInbound? message)
    {
        _messages.Add(number, message);
        _numbers.Enqueue(number, number);
        _bytes += message?.Length ?? 0;
        Highest = Math.Max(Highest, number);
        return _messages.Count <= MaxCount && _bytes <= MaxBytes;
    }

    /// <summary>Takes the message that is due, and drops any that a Sequence Reset has passed over.</summary>
    public bool TryTake(long due, out FixInbound? message)
    {
        while (_numbers.TryPeek(out long number, out _) && number <= due)
        {
            _messages.Remove(_numbers.Dequeue(), out message);
            _bytes -= message?.Length ?? 0;
            if (number == due)
                return true;
        }
        message = null;
        return false;
    }
}
