using Exchange.Actors.Intake;

namespace Exchange.Actors.Sessions;

/// <summary>Holds members and sessions that are new or changed against those on record, which are given by name.</summary>
internal sealed class MemberFileReview(
    IReadOnlyDictionary<string, MemberRecorded> members, IReadOnlyDictionary<string, SessionRecorded> sessions)
{
    public FileReview Findings(FileMembers files)
    {
        string[] codes = [.. members.Where(each => each.Value is { IsRetired: false, IsUnfiled: false }).Select(each => each.Key)];
        string[] names = [.. sessions.Where(each => each.Value is { IsRetired: false, IsUnfiled: false }).Select(each => each.Key)];
        string[] goneCodes = [.. codes.Except(files.Members.Select(member => member.Code))];
        string[] goneNames = [.. names.Except(files.Sessions.Select(session => session.Name))];
        return new FileReview
        {
            Faults = Fault(files.Members, files.Sessions) is { } cause ? [$"sessions.csv: {cause}"] : [],
            Doubts =
            [
                .. FileReview.MassRetirement("members.csv", "members", goneCodes, codes.Length),
                .. FileReview.MassRetirement("sessions.csv", "sessions", goneNames, names.Length),
            ],
            IsFirst = members.Count == 0,
        };
    }

    /// <summary>Why these cannot be admitted or changed, if they cannot.</summary>
    public string? Fault(Member[] givenMembers, MemberSession[] givenSessions)
    {
        // A session's journal holds one member's orders and one protocol's sequence numbers.
        foreach (var given in givenSessions)
        {
            if (sessions.GetValueOrDefault(given.Name)?.Current is { } known
                && (known.Member != given.Member || known.Protocol != given.Protocol))
                return $"{given.Name} cannot change its member or protocol; give the new session a new name.";
        }

        bool fits = members.Keys.Union(givenMembers.Select(member => member.Code)).Count() <= ushort.MaxValue
            && sessions.Keys.Union(givenSessions.Select(session => session.Name)).Count() <= ushort.MaxValue;
        return fits ? null : $"A venue has at most {ushort.MaxValue} members and as many sessions, retired ones included.";
    }
}
