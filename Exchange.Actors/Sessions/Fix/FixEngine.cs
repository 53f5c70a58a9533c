using System.Text;
using Microsoft.Extensions.Logging;
using QuickFix;
using QuickFix.Fields;
using QuickFix.Store;

namespace Exchange.Actors.Sessions.Fix;

/// <summary>What QuickFIX/n leaves to us.</summary>
internal interface IFixHandler
{
    /// <summary>A valid application message that has the next sequence number.</summary>
    void OnApplication(Message message, string type);

    void OnResendRequest(Message request);

    /// <summary>A Logout has been sent.</summary>
    void OnLoggedOut(string? cause);
}

/// <summary>
/// QuickFIX/n's session layer for one connection: parsing, validation, sequence checks, gap recovery and session rejects.
/// It has no socket, thread or timer, and keeps nothing that outlives the connection, so no fault can leave a session half logged on.
/// </summary>
internal sealed class FixEngine : IApplication, IResponder, IMessageStoreFactory, IMessageStore
{
    public const string Unreadable = "the message is not a run of tag=value fields with well-formed values";
    public const string BadSequenceNumber = "MsgSeqNum (34) must be a number from 1, of at most 18 digits";

    // QuickFIX/n hands out a new session only through one table for the whole process.
    private static readonly Lock SessionTable = new();

    private readonly SentStore _store;
    private readonly MemberLink _link;
    private readonly IFixHandler _handler;
    private readonly ThreadedSocketAcceptor _neverStarted;
    private readonly Session _session;
    private int _heartbeat;
    private bool _isResetting;
    private bool _isInHandler;
    private string? _lastReject;

    public FixEngine(string venue, string member, SentStore store, MemberLink link, IFixHandler handler)
    {
        (_store, _link, _handler) = (store, link, handler);
        var id = new SessionID(FixDictionary.BeginString, venue, member);
        var options = new SettingsDictionary();
        options.SetString("ConnectionType", "acceptor");
        options.SetString("SocketAcceptHost", "127.0.0.1");
        options.SetString("SocketAcceptPort", "0");
        options.SetString("NonStopSession", "Y");
        options.SetString("UseDataDictionary", "N");
        var settings = new QuickFix.SessionSettings();
        settings.Set(id, options);
        lock (SessionTable)
        {
            _neverStarted = new ThreadedSocketAcceptor(this, this, settings, (ILoggerFactory?)null, FixDictionary.Messages);
            _session = Session.LookupSession(id)!;
        }
        FixDictionary.LoadInto(_session.SessionDataDictionary);
        _session.TimeStampPrecision = QuickFix.Fields.Converters.TimeStampPrecision.Microsecond;
        _session.ValidateLengthAndChecksum = false; // The framer has.
        _session.RequiresOrigSendingTime = false;
        _session.MaxLatency = FixLogon.MaxClockSkewSeconds;
        _session.SetResponder(this);
    }

    /// <summary>The last <see cref="TryReceive"/> led to a session-level Reject.</summary>
    public bool HasRejected => _lastReject is not null;

    public HeldMessages Held { get; } = new();

    ulong IMessageStore.NextSenderMsgSeqNum
    {
        get => (ulong)_store.NextOutbound;
        set => throw new NotSupportedException("Outbound numbers only go up by one.");
    }

    ulong IMessageStore.NextTargetMsgSeqNum
    {
        get => (ulong)_store.NextInbound;
        set
        {
            Held.Release(_store.NextInbound);
            _store.NextInbound = (long)value;
        }
    }

    DateTime? IMessageStore.CreationTime => DateTime.UtcNow;

    /// <summary>Takes a Logon that <see cref="FixLogon"/> has passed.</summary>
    public void LogOn(byte[] logon)
    {
        _isResetting = FixLogon.Resets(logon);
        _session.CheckLatency = false;
        _session.Next(Encoding.Latin1.GetString(logon));
        _session.CheckLatency = true;
    }

