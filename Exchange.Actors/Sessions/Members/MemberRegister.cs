using Exchange.Actors.Durability;
using Exchange.Actors.Journal;

namespace Exchange.Actors.Sessions;

/// <summary>The members and sessions on record. It tells the sessions, gateways and other supervisors of each change.</summary>
internal sealed class MemberRegister(Batch batch) : EventSourced(batch)
{
    private readonly Dictionary<string, MemberRecorded> _members = [];
    private readonly Dictionary<string, SessionRecorded> _sessions = [];
    private readonly Dictionary<string, SelfTradePolicy> _selfTrades = [];
    private readonly Dictionary<(string Name, bool IsSession), SetBar> _bars = [];
    private readonly Dictionary<string, SortedSet<string>> _dropCopiesByMember = [];
    private long _loginsVersion;

    /// <summary>By code, retired ones included.</summary>
    public IReadOnlyDictionary<string, MemberRecorded> AllMembers => _members;

    /// <summary>By name, retired ones included.</summary>
    public IReadOnlyDictionary<string, SessionRecorded> AllSessions => _sessions;

    public IEnumerable<MemberRecorded> Members => _members.Values.Where(member => !member.IsRetired);

    public IEnumerable<SessionRecorded> Admitted => _sessions.Values.Where(session => !session.IsRetired);

    public MemberStates States => new(
        [.. Members.Select(member => new MemberState(member.Id, member.Current, BarOn(member.Current.Code, false)))],
        [.. Admitted.Select(session => new SessionState(session.Id, session.Current, BarOn(session.Current.Name, true)))]);

    public Logins LoginsAfter(long? version) => new(_loginsVersion, version == _loginsVersion ? null : AllLogins());

    public override void Apply(object @event)
    {
        switch (@event)
        {
            case MemberRecorded member:
                _members[member.Current.Code] = member;
                break;
            case SessionRecorded session:
                _sessions[session.Current.Name] = session;
                if (session.Current is { Protocol: SessionProtocol.DropCopy, Member: var code, Name: var name })
                    (_dropCopiesByMember[code] = _dropCopiesByMember.GetValueOrDefault(code) ?? new(StringComparer.Ordinal)).Add(name);
                break;
            case SelfTradePolicy policy:
                _selfTrades[policy.Member] = policy;
                break;
            case SetBar bar:
                _bars[(bar.Name, bar.IsSession)] = bar;
                break;
            case LoginsChanged changed:
                _loginsVersion = changed.Version;
                break;
        }
    }

    public override IEnumerable<object> Snapshot() =>
        [new LoginsChanged(_loginsVersion), .. _members.Values, .. _sessions.Values, .. _selfTrades.Values, .. _bars.Values];

    /// <summary>Emits an event as part of a <see cref="Change"/>.</summary>
    public void Record(object @event) => Emit(@event);

    /// <summary>Makes a change, and tells the sessions, gateways and other supervisors whatever of it concerns them.</summary>
    public void Change(Action change, Func<MemberSession, bool>? tellAnyway = null)
    {
        var settings = _sessions.Values.ToDictionary(session => session.Id, SettingsOf);
        var roster = Roster().ToDictionary(entry => entry.Member);
        var logins = AllLogins();
        var providers = Providers().ToDictionary(listed => listed.Member, listed => listed.Symbols);
        MemberRecorded[] members = [.. Members];
        change();
        AnnounceMembers(members);
        foreach (var session in _sessions.Values)
        {
            if (SettingsOf(session) is var changed && (changed != settings.GetValueOrDefault(session.Id) || tellAnyway?.Invoke(session.Current) == true))
                Batch.Pass(ActorId.Of(session.Id), changed);
        }

        foreach (var entry in Roster())
        {
            if (!roster.TryGetValue(entry.Member, out var old) || old.Contacts != entry.Contacts || !old.Sessions.SequenceEqual(entry.Sessions))
                Batch.Pass(ActorId.KillSwitch, entry);
        }

        foreach (var listed in Providers().Where(listed => listed.Symbols != providers.GetValueOrDefault(listed.Member, "")))
            Batch.Pass(ActorId.InstrumentSupervisor, listed);

        if (!logins.SequenceEqual(AllLogins()))
            Emit(new LoginsChanged(_loginsVersion + 1));
    }

