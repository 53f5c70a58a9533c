using Akka.Event;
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
        _output = new FixOutput(new SessionId(session.Id.Number), _store, _venue, _member);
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

    public bool LogOn(MemberLink link, byte[] logon, Parting? barred)
    {
        string? refusal = barred?.Cause ?? FixLogon.Fault(logon);
        if (refusal is not null)
            link.Write(FixLogon.Refusal(_venue, _member, refusal));
        else if (!FixLogon.Resets(logon) && FixFramer.Number(logon, Tag.MsgSeqNum) is { } number && number < _store.NextInbound)
            refusal = $"{OutOfSequence(number, _store.NextInbound)}; the dialect has no reply for that";
        if (refusal is not null)
        {
            _session.Log.Warning("Refused a logon as {0}: {1}", _member, refusal);
            link.Close();
            return false;
        }

        var interval = TimeSpan.FromSeconds(FixFramer.Number(logon, Tag.HeartBtInt).GetValueOrDefault());
        _output.Link = link;
        _connection = new Connection(link, new FixEngine(_venue, _member, _store, link, this), new FixHeartbeat(interval, _session.Services.Elapsed.Now));
        _connection.Engine.LogOn(logon);
        return true;
    }

    public void Receive(byte[] frame)
    {
        var connection = Current;
        long expected = _store.NextInbound;
        if (FixFramer.Number(frame, Tag.MsgSeqNum) is not ({ } number and > 0))
        {
            LogOut(FixEngine.BadSequenceNumber);
        }
        else if (FixFramer.Is(frame, Tag.MsgType, 'A'))
        {
            LogOut("a second Logon on one connection");
        }
        else if (number > expected && !IsResetMode(frame) && !connection.Engine.Held.TryAdd(number, frame.Length))
        {
            LogOut($"more than {HeldMessages.MaxCount} messages or {HeldMessages.MaxBytes >> 20} MiB came while message {expected} was missing");
        }
        else if (number < expected && !IsResetMode(frame))
        {
            // QuickFIX/n would act on a Resend Request or a gap fill that it has already had.
            if (!FixFramer.Is(frame, Tag.PossDupFlag, 'Y'))
                LogOut(OutOfSequence(number, expected));
        }
        else if (FixFramer.Is(frame, Tag.MsgType, '5') && number > expected)
        {
            // QuickFIX/n would count this Logout as the missing message, which would then never be asked for.
            LogOut(OutOfSequence(number, expected));
        }
        else if (FixFramer.Is(frame, Tag.MsgType, '4') && !HasUsableNewSeqNo(frame, number))
        {
            _output.Reject(number, "4", Tag.NewSeqNo, 5, "NewSeqNo (36) must be a number of at most 18 digits, and in a gap fill above MsgSeqNum (34)");
            Count(frame, number);
        }
        else if (!connection.Engine.TryReceive(frame) && !connection.Link.IsClosed)
        {
            _output.Reject(number, FixFramer.Text(frame, Tag.MsgType) ?? "", null, null, FixEngine.Unreadable);
            Count(frame, number);
        }
        else if (connection.Engine.HasRejected || FixFramer.Is(frame, Tag.MsgType, '2'))
        {
            Count(frame, number);
        }
    }

    public Timestamp Tend(Timestamp elapsed, bool heard)
    {
        _store.RecordInbound();
        var (link, _, heartbeat) = Current;
        switch (heartbeat.Check(elapsed, heard, link.HasWritten))
        {
            case FixHeartbeat.Due.Heartbeat:
                _output.Send(_output.Begin("0"), resend: false);
                break;
            case FixHeartbeat.Due.TestRequest:
                _output.Send(_output.Begin("1").Add(Tag.TestReqId, _output.Serial), resend: false);
                break;
            case FixHeartbeat.Due.Logout:
                LogOut("nothing was heard for two heartbeat intervals");
                break;
        }
        link.HasWritten = false;
        return heartbeat.Next;
    }

    public void LogOut(Parting parting) => LogOut(parting.Cause);

    public void Detach()
    {
        _store.RecordInbound();
        _connection?.Engine.Close();
        (_connection, _output.Link) = (null, null);
    }

    // A member that has not logged on since the last reset, as over a weekend, has had no chance to ask for what was sent meanwhile.
    public void EndDay()
    {
        if (_store.NextInbound > 1)
            _store.Reset();
    }

    public void Write(Copied copy) => _dropCopy.Write(copy);

    public void OnApplication(Message message, string type)
    {
        if (_session.Settings.Protocol != SessionProtocol.DropCopy)
            _requests.Handle(message, type);
        else if (!Current.Link.IsClosed)
            LogOut("a drop copy session takes no application messages");
    }

    public void OnResendRequest(Message request)
    {
        long sent = _store.NextOutbound - 1;
        bool isRange = long.TryParse(request.GetString(Tag.BeginSeqNo), out long first) & long.TryParse(request.GetString(Tag.EndSeqNo), out long last);
        last = last is 0 or 999_999 ? sent : Math.Min(last, sent);
        if (isRange && first >= 1 && first <= last)
            Current.Link.Resend(new FixResend(_store.Range(_session.Id, first, last), _venue, _member));
        else
            _output.Reject((long)request.Header.GetULong(Tag.MsgSeqNum), "2", Tag.BeginSeqNo, 5, $"BeginSeqNo (7) to EndSeqNo (16) must be a range within 1 to {sent}");
    }

    public void OnLoggedOut(string? cause)
    {
        if (cause is not null)
            _session.Log.Info("Logged {0} out: {1}", _member, cause);
        Current.Link.Close();
    }

    private void LogOut(string cause)
    {
        _output.Send(_output.Begin("5").Add(Tag.Text, cause), resend: false);
        OnLoggedOut(cause);
    }

    private static string OutOfSequence(long number, long expected) => $"MsgSeqNum (34) is {number} where {expected} is due";

    /// <summary>A Sequence Reset that is not a gap fill. Its own number means nothing.</summary>
    private static bool IsResetMode(byte[] frame) => FixFramer.Is(frame, Tag.MsgType, '4') && !FixFramer.Is(frame, Tag.GapFillFlag, 'Y');

    private static bool HasUsableNewSeqNo(byte[] frame, long number) => FixFramer.Number(frame, Tag.NewSeqNo) is { } next && (next > number || IsResetMode(frame));

    /// <summary>
    /// A message that has had its answer has used its number, even ahead of a gap. QuickFIX/n does not always see to that,
    /// so it is given a Heartbeat in the message's place, which also frees whatever waits behind it.
    /// </summary>
    private void Count(byte[] frame, long number)
    {
        if (number >= _store.NextInbound && !IsResetMode(frame) && !Current.Link.IsClosed)
            Current.Engine.TryReceive(new FixWriter(_member, _venue).Begin("0", number).End().ToArray());
    }

    private sealed record Connection(MemberLink Link, FixEngine Engine, FixHeartbeat Heartbeat);
}
