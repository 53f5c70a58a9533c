using MessagePack;

namespace Exchange.Actors.Sessions;

/// <summary>From the session supervisor: all that a session goes by, sent whole whenever any of it changes.</summary>
/// <param name="BarredBecause">Why it may not be connected or have orders, if that is so.</param>
/// <param name="Markets">As <see cref="Member.Markets"/>.</param>
/// <param name="CopyTo">Null unless it trades and its member has a drop copy.</param>
[Stored(74), MessagePackObject]
internal sealed record SessionSettings(
    [property: Key(0)] string Name,
    [property: Key(1)] SessionProtocol Protocol,
    [property: Key(2)] MemberStamp Stamp,
    [property: Key(3)] string Ccp,
    [property: Key(4)] bool CancelOnDisconnect,
    [property: Key(5)] int MaxMessagesPerSecond,
    [property: Key(6)] string? BarredBecause,
    [property: Key(7)] string? Markets = null,
    [property: Key(8)] CopyTargets? CopyTo = null)
{
    /// <summary>The <see cref="BarredBecause"/> of a session that has left the files. It is stored, so it may not change.</summary>
    public const string Retired = "the session has been retired";

    /// <summary>Why it may have no orders at all, if that is so.</summary>
    [IgnoreMember]
    public CancelReason? Blocked => !Stamp.Has(MemberRules.Blocked) ? null : BarredBecause switch
    {
        null => CancelReason.Suspension,
        Retired => CancelReason.Retirement,
        _ => CancelReason.Kill,
    };
}
