using Exchange.Actors.Sessions;

namespace Exchange.Node.Server.Telemetry;

/// <summary>Who the sessions and members are, as the session supervisor last said.</summary>
internal sealed class Roll(MemberStates states)
{
    public IReadOnlyDictionary<MemberId, string> Codes { get; } = states.Members.ToDictionary(state => state.Id, state => state.Member.Code);

    public ILookup<MemberId, SessionState> Sessions { get; } =
        states.Members.Join(states.Sessions, member => member.Member.Code, state => state.Session.Member, (member, state) => (member.Id, State: state))
            .ToLookup(each => each.Id, each => each.State);
}