    // A suspension (R 2.11) is published only if the operator words a notice.
    public void Announce(SetBar bar)
    {
        if (bar is { IsSession: false, Bar: not Bar.Killed } && _members.GetValueOrDefault(bar.Name)?.Current is { } member)
            Announce(member, bar.Bar == Bar.None ? "Reinstatement" : "Suspension", bar.Bar == Bar.None ? "may trade" : "is suspended from trading");
    }

    public void Announce(Member member, string heading, string news, bool isOptional = true) =>
        Batch.Announce(new PublicNotice(NoticeType.Member, $"{heading}: {member.Name}", $"{member.Name} (LEI {member.Lei}) {news}."), isOptional);

    // Who is a member is public, so these notices are not optional.
    private void AnnounceMembers(MemberRecorded[] before)
    {
        foreach (var left in before.ExceptBy(Members.Select(member => member.Id), member => member.Id))
            Announce(left.Current, "End of membership", "is no longer a member", isOptional: false);
        foreach (var joined in Members.ExceptBy(before.Select(member => member.Id), member => member.Id))
            Announce(joined.Current, "New member", "is admitted as a member", isOptional: false);
    }

    private SessionSettings SettingsOf(SessionRecorded recorded)
    {
        var session = recorded.Current;
        var (memberId, member, _, _, _, _) = _members[session.Member];
        var (ownBar, memberBar) = (BarOn(session.Name, true), BarOn(member.Code, false));

        // A member's kill leaves its drop copy and replay sessions open, so that it can see what was cancelled.
        bool trades = session.Protocol is not (SessionProtocol.DropCopy or SessionProtocol.Replay);
        string? barredBecause = recorded.IsRetired ? SessionSettings.Retired
            : ownBar == Bar.Killed ? "the session has been killed"
            : memberBar == Bar.Killed && trades ? "the member has been killed"
            : null;
        var rules = (_selfTrades.GetValueOrDefault(member.Code)?.Prevent == true ? MemberRules.PreventSelfTrades : 0)
            | ((session.Flow ?? member.Flow) == Flow.Proprietary ? MemberRules.Proprietary : 0)
            | (recorded.IsRetired || ownBar != Bar.None || memberBar != Bar.None ? MemberRules.Blocked : 0)
            | (member.SuppressSelfClearing ? MemberRules.SuppressSelfClearing : 0)
            | (member.CancelOffTick ? MemberRules.CancelOffTick : 0)
            | (session.Protocol == SessionProtocol.Atp ? MemberRules.WantsOutcome : 0);
        var stamp = new MemberStamp(memberId, rules, member.ConsiderationLimit ?? Member.DefaultConsiderationLimit);
        return new SessionSettings(
            session.Name, session.Protocol, stamp, member.Ccp, session.CancelOnDisconnect, session.MaxMessagesPerSecond, barredBecause, member.Markets,
            trades ? DropCopiesOf(member.Code) : null);
    }

    private CopyTargets? DropCopiesOf(string member) =>
        _dropCopiesByMember.GetValueOrDefault(member)?.Select(name => _sessions[name]).Where(copy => !copy.IsRetired).ToArray() is [_, ..] copies
            ? new CopyTargets([.. copies.Select(copy => copy.Id)], [.. copies.Where(copy => copy.Current.CopiesOrders).Select(copy => copy.Id)])
            : null;

    private Bar BarOn(string name, bool isSession) => _bars.GetValueOrDefault((name, isSession))?.Bar ?? Bar.None;

    private IEnumerable<RosterEntry> Roster()
    {
        var sessions = _sessions.Values.ToLookup(session => session.Current.Member, session => session.Current.Name);
        return _members.Values.Select(member => new RosterEntry(member.Current.Code, member.Current.Contacts, [.. sessions[member.Current.Code]]));
    }

    private IEnumerable<ProviderListed> Providers() =>
        _members.Values.Select(member => new ProviderListed(member.Id, member.IsRetired ? "" : member.Current.ProviderIn ?? ""));

    private Login[] AllLogins() =>
    [
        .. from session in Admitted
           let it = session.Current
           select new Login(session.Id, it.Name, it.Protocol, it.Password, it.AllowedAddresses, BarOn(it.Name, true) == Bar.Killed),
    ];
}
