using Exchange.Actors.Intake;
using MessagePack;

namespace Exchange.Actors.Sessions;

/// <summary>The venue files' members and sessions, with passwords hashed. Only what differs from the last such message takes effect.</summary>
internal sealed record FileMembers(Member[] Members, MemberSession[] Sessions, FileVersion[]? Versions = null) : IFileOffer
{
    public FileSet Set => FileSet.Members;
}

/// <summary>To the self-trade supervisor: the settings in the venue files. Only those that differ from the last take effect.</summary>
[Stored(218), MessagePackObject]
internal sealed record FileSelfTradeSettings([property: Key(0)] SelfTradePolicy[] Settings);

/// <summary>Answered by <see cref="MemberStates"/>.</summary>
internal sealed record GetMembers;

internal sealed record MemberState(MemberId Id, Member Member, Bar Bar);

/// <param name="Session">With its password's hash.</param>
/// <param name="Bar">Its own, whatever its member's.</param>
internal sealed record SessionState(SessionId Id, MemberSession Session, Bar Bar);

internal sealed record MemberStates(MemberState[] Members, SessionState[] Sessions);

/// <summary>To the kill switch, which has to know whom it can kill and on whose word.</summary>
[Stored(76), MessagePackObject]
internal sealed record RosterEntry([property: Key(0)] string Member, [property: Key(1)] string? Contacts, [property: Key(2)] string[] Sessions);

/// <summary>From the self-trade supervisor, or to it when an operator has changed the setting.</summary>
[Stored(70), MessagePackObject]
internal sealed record SelfTradePolicy([property: Key(0)] string Member, [property: Key(1)] bool Prevent);

/// <param name="Current">The member as it trades.</param>
/// <param name="Filed">The member as the venue files last gave it.</param>
/// <param name="IsRetired">It is no longer in the files, which ends all its sessions.</param>
/// <param name="IsUnfiled">An operator admitted it, and the files have never had it.</param>
/// <param name="FiledSymbolsNow">What each symbol of the filed <see cref="Member.ProviderIn"/> has since been renamed to; null if none has.</param>
[Stored(71), MessagePackObject]
internal sealed record MemberRecorded(
    [property: Key(0)] MemberId Id,
    [property: Key(1)] Member Current,
    [property: Key(2)] Member Filed,
    [property: Key(3)] bool IsRetired = false,
    [property: Key(4)] bool IsUnfiled = false,
    [property: Key(5)] string? FiledSymbolsNow = null);

/// <param name="IsRetired">It is no longer in the files.</param>
/// <param name="IsUnfiled">An operator admitted it, and the files have never had it.</param>
[Stored(72), MessagePackObject]
internal sealed record SessionRecorded(
    [property: Key(0)] SessionId Id,
    [property: Key(1)] MemberSession Current,
    [property: Key(2)] MemberSession Filed,
    [property: Key(3)] bool IsRetired = false,
    [property: Key(4)] bool IsUnfiled = false);

[Stored(73), MessagePackObject]
internal sealed record LoginsChanged([property: Key(0)] long Version);
