using Exchange.Actors.Durability;
using QuickFix;

namespace Exchange.Actors.Sessions.Fix;

/// <summary>FIX 4.2 order entry and drop copy in Aquis's dialect.</summary>
internal sealed class FixProtocol : ISessionProtocol, ICopyWriter, IFixHandler
{
    private readonly SessionContext _session;
    private readonly SentStore _store;
    private readonly FixOutput _output;
    private readonly FixRequests _requests;
    private readonly FixDropCopy _dropCopy;
    private readonly string _venue;
    private readonly string _member;
    private Connection? _connection;

    public FixProtocol(SessionContext session)
    {
        _session = session;
        (_venue, _member) = (session.Services.Venue.CompId, session.Settings.Name);
        _store = new SentStore(session.Batch);
        _output = new FixOutput(new SessionId(session.Id.Number), _store, _venue, _member, session.Services.Utc);
        var crosses = new FixCrosses(session, _output);
        var reports = new FixReports(session, _output, crosses);
        _requests = new FixRequests(session, _output, reports, crosses);
        _dropCopy = new FixDropCopy(_output, reports);
        Reports = reports;
    }

    public IOrderReports Reports { get; }

    private Connection Current => _connection ?? throw new InvalidOperationException($"{_member} is not connected.");

    public bool Apply(object @event) => _store.Apply(@event);

    public IEnumerable<object> Snapshot() => _store.Snapshot();

    public bool LogOn(MemberLink link, byte[] logon, LogoutReason? barred)
    {
        var inbound = new FixInbound(logon);
        if ((barred?.Cause ?? FixLogon.Fault(inbound, _session.Services.Utc.Now.ToUtc())) is { } cause)
        {
            Refuse(link, inbound, cause);
            return false;
        }
        if (!FixLogon.Resets(inbound) && inbound.Number(Tag.MsgSeqNum) is { } number && number < _store.NextInbound)
        {
            // The dialect has no reply for a number that is too low.
            link.Refuse(FixHeaderRules.OutOfSequence(number, _store.NextInbound));
            return false;
        }

        var interval = TimeSpan.FromSeconds(inbound.Number(Tag.HeartBtInt).GetValueOrDefault());
        _output.Link = link;
        _connection = new Connection(link, new FixSession(_store, _output, this, interval, _session.Services.Elapsed.Now));
        _connection.Session.LogOn(inbound);
        return true;
    }

    public void Receive(byte[] frame)
    {
        var connection = Current;
        if (FixGarbled.Fault(frame) is not { } fault)
        {
            connection.GarbledBytes = 0;
            connection.Session.Receive(new FixInbound(frame), _session.Services.Utc.Now.ToUtc());
            return;
        }

        if (!connection.HasGarbled)
            _session.Log.Warning("Ignored a garbled message on the connection from {0}: {1}", _member, fault);
        connection.HasGarbled = true;
        if ((connection.GarbledBytes += frame.Length) > FixGarbled.MaxBytes)
            connection.Session.LogOut($"more than {FixGarbled.MaxBytes >> 10} KiB in a row were garbled: {fault}");
    }

    // Garbled bytes are no sign of life, so the session layer judges for itself what it has heard.
    public Timestamp KeepHeartbeat(Timestamp elapsed, bool heard)
    {
        _store.RecordInbound();
        var (link, session) = Current;
        var next = session.CheckTimers(elapsed, link.HasInput, link.HasWritten);
        link.HasWritten = false;
        return next;
    }

    public void LogOut(LogoutReason logout) => Current.Session.LogOut(logout.Cause);

    public void Detach()
    {
        _store.RecordInbound();
        (_connection, _output.Link) = (null, null);
    }

    // A member that has not logged on since the last reset, as over a weekend, has had no chance to ask for what was sent meanwhile.
    public void EndDay()
    {
        if (_store.NextInbound > 1)
            _store.Reset();
    }

    public void Write(Copied copy) => _dropCopy.Write(copy);

    public void OnMessage(Message message, string type)
    {
        if (type == "3")
            _session.Log.Warning("{0} rejected one of our messages in its message {1}", _member, _store.NextInbound - 1);
        else if (_session.Settings.Protocol == SessionProtocol.DropCopy)
            Current.Session.LogOut("a drop copy session takes no application messages");
        else
            _requests.Handle(message, type);
    }

    public void OnResendRequest(long first, long last) =>
        Current.Link.Resend(new FixResend(_store.Range(_session.Id, first, last), _venue, _member));

    public void OnLoggedOut(string? cause)
    {
        if (cause is null)
            _store.RecordAllRead();
        else
            _session.Log.Info("Logged {0} out: {1}", _member, cause);
        Current.Link.Close();
    }

    /// <summary>
    /// An engine such as QuickFIX counts a Logout as the message that it is due, whatever its number. So a refusal
    /// takes the session's next number, and is left unsaid if the message that is due may be a report.
    /// </summary>
    private void Refuse(MemberLink link, FixInbound logon, string cause)
    {
        if (_connection is not null)
        {
            link.Write(FixLogon.RefusalOutsideSequence(logon, new FixWriter(_venue, _member, _session.Services.Utc), cause));
        }
        else if (!_store.MayHaveUnread || FixLogon.Resets(logon))
        {
            _output.Link = link;
            _output.Send(_output.Begin("5").Add(Tag.Text, cause), resend: false);
            _output.Link = null;
        }
        link.Refuse(cause);
    }

    private sealed record Connection(MemberLink Link, FixSession Session)
    {
        /// <summary>The bytes that have been ignored since the last whole message.</summary>
        public int GarbledBytes { get; set; }

        /// <summary>Only the first garbled message of a connection is logged.</summary>
        public bool HasGarbled { get; set; }
    }
}
