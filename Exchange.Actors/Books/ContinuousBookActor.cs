using Exchange.Actors.Journal;
using Exchange.Actors.Matching;
using Exchange.Actors.Time;

namespace Exchange.Actors.Books;

/// <summary>One instrument's continuous book.</summary>
internal sealed class ContinuousBookActor : DurableActor
{
    /// <summary>With this much that sessions have not acknowledged, the book takes no more orders, and those wait with their senders.</summary>
    private const long MaxUndeliveredBytes = 64 * 1024 * 1024;

    private readonly DayLease _lease;
    private BookDefined? _definition;
    private ContinuousBook? _book;

    public ContinuousBookActor(ActorId actor, Surroundings surroundings) : base(actor, surroundings) => _lease = new DayLease(Batch);

    private ContinuousBook Book => _book ?? throw new InvalidOperationException($"{Id} has not been defined.");

    // Orders that are carried overnight need new public ids, so their book starts the day by itself.
    protected override Timestamp NextDeadline =>
        _book is not { Count: > 0 } ? Timestamp.Never : Timestamp.Min(_book.NextDeadline, _lease.IsAsking ? Timestamp.Never : _lease.Ends);

    protected override void OnDeadline()
    {
        Book.Advance(Now);
        if (Book.Count > 0)
            _lease.Ensure(Book.IdsNeeded);
    }

    protected override bool CanTake(object message) => message switch
    {
        NewOrder or AmendOrder => _lease.Ensure(_book?.IdsNeeded ?? 1) && UndeliveredBytes < MaxUndeliveredBytes,
        _ => true,
    };

    protected override void OnMessage(ActorId from, object message)
    {
        switch (message)
        {
            case NewOrder order:
                Book.Enter(WithExpiryTime(order), Now);
                break;
            case AmendOrder amendment:
                Book.Amend(amendment, Now);
                break;
            case CancelOrder cancel:
                Book.Cancel(cancel, Now);
                break;
            case WithdrawOrders all:
                int count = Book.CancelAll((order, side) => order.Session == all.Session && side == (all.Side ?? side), all.Reason, Now);
                Batch.Send(from, new Withdrawn(Now, all.Request, count));
                break;
            case BookDefined definition:
                Redefine(definition);
                break;
            case IdsGranted granted:
                bool isNewDay = granted.Day != _lease.Day;
                Commit(granted);
                if (isNewDay)
                    Book.Renumber(Now);
                break;
            default:
                throw new InvalidOperationException($"{Id} does not take {message.GetType().Name}.");
        }
    }

    protected override bool OnRequest(object request)
    {
        if (request is not GetBook query)
            return false;
        RestingOrder[] Orders(Side side) => [.. _book?.Orders(side).Take(query.MaxOrdersPerSide) ?? []];
        Reply(new BookView(Orders(Side.Buy), Orders(Side.Sell)));
        return true;
    }

    protected override void Apply(object @event)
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
                UpdateChecks();
                break;
            default:
                Book.Apply(@event);
                break;
        }
    }

    // The lease comes last, so that restoring the orders uses none of it.
    protected override IEnumerable<object> Snapshot() =>
        _definition is null ? _lease.Snapshot() : Book.Snapshot().Prepend(_definition).Concat(_lease.Snapshot());

    private void Redefine(BookDefined definition)
    {
        bool ticksChange = _definition is not null && definition.Rules.Ticks != _definition.Rules.Ticks;
        Commit(definition);
        if (definition.Halted)
            Book.CancelAll((_, _) => true, CancelReason.Halt, Now);
        if (ticksChange)
            Book.RoundToTicks(Now);
    }

    private void UpdateChecks()
    {
        var definition = _definition ?? throw new InvalidOperationException($"{Id} has not been defined.");
        var day = _lease.Day;
        var hours = day != default && TradingDay.IsWeekday(day) ? new TradingHours(VenueTime.At(day, TradingDay.Open), CloseOn(day)) : default;
        var checks = new EntryChecks(definition.Rules, definition.Reference) { Hours = hours, Halted = definition.Halted };
        _book ??= new ContinuousBook(checks, _lease.Ids, new BookReports(Batch));
        _book.Checks = checks;
    }

    private static Timestamp CloseOn(DateOnly day) => VenueTime.At(day, TradingDay.Close);

    private static NewOrder WithExpiryTime(in NewOrder order) => order.Terms is { ExpireOn: { } day, ExpireAt: null }
        ? order with { Terms = order.Terms with { ExpireAt = CloseOn(day), ExpireOn = null } }
        : order;
}
