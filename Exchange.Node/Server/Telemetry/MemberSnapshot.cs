using Exchange.Actors.Sessions;

namespace Exchange.Node.Server.Telemetry;

/// <summary>The members and their sessions, as the session supervisor last reported them.</summary>
internal sealed class MemberSnapshot(MemberStates states)
{
    public IReadOnlyDictionary<MemberId, string> Codes { get; } = states.Members.ToDictionary(state => state.Id, state => state.Member.Code);

    public ILookup<MemberId, SessionState> Sessions { get; } =
        states.Members.Join(states.Sessions, member => member.Member.Code, state => state.Session.Member, (member, state) => (member.Id, State: state))
            .ToLookup(each => each.Id, each => each.State);
}
