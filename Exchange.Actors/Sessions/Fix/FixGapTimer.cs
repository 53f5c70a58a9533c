namespace Exchange.Actors.Sessions.Fix;

/// <summary>Sees to it that no message waits for ever behind a gap that the member does not fill.</summary>
internal sealed class FixGapTimer(TimeSpan interval)
{
    /// <summary>How often one missing message is asked for, a heartbeat interval apart.</summary>
    public const int MaxRequests = 3;

    /// <summary>A member that is logging out waits for our answer, and so does its cancel on disconnect.</summary>
    private static readonly TimeSpan LogoutWait = TimeSpan.FromSeconds(2);

    private (long? Missing, bool IsLeaving) _awaited;
    private int _requests;

    public enum Due
    {
        Nothing,
        AskAgain,
        GiveUp,
    }

    public Timestamp Next { get; private set; } = Timestamp.Never;

    /// <param name="missing">The first number of the gap, if there is one.</param>
    /// <param name="isLeaving">A Logout waits behind the gap.</param>
    /// <param name="hasUnread">The missing message may be among those that we have yet to read.</param>
    public Due Check(Timestamp now, long? missing, bool isLeaving, bool hasUnread)
    {
        if (_awaited != (missing, isLeaving) || hasUnread)
        {
            (_awaited, _requests) = ((missing, isLeaving), 1);
            Next = missing is null ? Timestamp.Never : now + (isLeaving ? LogoutWait : interval);
        }
        if (now < Next)
            return Due.Nothing;

        Next = now + interval;
        return isLeaving || _requests++ == MaxRequests ? Due.GiveUp : Due.AskAgain;
    }
}
