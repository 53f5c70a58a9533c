using Exchange.Actors.Durability;
using Exchange.Actors.Journal;
using Exchange.Actors.Matching;

namespace Exchange.Actors.Books;

/// <summary>One instrument's continuous book. While the AoD book watches, it is told the best bid and offer.</summary>
internal sealed class ContinuousBookMachine(Batch batch) : BookMachine<ContinuousBook>(batch)
{
    private WatchQuote _watch = new(0, IsOn: false);
    private QuoteChanged? _told;
    private VisibleBook? _visible;

    protected override ContinuousBook Create(EntryChecks checks, IdLease ids, BookReports reports) => new(checks, ids, _visible = new VisibleBook(News, reports));

    protected override void OnResuming() => _visible?.Resume(Book);

    protected override void OnBusted(Busted bust) => Book.Apply(bust);

    protected override void OnRulesChanged(bool ticksChanged, bool isNewDay)
    {
        if (ticksChanged)
            Book.RoundToTicks(Now);
        if (isNewDay)
            Book.Renumber(Now);
        _visible?.Republish(Book, isNewDay, Now);
    }

    public override void OnMessage(ActorId from, object message)
    {
        if (message is WatchQuote watch)
            Emit(watch);
        else
            base.OnMessage(from, message);
    }

    public override void OnTurnEnding()
    {
        base.OnTurnEnding();
        if (!_watch.IsOn)
            return;
        var quote = new Quote(BookIfDefined?.Best(Side.Buy), BookIfDefined?.Best(Side.Sell));
        if (_told?.Round != _watch.Round || _told.Quote != quote)
            Batch.Send(Id with { Kind = ActorKind.Aod }, _told = new QuoteChanged(_watch.Round, IsPrimary: false, quote));
    }

    public override void Apply(object @event)
    {
        // The close follows from the calendar for GTD orders as it does for Day orders, so it needs no event of its own.
        if (@event is BookDefined { Calendar: var calendar } && BookIfDefined is { } book && calendar != Definition.Calendar)
            book.MoveExpiries(expiry => Expiries.Moved(expiry, Definition.Calendar, calendar));
        if (@event is WatchQuote watch)
            _watch = watch;
        else
            base.Apply(@event);
    }

    public override IEnumerable<object> Snapshot() => base.Snapshot().Append(_watch);
}
