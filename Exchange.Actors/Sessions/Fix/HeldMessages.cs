namespace Exchange.Actors.Sessions.Fix;

/// <summary>
/// Counts what QuickFIX/n keeps until the gap before it is filled. It lets go of a message only when that message's turn comes,
/// so one that a Sequence Reset has passed over counts until the connection ends.
/// </summary>
internal sealed class HeldMessages
{
    public const int MaxCount = 10_000;
    public const int MaxBytes = 4 << 20;

    private readonly Dictionary<long, int> _lengths = [];
    private int _bytes;

    /// <summary>False if that is more than may be held.</summary>
    public bool TryAdd(long number, int length)
    {
        Release(number);
        _lengths[number] = length;
        _bytes += length;
        return _lengths.Count <= MaxCount && _bytes <= MaxBytes;
    }

    public void Release(long number)
    {
        if (_lengths.Remove(number, out int length))
            _bytes -= length;
    }
}