    /// <summary>False if the message could not be parsed. A fault of our own is not caught: the session has to recover from its journal.</summary>
    public bool TryReceive(byte[] frame)
    {
        try
        {
            _lastReject = null;
            _session.Next(Encoding.Latin1.GetString(frame));
            return true;
        }
        catch (Exception) when (!_isInHandler)
        {
            return false;
        }
    }

    public void Close()
    {
        lock (SessionTable)
            _neverStarted.Dispose();
    }

    void IApplication.FromApp(Message message, SessionID sessionID)
    {
        _isInHandler = true;
        _handler.OnApplication(message, message.Header.GetString(Tag.MsgType));
        _isInHandler = false;
    }

    void IApplication.FromAdmin(Message message, SessionID sessionID)
    {
        switch (message.Header.GetString(Tag.MsgType))
        {
            case "A":
                // An interval of 0 turns off QuickFIX/n's timers, which read the system clock and run on while we are not reading.
                _heartbeat = message.GetInt(Tag.HeartBtInt);
                message.SetField(new HeartBtInt(0));
                break;
            case "2":
                _handler.OnResendRequest(message);
                break;
        }
    }

    void IApplication.ToAdmin(Message message, SessionID sessionID)
    {
        switch (message.Header.GetString(Tag.MsgType))
        {
            case "A":
                message.SetField(new HeartBtInt(_heartbeat));
                if (_isResetting)
                    message.SetField(new ResetSeqNumFlag(true));
                break;
            case "3":
                // QuickFIX/n returns the whole route of the rejected message, but the location ids are not in our dictionary.
                foreach (int tag in (ReadOnlySpan<int>)[Tags.SenderLocationID, Tags.TargetLocationID, Tags.OnBehalfOfLocationID, Tags.DeliverToLocationID])
                    message.Header.RemoveField(tag);
                _lastReject = message.GetString(Tag.Text);
                if (message.IsSetField(Tag.RefTagId))
                    message.SetField(new Text($"{_lastReject}: {FixDictionary.Name(message.GetInt(Tag.RefTagId))}"));
                break;
            case "5" when !message.IsSetField(Tag.Text) && _lastReject is not null:
                message.SetField(new Text(_lastReject));
                break;
            case "4":
                // It has found no messages to resend, and would fill the whole gap. FixResend answers in its place.
                throw new DoNotSend();
        }
    }

    bool IResponder.Send(string s)
    {
        byte[] message = Encoding.Latin1.GetBytes(s);
        _link.Write(message);
        if (FixFramer.Is(message, Tag.MsgType, '5'))
            _handler.OnLoggedOut(FixFramer.Text(message, Tag.Text));
        return true;
    }

    void IResponder.Disconnect() => _link.Close();

    IMessageStore IMessageStoreFactory.Create(SessionID sessionId) => this;

    // A reject is the one answer that its request gets, so it is resent like a report.
    bool IMessageStore.Set(ulong msgSeqNum, string msg)
    {
        _store.Keep(Message.GetMsgType(msg) is "3" or "j" ? Encoding.Latin1.GetBytes(msg) : default);
        return true;
    }

    void IMessageStore.IncrNextTargetMsgSeqNum() => Held.Release(_store.NextInbound++);

    void IMessageStore.Reset() => _store.Reset();

    // Set has moved the number on, the journal is the only copy, and the rest we do not need to hear.
    void IMessageStore.IncrNextSenderMsgSeqNum() { }
    void IMessageStore.Get(ulong startSeqNum, ulong endSeqNum, List<string> messages) { }
    void IMessageStore.Refresh() { }
    void IDisposable.Dispose() { }
    void IApplication.ToApp(Message message, SessionID sessionId) { }
    void IApplication.OnCreate(SessionID sessionID) { }
    void IApplication.OnLogon(SessionID sessionID) { }
    void IApplication.OnLogout(SessionID sessionID) { }
}
