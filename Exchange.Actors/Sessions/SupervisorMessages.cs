using MessagePack;

namespace Exchange.Actors.Sessions;

/// <summary>The venue files' members and sessions, with passwords hashed. Only what differs from the last such message takes effect.</summary>
internal sealed record FileMembers(Member[] Members, MemberSession[] Sessions);

/// <summary>From the self-trade supervisor.</summary>
[Stored(70), MessagePackObject]
internal sealed record SelfTradePolicy([property: Key(0)] string Member, [property: Key(1)] bool Prevent);

/// <param name="Current">The member as it trades.</param>
/// <param name="Filed">The member as the venue files last gave it.</param>
[Stored(71), MessagePackObject]
internal sealed record MemberRecorded([property: Key(0)] MemberId Id, [property: Key(1)] Member Current, [property: Key(2)] Member Filed);

/// <param name="IsRetired">It is no longer in the files.</param>
[Stored(72), MessagePackObject]
internal sealed record SessionRecorded(
    [property: Key(0)] SessionId Id,
    [property: Key(1)] MemberSession Current,
    [property: Key(2)] MemberSession Filed,
    [property: Key(3)] bool IsRetired = false);

[Stored(73), MessagePackObject]
internal sealed record LoginsChanged([property: Key(0)] long Version);

/// <summary>From the session supervisor: all that a session goes by, sent whole whenever any of it changes.</summary>
/// <param name="BarredBecause">Why it may not be connected or have orders, if that is so.</param>
[Stored(74), MessagePackObject]
internal sealed record SessionSettings(
    [property: Key(0)] string Name,
    [property: Key(1)] SessionProtocol Protocol,
    [property: Key(2)] MemberStamp Stamp,
    [property: Key(3)] string Ccp,
    [property: Key(4)] bool CancelOnDisconnect,
    [property: Key(5)] int MaxMessagesPerSecond,
    [property: Key(6)] string? BarredBecause);
