using Exchange.Actors.Books;
using Exchange.Actors.Durability;
using Exchange.Actors.Intake;
using Exchange.Actors.Journal;
using Exchange.Actors.Matching;
using Exchange.Actors.Sessions;
using Exchange.Actors.Time;

namespace Exchange.Actors.Supervisors;

/// <summary>Owns the instruments, rates and halts, keeps each book that is in use told of its rules, and leases public ids to books.</summary>
internal sealed class InstrumentsMachine : StateMachine
{
    private readonly InstrumentRegister _register = new();
    private readonly BookLeases _leases;
    private readonly LiquidityScheme _scheme;
    private readonly InstrumentEditor _editor;
    private readonly InstrumentControl _control;
    private readonly InstrumentAdmission _admission;
    private readonly FileGate<FileInstruments> _files;
    private readonly Recipient _starter;

    /// <param name="starter">Takes <see cref="StartEntities"/>.</param>
    public InstrumentsMachine(Batch batch, Recipient starter) : base(batch)
    {
        (_leases, _scheme, _starter) = (new(batch, _register), new(batch, _register), starter);
        _editor = new(batch, _register, _leases, _scheme);
        (_control, _admission) = (new(batch, _register, _editor, _leases), new(batch, _register, _editor));
        _files = new(files => new InstrumentFileReview(_register, files).Findings(), _admission.TakeIn, taken => Emit(taken));
    }

    public override Timestamp NextDeadline => _register.NextTickChange;

    public override void OnRecovered() => WakeBooks();

    public override void OnDeadline()
    {
        foreach (var entry in _register.All.Where(entry => entry.NextTicks is not null && entry.NextTicksFrom <= Now).ToArray())
            _editor.Change(entry with { Current = entry.Current with { Ticks = entry.NextTicks! }, NextTicks = null, NextTicksFrom = default });
        _register.NextTickChange = _register.All.Where(entry => entry.NextTicks is not null).Select(entry => entry.NextTicksFrom).Append(Timestamp.Never).Min();
    }

    public override void OnMessage(ActorId from, object message)
    {
        switch (message)
        {
            case IdsWanted wanted:
                _leases.Lease(from, wanted);

                // A book asks for ids on every day on which it holds an order, so that is also the cue to measure the day.
                if (from.Kind == ActorKind.Continuous)
                    _scheme.Watch(new InstrumentId(from.Number), wanted.Day);
                break;
            case PrimaryAuction auction:
                TakeIn(auction);
                break;
            case CalendarRecorded calendar:
                _editor.EmitForAll(calendar);
                break;
            case PhaseBegun begun:
                Emit(begun);
                _editor.WarnOfCalendar();
                break;
            default:
                if (Act(message) is { } refusal)
                    Batch.Refuse(refusal);
                break;
        }
    }

    public override bool OnRequest(object request)
    {
        if (request is WakeAll)
            WakeBooks();
        return request is WakeAll || Answer(request switch
        {
            GetListings query => _editor.ListingsAfter(query.HaveVersion),
            GetInstruments query => _register.StatesOf(query.Symbol, TradingDay.Of(Now)),
            GetInstrumentTotals => _register.Totals(TradingDay.Of(Now)),
            GetBooksInUse => new BooksInUse([.. _leases.AllBooks], [.. _scheme.Watchers]),
            GetConditions(var id, var since) =>
                new ConditionsSince(Now, _leases.BooksOf(id).Contains(ActorId.Continuous(id)), _scheme.Since(id, since)),
            GetScheme => _scheme.State,
            _ => _files.Answer(request),
        });
    }

    public override void Apply(object @event)
    {
        _editor.Apply(@event);
        _leases.Apply(@event);
        _scheme.Apply(@event);
        if (@event is FilesTaken taken)
            _files.History.Apply(taken);
    }

    public override IEnumerable<object> Snapshot() =>
        [.. _editor.Snapshot(), .. _leases.Snapshot(), .. _scheme.Snapshot(), _files.History.Snapshot()];

    /// <summary>Carries out an operator's action, and returns the cause if it is refused.</summary>
    private string? Act(object action) => action switch
    {
        SetStatus status => _control.Set(status),
        ResetReference reset => _control.Set(reset),
        SetGroupCollars collars => _control.Set(collars),
        SetRate rate => _control.Set(rate),
        WithdrawOrders all => _control.PassToEveryBook(all),
        SetScheme scheme => _scheme.Set(scheme),
        SetExemption exemption => _scheme.Set(exemption),
        ProviderListed listed => _scheme.Set(listed),
        PutInstrument { Before: null, After: { Id.Value: 0 } unnumbered } => _admission.AdmitWithNewId(unnumbered),
        PutInstrument put => _admission.Put(put),
        ConfirmFiles confirm => _files.Confirm(confirm, files => files with { TicksFrom = TradingDay.TickChange(Now) }),
        ReviewForBook review => _leases.Route(review),
        _ => throw Unexpected(action),
    };

    // §2.2 and §5.9.2. A closing price from before the close is an earlier day's, and a closing auction that went wrong stays so for the day.
    private void TakeIn(PrimaryAuction auction)
    {
        var (time, update) = auction;
        if (_register.Find(update.Instrument) is not { } entry)
            return;
        var (instrument, day) = (entry.Current, TradingDay.Of(time));
        var news = entry.Closing?.Day == day ? entry.Closing : new ClosingNews(day, ClosingStatus.AsScheduled, null);
        if (news.Status == ClosingStatus.AsScheduled && update.ClosingAuction is { } status)
            news = news with { Status = status };
        if (update.Close is not null && time >= _register.Calendars.Of(instrument.Mic, instrument.Type).HoursOn(day)?.Close)
            news = news with { Close = update.Close };
        _editor.Change(entry with
        {
            Current = instrument with { ReferencePrice = update.Close ?? update.Auction ?? instrument.ReferencePrice },
            Closing = news is { Status: ClosingStatus.AsScheduled, Close: null } ? null : news,
        });
    }

    // Before the open every continuous book is started, so that no first order of the day waits for that.
    private void WakeBooks()
    {
        bool opensSoon = TradingDay.PhaseAt(Now) is > DayPhase.Logon and < DayPhase.Open;
        var expected = _register.Admitted.Where(_ => opensSoon).SelectMany(entry => new[] { ActorId.Continuous(entry.Current.Id), ActorId.Liquidity(entry.Current.Id) });
        Batch.TellNow(_starter, new StartEntities([.. _leases.AllBooks, .. _scheme.Watchers, .. expected]));
    }
}
