using Exchange.Actors.Durability;
using Exchange.Actors.Journal;
using Exchange.Actors.Time;

namespace Exchange.Actors.Sessions;

/// <summary>One member session. It owns the protocol's state and the session's orders; a socket only carries bytes to and from it.</summary>
internal sealed class SessionMachine : StateMachine
{
    /// <summary>With this many requests unanswered the session reads no more, and the pressure goes back to the member's socket.</summary>
    private const int MaxUnanswered = 8_192;

    private readonly SessionServices _services;
    private readonly SessionMeter _meter;
    private readonly OrderDesk _desk;
    private SessionContext? _context;
    private ISessionProtocol? _protocol;
    private ClearedMarkets _markets;
    private Throttle _throttle = new(1);
    private MemberLink? _link;
    private bool _isConnected;
    private SessionDay? _day;
    private Timestamp _dayMoves;
    private Timestamp _linkDue = Timestamp.Never;

    public SessionMachine(Batch batch, SessionServices services) : base(batch)
    {
        _services = services;
        _markets = new ClearedMarkets(null, services.Directory);
        _meter = services.Meters.GetOrAdd(new SessionId(Id.Number), _ => new SessionMeter()).Attach(Batch.Workload);
        _desk = new OrderDesk(new SessionId(Id.Number), Batch, StampFor, _meter);
    }

    private SessionSettings Settings => _context?.Settings ?? throw new InvalidOperationException($"{Id} has no settings yet.");

    public override Timestamp NextDeadline => _context is null ? Timestamp.Never : _dayMoves;

    public override Timestamp NextTimeout => _link is null ? Timestamp.Never : _linkDue;

    // §9. The venue's own log-off is no lost connection, so it cancels nothing and GTD orders are carried.
    public override void OnDeadline()
    {
        var day = new SessionDay(TradingDay.Of(Now), TradingDay.PhaseAt(Now) == DayPhase.LogOff);
        if (_day is { IsOver: false })
        {
            Disconnect(new LogoutReason(LogoutKind.OutOfHours, "connectivity has closed for the day"), cancelOrders: false);
            _protocol?.EndDay();
        }

        if (_day is not null && _day.Day != day.Day)
            _desk.StartDay();
        Emit(day);
    }

    public override void OnRecovered()
    {
        if (_isConnected)
            OnDisconnected();
    }

    public override bool CanTake(object message) => message switch
    {
        // A trading session may hear of a new drop copy session before that has its own settings.
        Copied => _context is not null,

        // Clearing is not checked until the directory has loaded, or every order would seem to be in a market without it.
        SessionSettings { Markets: not null, Blocked: null } =>
            _desk.Blotter.LiveOrders == 0 || _services.Directory.ListingsVersion != VenueDirectory.NotLoaded,
        _ => true,
    };

    public override void OnMessage(ActorId from, object message)
    {
        switch (message)
        {
            case SessionSettings settings:
                Emit(settings);
                _markets.TakeDueCheck();
                _desk.WithdrawFrom(book => StampFor(book).Has(MemberRules.Blocked), settings.Blocked ?? CancelReason.NoClearing);
                if (settings.BarredBecause is { } cause && _link is not null)
                {
                    Disconnect(new LogoutReason(LogoutKind.Barred, cause), cancelOrders: false);
                    Batch.Account(new Effects(Connections: 1));
                }

                break;
            case Copied copy when _protocol is ICopyWriter writer:
                writer.Write(copy);
                break;
            case DeleteOrder delete:
                _desk.Delete(delete);
                break;
            default:
                _desk.Receive(message);
                break;
        }
    }

    public override bool OnRequest(object request)
    {
        switch (request)
        {
            case Inbound inbound when _link?.Socket.Is(Batch.Sender) == true:
                _link.Receive(inbound);
                return true;
            case SocketLost lost when _link?.Socket.Is(lost.Socket) == true:
                Disconnect(null);
                return true;
            case Inbound or SocketLost:
                return true;
            case Connect connect:
                LogOn(new MemberLink(Batch.Sender, Batch), connect.Logon);
                return true;
            case GetConnection:
                Reply(new ConnectionChanged(Now, _isConnected));
                return true;
            case EnterOrder enter when Settings.Protocol == SessionProtocol.Scenario:
                Reply(new Entered(_desk.Enter(enter.Ticket)));
                return true;
            case ChangeOrder change when Settings.Protocol == SessionProtocol.Scenario:
                var order = _desk.Blotter.Find(change.Id);
                if (order is not null)
                    _desk.Change(order, change.Change);
                Reply(new Changed(order is not null));
                return true;
            default:
                return false;
        }
    }

