namespace Exchange.Actors.Sessions;

/// <summary>A session's rate limit (RTS 7, Art. 18): a bucket that holds one second's worth of messages and refills evenly.</summary>
internal sealed class Throttle(int perSecond)
{
    // Counted in millionths of a message, so that each microsecond adds a whole number.
    private const long Message = 1_000_000;

    private long _tokens = perSecond * Message;
    private Timestamp _filled;

    public int PerSecond => perSecond;

    /// <summary>When the next message may pass, after <see cref="TryTake"/> has said no.</summary>
    public Timestamp NextAllowed => new(_filled.Raw + (Message - _tokens + perSecond - 1) / perSecond);

    public bool TryTake(Timestamp now)
    {
        _tokens = Math.Min(perSecond * Message, _tokens + Math.Min(now.Raw - _filled.Raw, Message) * perSecond);
        _filled = now;
        if (_tokens < Message)
            return false;
        _tokens -= Message;
        return true;
    }
}
