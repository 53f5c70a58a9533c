using Exchange.Actors.Durability;
using Exchange.Contracts.Atp;

namespace Exchange.Actors.Sessions.Atp;

/// <summary>ATP 4.0 order entry: the session layer.</summary>
internal sealed class AtpProtocol : ISessionProtocol
{
    private const int LogoutTextLength = 32;

    private readonly SessionContext _session;
    private readonly SentStore _store;
    private readonly AtpRefs _refs = new();
    private readonly AtpOutput _output;
    private readonly AtpRequests _requests;
    private TimeSpan _inactivity;
    private Timestamp _heard;

    /// <param name="ccps">The central counterparties that have the codes from 2 up.</param>
    public AtpProtocol(SessionContext session, IList<string> ccps)
    {
        _session = session;
        _store = new SentStore(session.Batch);
        _output = new AtpOutput(_store);
        _requests = new AtpRequests(session, _output, _refs);
        Reports = new AtpReports(session, _output, _refs, ccps);
    }

    public IOrderReports Reports { get; }

    private MemberLink Link => _output.Link ?? throw new InvalidOperationException($"{_session.Settings.Name} is not connected.");

    public bool Apply(object @event)
    {
        switch (@event)
        {
            case OrderEntered entered:
                _refs.Add(entered.Id, entered.Ticket);
                return false;
            case AtpDay day:
                _refs.Apply(day);
                return true;
            case AtpRefsKept kept:
                _refs.Apply(kept);
                return true;
            default:
                return _store.Apply(@event);
        }
    }

    public IEnumerable<object> Snapshot() => [.. _store.Snapshot(), _refs.Day, _refs.Snapshot()];

    public bool LogOn(MemberLink link, byte[] logon, LogoutReason? barred)
    {
        // ATP has no result code for a valid Login that is barred, so a Logout gives the reason.
        if (barred is { Kind: not LogoutKind.LoggedOnAlready })
            return Refuse(link, LogoutFor(barred), barred.Cause);

        var login = AtpLogin.Read(logon);
        var result = login.Version != AtpLogin.CurrentVersion ? AtpLoginResult.UnsupportedVersion
            : barred is not null ? AtpLoginResult.AlreadyLoggedIn
            : login.NextExpected > _store.NextOutbound ? AtpLoginResult.SequenceError
            : AtpLoginResult.Accepted;
        var response = new AtpLoginResponse(result, (uint)_store.NextInbound);
        if (result != AtpLoginResult.Accepted)
        {
            return Refuse(link, response, result switch
            {
                AtpLoginResult.UnsupportedVersion => "its protocol version is not supported",
                AtpLoginResult.SequenceError => $"it expects message {login.NextExpected}, and the next is {_store.NextOutbound}",
                _ => "the session is logged on already",
            });
        }

        if (!_refs.Day.HasLoggedIn)
            Emit(_refs.Day with { HasLoggedIn = true });
        long first = Math.Max(1, login.NextExpected);
        if (first < _store.NextOutbound)
            link.Resend(new AtpResend(_store.Range(_session.Id, first, _store.NextOutbound - 1)));
        _output.Say(link, response);
        (_output.Link, _inactivity, _heard) = (link, TimeSpan.FromSeconds(login.InactivitySeconds), _session.Services.Elapsed.Now);
        return true;
    }

    public void Receive(byte[] frame)
    {
        var (type, number) = (AtpFrame.TypeOf(frame), AtpFrame.NumberOf(frame));
        if (type == AtpMessageType.Heartbeat)
        {
            _output.Say(Link, new AtpHeartbeat());
        }
        else if (type == AtpMessageType.LogoutRequest)
        {
            LogOut(new AtpLogout(AtpLogoutReason.Requested, "as requested"));
        }
        else if (!AtpRequests.Takes(type))
        {
            LogOut(new AtpLogout(AtpLogoutReason.ProtocolError, type == AtpMessageType.Login ? "a second Login" : $"only the venue sends type {type:D}"));
        }
        else if (number < _store.NextInbound || number == uint.MaxValue)
        {
            // The highest sequence number is refused, since a Login Response could not give the one after it.
            LogOut(new AtpLogout(AtpLogoutReason.SequenceError, $"got {number}, due {_store.NextInbound}"));
        }
        else
        {
            _store.NextInbound = number + 1;
            _requests.Handle(frame);
        }
    }

    public Timestamp KeepHeartbeat(Timestamp elapsed, bool heard)
    {
        _store.RecordInbound();
        if (_inactivity == TimeSpan.Zero)
            return Timestamp.Never;
        if (heard)
            _heard = elapsed;
        if (elapsed < _heard + _inactivity)
            return _heard + _inactivity;
        LogOut(new AtpLogout(AtpLogoutReason.Inactivity, $"nothing was heard for {_inactivity.TotalSeconds} s"));
        return Timestamp.Never;
    }

    public void LogOut(LogoutReason logout) => LogOut(LogoutFor(logout));

    public void Detach()
    {
        _store.RecordInbound();
        _output.Link = null;
    }

    // A member that has not logged in since the last reset, as over a weekend, has had no chance to get what was sent meanwhile.
    public void EndDay()
    {
        if (!_refs.Day.HasLoggedIn)
            return;
        _store.Reset();
        Emit(new AtpDay(_session.Desk.Blotter.LastOrder, HasLoggedIn: false));
    }

    private static AtpLogout LogoutFor(LogoutReason logout)
    {
        string text = logout.Cause[..Math.Min(logout.Cause.Length, LogoutTextLength)];
        return logout.Kind switch
        {
            LogoutKind.Barred => new AtpLogout(AtpLogoutReason.MarketOperations, text),
            LogoutKind.OutOfHours => new AtpLogout(AtpLogoutReason.EndOfDay, "closed from 18:30 to 07:15 CET"),
            LogoutKind.Unreadable => new AtpLogout(AtpLogoutReason.ProtocolError, text),
            _ => new AtpLogout(AtpLogoutReason.Disconnect, text),
        };
    }

    private bool Refuse<T>(MemberLink link, in T reply, string cause) where T : struct, IAtpMessage
    {
        _output.Say(link, reply);
        link.Refuse(cause);
        return false;
    }

    private void LogOut(in AtpLogout logout)
    {
        if (logout.Reason != AtpLogoutReason.Requested)
            _session.Log.Info("Logged {0} out: {1}", _session.Settings.Name, logout.Text);
        _output.Say(Link, logout);
        Link.Close();
    }

    private void Emit(AtpDay day)
    {
        _refs.Apply(day);
        _session.Batch.Record(day);
    }
}