    public override void OnTurnEnding()
    {
        if (_markets.TakeDueCheck())
            _desk.WithdrawFrom(_markets.Exclude, CancelReason.NoClearing);
        ServeLink();
        _meter.Show(_isConnected, _desk.Blotter.OpenOrders, _desk.Blotter.Unanswered);
    }

    private void ServeLink()
    {
        if (_link is not { } link || _protocol is null)
            return;

        var elapsed = _services.Elapsed.Now;
        bool heard = link.HasInput;
        _linkDue = Timestamp.Never;
        while (link is { HasInput: true, IsClosed: false } && !Batch.IsFull && _desk.Blotter.Unanswered < MaxUnanswered)
        {
            if (!_throttle.TryTake(elapsed))
            {
                _meter.Stalls++;
                _linkDue = _throttle.NextAllowed;
                break;
            }
            // The day's log-off may fall between two messages.
            Batch.CatchUp();
            if (!link.IsClosed)
                _protocol.Receive(link.NextFrame());
        }

        // Cancel on disconnect does not wait for messages that the rate limit or a slow book is holding back. They were never taken in.
        if (link.End is { } end && !(link.HasInput && Batch.IsFull))
            Disconnect(end.LogoutReason);
        else if (!link.IsClosed)
            _linkDue = Timestamp.Min(_linkDue, _protocol.KeepHeartbeat(elapsed, heard));
        if (link.IsClosed)
            Disconnect(null);
        link.Flush();
    }

    public override void Apply(object @event)
    {
        switch (@event)
        {
            case SessionSettings settings:
                _context ??= new SessionContext(Id, _services, Batch, _desk, settings);
                _context.Settings = settings;
                _protocol ??= _services.Protocols(_context);
                _desk.Reports = _protocol is not null && settings.CopyTo is { } targets ? new CopyingReports(_context, targets, _protocol.Reports) : _protocol?.Reports;
                _desk.Reports = _desk.Reports is { } reports ? new MeteredReports(_meter, reports) : null;
                _markets = new ClearedMarkets(settings.Markets, _services.Directory);
                if (_throttle.PerSecond != settings.MaxMessagesPerSecond)
                    _throttle = new Throttle(settings.MaxMessagesPerSecond);
                break;
            case SessionDay day:
                _meter.BeginDay(day.Day);
                (_day, _dayMoves) = (day, day.IsOver ? TradingDay.End(day.Day) : TradingDay.At(day.Day, DayPhase.LogOff));
                break;
            case ConnectionChanged connection:
                _isConnected = connection.IsConnected;
                break;
            default:
                if (_protocol?.Apply(@event) != true)
                    _desk.Apply(@event);
                break;
        }
    }

    public override IEnumerable<object> Snapshot() =>
        _context is null ? [] : new object?[] { Settings, _day, new ConnectionChanged(Now, _isConnected) }.OfType<object>().Concat(_protocol?.Snapshot() ?? []).Concat(_desk.Blotter.Snapshot());

    // A restarted actor keeps its reference, so the socket would not notice by itself.
    public override void OnStopped()
    {
        if (_link is not null)
            Batch.TellNow(_link.Socket, new Outbound(0, [], IsLast: true));
    }

    private MemberStamp StampFor(ActorId book) =>
        _markets.Include(book) ? Settings.Stamp : Settings.Stamp with { Rules = Settings.Stamp.Rules | MemberRules.Blocked };

    private void LogOn(MemberLink link, byte[] logon)
    {
        if (_protocol is null)
        {
            link.Refuse("the session takes no connections");
            return;
        }
        var refusal = Settings.BarredBecause is { } cause ? new LogoutReason(LogoutKind.Barred, cause)
            : TradingDay.PhaseAt(Now) is DayPhase.ReferenceData or DayPhase.LogOff
                ? new LogoutReason(LogoutKind.OutOfHours, "connectivity is closed: log on from 07:15 to 18:30 Central European time")
            : _link is null ? null
            : new LogoutReason(LogoutKind.LoggedOnAlready, "the session is logged on already");
        if (!_protocol.LogOn(link, logon, refusal))
            return;
        _link = link;
        Emit(new ConnectionChanged(Now, true));
        Log.Info("Session {0} logged on", Settings.Name);
    }

    private void Disconnect(LogoutReason? logout, bool cancelOrders = true)
    {
        if (_link is not { } link)
            return;
        if (logout is not null && !link.IsClosed)
            _protocol?.LogOut(logout);
        link.Close();
        _protocol?.Detach();
        _link = null;
        OnDisconnected(cancelOrders);
    }

    private void OnDisconnected(bool cancelOrders = true)
    {
        Emit(new ConnectionChanged(Now, false));
        Log.Info("Session {0} disconnected", Settings.Name);
        if (cancelOrders && Settings.CancelOnDisconnect)
            _desk.Withdraw(new Withdrawal(CancelReason.Disconnect));
    }
}
