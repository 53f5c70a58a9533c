using Exchange.Actors.Durability;
using Exchange.Actors.Intake;
using Exchange.Actors.Journal;

namespace Exchange.Actors.Sessions;

/// <summary>Owns the members and their sessions, keeps each session told of its settings, and wakes them all when a node may have been lost.</summary>
internal sealed partial class MembersMachine(Batch batch) : StateMachine(batch)
{
    private readonly Dictionary<string, MemberRecorded> _members = [];
    private readonly Dictionary<string, SessionRecorded> _sessions = [];
    private readonly Dictionary<string, SelfTradePolicy> _selfTrades = [];
    private readonly Dictionary<(string Name, bool IsSession), SetBar> _bars = [];
    private readonly Dictionary<string, SortedSet<string>> _dropCopiesByMember = [];
    private long _loginsVersion;

    public override void OnRecovered() => WakeSessions();

    public override void OnMessage(ActorId from, object message)
    {
        string? refusal = null;
        switch (message)
        {
            case SelfTradePolicy policy:
                Change(() => Emit(policy));
                break;
            case SetBar bar:
                // A session that is barred already is told again, so that a repeated kill does not finish before the first.
                Change(() => Emit(bar), tellAnyway: session => (bar.IsSession ? session.Name : session.Member) == bar.Name);
                Announce(bar);
                break;
            case ConfirmFiles confirm:
                refusal = Files.Confirm(confirm);
                break;
            case PutMember put:
                refusal = Put(put);
                break;
            case PutSession put:
                refusal = Put(put);
                break;
            case SetProvider set:
                refusal = Put(set);
                break;
            case SymbolsChanged renamed:
                Change(() => Rename(renamed));
                break;
            case SetExceptional { Member: { } code } when !_members.ContainsKey(code):
                refusal = $"There is no member {code}.";
                break;
            case SetExceptional set:
                Batch.Pass(ActorId.InstrumentSupervisor, new SetExemption(set.Member is null ? null : _members[set.Member].Id, set.IsOn));
                break;
            case DeleteOrder delete when _sessions.Values.Any(session => session.Id == delete.Id.Session):
                Batch.Pass(ActorId.Of(delete.Id.Session), delete);
                break;
            case DeleteOrder delete:
                refusal = $"There is no order {delete.Id}.";
                break;
            case ReviewTrade { Step: >= ReviewStep.Request } review when !_members.ContainsKey(review.Member ?? ""):
                refusal = $"There is no member {review.Member}.";
                break;
            case ReviewTrade review:
                SessionId[] sessions = [.. _sessions.Values.Where(session => session.Current.Member == review.Member).Select(session => session.Id)];
                Batch.Pass(ActorId.InstrumentSupervisor, new ReviewForBook(review, sessions));
                break;
            default:
                throw Unexpected(message);
        }

        if (refusal is not null)
            Batch.Refuse(refusal);
    }

    public override bool OnRequest(object request)
    {
        switch (request)
        {
            case FileMembers files:
                Reply(Files.Offer(files));
                return true;
            case GetHoldState query:
                Reply(Files.StateOf(query));
                return true;
            case GetLogins query:
                Reply(new Logins(_loginsVersion, query.HaveVersion == _loginsVersion ? null : AllLogins()));
                return true;
            case GetMembers:
                Reply(new MemberStates(
                    [.. Members.Select(member => new MemberState(member.Id, member.Current, BarOn(member.Current.Code, false)))],
                    [.. Admitted.Select(session => new SessionState(session.Id, session.Current, BarOn(session.Current.Name, true)))]));
                return true;
            case WakeAll:
                WakeSessions();
                return true;
            default:
                return false;
        }
    }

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
            case FilesTaken taken:
                Files.History.Apply(taken);
                break;
            case LoginsChanged changed:
                _loginsVersion = changed.Version;
                break;
        }
    }

    public override IEnumerable<object> Snapshot() =>
    [
        new LoginsChanged(_loginsVersion), Files.History.Snapshot(),
        .. _members.Values, .. _sessions.Values, .. _selfTrades.Values, .. _bars.Values,
    ];

    private IEnumerable<MemberRecorded> Members => _members.Values.Where(member => !member.IsRetired);

    private IEnumerable<SessionRecorded> Admitted => _sessions.Values.Where(session => !session.IsRetired);

    /// <summary>Makes a change, and tells the sessions, gateways and other supervisors whatever of it concerns them.</summary>
    private void Change(Action change, Func<MemberSession, bool>? tellAnyway = null)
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

    private SessionSettings SettingsOf(SessionRecorded recorded)
    {
        var session = recorded.Current;
        var (memberId, member, _, _, _, _) = _members[session.Member];
        var (ownBar, memberBar) = (BarOn(session.Name, true), BarOn(member.Code, false));

        // A killed member needs its drop copy more than ever.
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

    private void WakeSessions()
    {
        foreach (var session in _sessions.Values)
            Batch.Wake(ActorId.Of(session.Id));
    }
}
