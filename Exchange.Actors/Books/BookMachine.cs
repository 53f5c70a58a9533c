using Exchange.Actors.Durability;
using Exchange.Actors.Journal;
using Exchange.Actors.Matching;
using Exchange.Actors.Time;
using Exchange.Contracts.Amd;

namespace Exchange.Actors.Books;

/// <summary>What the state machines of an instrument's books share: their rules and hours, the day's ids and trades, and operators' actions.</summary>
internal abstract class BookMachine<TBook> : StateMachine
    where TBook : class, IBook
{
    /// <summary>With this much that sessions have not acknowledged, the book takes no more orders, and those wait with their senders.</summary>
    private const long MaxUndeliveredBytes = 64 * 1024 * 1024;

    private readonly DayLease _lease;
    private readonly DayTrades _trades;
    private readonly SessionDispatcher _post;
    private BookDefined? _definition;
    private bool _hasResumed;

    protected BookMachine(Batch batch)
        : base(batch)
    {
        _post = new SessionDispatcher(Batch);
        _lease = new DayLease(Batch);
        News = new PublicNews(Id, Batch);
        _trades = new DayTrades(new InstrumentId(Id.Number), Batch, News, OnBusted);
    }

    /// <summary>Null until the instrument supervisor has defined it.</summary>
    protected TBook? BookIfDefined { get; private set; }

    protected TBook Book => BookIfDefined ?? throw NotDefined();

    protected BookDefined Definition => _definition ?? throw NotDefined();

    protected DateOnly Day => _lease.Day;

    protected PublicNews News { get; }

    /// <summary>When the book has something to tell the market, although nothing has happened in it.</summary>
    protected virtual Timestamp NewsDue => Timestamp.Never;

    // Orders that are carried overnight need new public ids, so their book starts the day by itself.
    public sealed override Timestamp NextDeadline => BookIfDefined is not { } book ? Timestamp.Never
        : Timestamp.Min(Timestamp.Min(book.NextDeadline, NewsDue), !_trades.IsEmpty || (book.Count > 0 && !_lease.IsAsking) ? _lease.Ends : Timestamp.Never);

    protected abstract TBook Create(EntryChecks checks, IdLease ids, BookReports reports);

    /// <summary>The definition has changed, or a new day has begun.</summary>
    protected virtual void OnRulesChanged(bool ticksChanged, bool isNewDay)
    {
    }

    /// <summary>For a book whose orders can be amended after a fill.</summary>
    protected virtual void OnBusted(Busted bust)
    {
    }

    /// <summary>Runs once, before a recovered book first changes. That may be at a deadline, which comes before <see cref="OnRecovered"/>.</summary>
    protected virtual void OnResuming()
    {
    }

    /// <summary>Adds what the market is told once for a whole run of changes.</summary>
    protected virtual void SumUp()
    {
    }

    public override void OnRecovered() => Resume();

    public override void OnTurnEnding() => SendNews();

    /// <summary>Reports an auction's or a cross's event, and tells the market of those that it may see.</summary>
    protected virtual void Tell(BookReports reports, object @event)
    {
        reports.Tell(@event);
        if (@event is Traded trade)
            News.Add(News.TradeOf(trade));
        else if (@event is AuctionIndicated auction)
            News.Add(new AodUpdate(News.Instrument, auction.Price ?? default, new Quantity(uint.CreateSaturating(auction.Shares)), auction.Time));
    }

    public sealed override void OnDeadline()
    {
        Resume();
        Book.Advance(Now);
        if (!_trades.IsEmpty && Now >= _lease.Ends)
            _trades.EndDay();
        if (Book.Count > 0)
            _lease.Ensure(Book.IdsNeeded);
        SendNews();
    }

    public override bool CanTake(object message) =>
        message is not (NewOrder or AmendOrder or NewCross) || (_lease.Ensure(BookIfDefined?.IdsNeeded ?? 1) && Batch.UndeliveredBytes < MaxUndeliveredBytes);

    public override void OnMessage(ActorId from, object message)
    {
        switch (message)
        {
            case NewOrder order:
                _post.BeginEntry(order);
                Book.Enter(Expiries.Timed(order, Definition.Calendar), Now);
                _post.EndEntry();
                break;
            case AmendOrder amendment:
                Book.Amend(amendment, Now);
                break;
            case CancelOrder cancel:
                Book.Cancel(cancel, Now);
                break;
            case WithdrawOrders all:
                int count = CancelAll((order, side) => order.Session == all.Session && side == (all.Side ?? side), all.Reason);
                if (from.Kind == ActorKind.Session && !all.Request.IsNone)
                    Batch.Send(from, new Withdrawn(Now, all.Request, count));
                break;
            case DeleteOrder delete:
                if (CancelAll((order, _) => order == delete.Id, CancelReason.Operator) == 0)
                    Batch.Note($"Order {delete.Id} had ended, or been matched at the Market at Close lock.");
                break;
            case ReviewForBook review:
                _trades.Review(review);
                break;
            case BreakTradesSince since:
                _trades.BreakSince(since.Time);
                break;
            case BookDefined definition:
                Redefine(definition);
                break;
            case IdsGranted granted:
                bool isNewDay = granted.Day != Day;
                SendNews();
                Emit(granted);
                if (isNewDay)
                    OnRulesChanged(ticksChanged: false, isNewDay);
                break;
            default:
                throw Unexpected(message);
        }
    }

    public override bool OnRequest(object request)
    {
        if (request is not GetBook query)
            return false;
        RestingOrder[] Orders(Side side) => [.. BookIfDefined?.Resting(side).Take(query.MaxOrdersPerSide) ?? []];
        Reply(new BookView(Orders(Side.Buy), Orders(Side.Sell)));
        return true;
    }

    public override void Apply(object @event)
    {
        switch (@event)
        {
            case BookDefined definition:
                _definition = definition;
                UpdateChecks();
                break;
            case IdsWanted wanted:
                _lease.Apply(wanted);
                break;
            case IdsGranted granted:
                _lease.Apply(granted);
                News.Day = Day;
                UpdateChecks();
                break;
            default:
                if (!_trades.Apply(@event))
                    Book.Apply(@event);
                break;
        }
    }

    // A snapshot has the day before the orders and the leased ids after them, so that restoring the orders uses no id.
    public override IEnumerable<object> Snapshot()
    {
        IEnumerable<object> rules = _definition is null ? [] : Day == default ? [_definition] : [_definition, new IdsGranted(Day, default)];
        return rules.Concat(BookIfDefined?.Snapshot() ?? []).Concat(_trades.Snapshot()).Concat(_lease.Snapshot());
    }

    private void Resume()
    {
        if (!_hasResumed && BookIfDefined is not null)
            OnResuming();
        _hasResumed = true;
    }

    private void SendNews()
    {
        SumUp();
        News.Flush();
    }

    private int CancelAll(Func<OrderId, Side, bool> chosen, CancelReason reason)
    {
        int count = Book.CancelAll(chosen, reason, Now);
        Batch.Account(new Effects(Orders: count));
        return count;
    }

    private void Redefine(BookDefined definition)
    {
        bool ticksChanged = _definition is not null && definition.Rules.Ticks != _definition.Rules.Ticks;
        Emit(definition);
        if (definition.Status != TradingStatus.Active || !definition.Rules.IsEligible)
            CancelAll((_, _) => true, CancelReason.Halt);
        else if (definition.Replaces is not null)
            CancelAll((_, _) => true, CancelReason.Relisted);
        OnRulesChanged(ticksChanged, isNewDay: false);
    }

    private void UpdateChecks()
    {
        var checks = new EntryChecks(Definition.Rules, Definition.Reference)
        {
            Hours = Day == default ? default : HoursOn(Day),
            Halted = Definition.Status != TradingStatus.Active,
            Suspended = Definition.Status == TradingStatus.Suspended,
        };
        BookIfDefined ??= Create(checks, _lease.Ids, new BookReports(Batch, _post, _trades));
        BookIfDefined.Checks = checks;
    }

    private TradingHours HoursOn(DateOnly day)
    {
        var start = TradingDay.Start(day);
        return Definition.Calendar.HoursOn(day) ?? new TradingHours(start, start, start, start);
    }

    private InvalidOperationException NotDefined() => new($"{Id} has not been defined.");
}
