using Exchange.Actors.Journal;

namespace Exchange.Actors.Sessions;

/// <summary>Owns the members and their sessions, keeps each session told of its settings, and wakes them all when a node may have been lost.</summary>
internal sealed class SessionSupervisor(Surroundings surroundings) : DurableActor(ActorId.SessionSupervisor, surroundings)
{
    private readonly Dictionary<string, MemberRecorded> _members = [];
    private readonly Dictionary<string, SessionRecorded> _sessions = [];
    private readonly Dictionary<string, SelfTradePolicy> _selfTrades = [];
    private long _loginsVersion;

    protected override void OnRecovered() => WakeSessions();

    protected override void OnMessage(ActorId from, object message) => TellSessionsOf(() => Commit((SelfTradePolicy)message));

    protected override bool OnRequest(object request)
    {
        switch (request)
        {
            case FileMembers files when Check(files) is { } cause:
                Reply(new Declined(cause));
                return true;
            case FileMembers files:
                TellSessionsOf(() => TakeIn(files));
                Reply(new Done());
                return true;
            case GetLogins query:
                Reply(new Logins(_loginsVersion, query.HaveVersion == _loginsVersion ? null : AllLogins()));
                return true;
            case WakeAll:
                WakeSessions();
                return true;
            default:
                return false;
        }
    }

    protected override void Apply(object @event)
    {
        switch (@event)
        {
            case MemberRecorded member:
                _members[member.Current.Code] = member;
                break;
            case SessionRecorded session:
                _sessions[session.Current.Name] = session;
                break;
            case SelfTradePolicy policy:
                _selfTrades[policy.Member] = policy;
                break;
            case LoginsChanged changed:
                _loginsVersion = changed.Version;
                break;
        }
    }

    protected override IEnumerable<object> Snapshot() => [new LoginsChanged(_loginsVersion), .. _members.Values, .. _sessions.Values, .. _selfTrades.Values];

    private string? Check(FileMembers files)
    {
        // A session's journal holds one member's orders and one protocol's sequence numbers.
        foreach (var filed in files.Sessions)
        {
            if (_sessions.GetValueOrDefault(filed.Name)?.Current is { } known && (known.Member != filed.Member || known.Protocol != filed.Protocol))
                return $"sessions.csv: {filed.Name} cannot change its member or protocol; give the new session a new name.";
        }
        bool fits = _members.Keys.Union(files.Members.Select(member => member.Code)).Count() <= ushort.MaxValue
            && _sessions.Keys.Union(files.Sessions.Select(session => session.Name)).Count() <= ushort.MaxValue;
        return fits ? null : $"A venue has at most {ushort.MaxValue} members and as many sessions, retired ones included.";
    }

    private void TakeIn(FileMembers files)
    {
        foreach (var filed in files.Members)
        {
            var old = _members.GetValueOrDefault(filed.Code);
            if (old is null)
                Commit(new MemberRecorded(new MemberId((ushort)(_members.Count + 1)), filed, filed));
            else if (old.Filed != filed)
                Commit(new MemberRecorded(old.Id, ThreeWay.Merge(old.Current, old.Filed, filed), filed));
        }
        foreach (var filed in files.Sessions)
        {
            var old = _sessions.GetValueOrDefault(filed.Name);
            if (old is null)
                Commit(new SessionRecorded(new SessionId((ushort)(_sessions.Count + 1)), filed, filed));
            else if (old.Filed != filed || old.IsRetired)
                Commit(new SessionRecorded(old.Id, ThreeWay.Merge(old.Current, old.Filed, filed), filed));
        }
        var gone = _sessions.Values.Where(session => !session.IsRetired).ExceptBy(files.Sessions.Select(filed => filed.Name), session => session.Current.Name);
        foreach (var session in gone.ToArray())
            Commit(session with { IsRetired = true });
    }

    /// <summary>Makes a change, and tells the sessions and gateways whom it affects.</summary>
    private void TellSessionsOf(Action change)
    {
        var settings = _sessions.Values.ToDictionary(session => session.Id, SettingsOf);
        var logins = AllLogins();
        change();
        foreach (var session in _sessions.Values)
        {
            if (SettingsOf(session) is var changed && changed != settings.GetValueOrDefault(session.Id))
                Batch.Send(ActorId.Of(session.Id), changed);
        }
        if (!logins.SequenceEqual(AllLogins()))
            Commit(new LoginsChanged(_loginsVersion + 1));
    }

    private SessionSettings SettingsOf(SessionRecorded recorded)
    {
        var session = recorded.Current;
        var (memberId, member, _) = _members[session.Member];
        string? barredBecause = recorded.IsRetired ? "the session has been retired" : null;
        var rules = (_selfTrades.GetValueOrDefault(member.Code)?.Prevent == true ? MemberRules.PreventSelfTrades : 0)
            | ((session.Flow ?? member.Flow) == Flow.Proprietary ? MemberRules.Proprietary : 0)
            | (barredBecause is not null ? MemberRules.Blocked : 0);
        var stamp = new MemberStamp(memberId, rules, member.ConsiderationLimit ?? Member.DefaultConsiderationLimit);
        return new SessionSettings(session.Name, session.Protocol, stamp, member.Ccp, session.CancelOnDisconnect, session.MaxMessagesPerSecond, barredBecause);
    }

    private Login[] AllLogins() =>
    [
        .. _sessions.Values.Where(session => !session.IsRetired)
            .Select(session => new Login(session.Id, session.Current.Name, session.Current.Protocol, session.Current.Password)),
    ];

    private void WakeSessions()
    {
        foreach (var session in _sessions.Values)
            Surroundings.Router.Tell(ActorId.Of(session.Id), Wake.Instance, null);
    }
}
