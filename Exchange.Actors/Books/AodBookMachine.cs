using Exchange.Actors.Durability;
using Exchange.Actors.Journal;
using Exchange.Actors.Matching;

namespace Exchange.Actors.Books;

/// <summary>
/// One instrument's Auction on Demand. It watches the two quotes of its band only while it is in use, and takes no order before it has both.
/// It trusts no quote from before a recovery, so an auction that it finds past its end has no band and is cancelled.
/// </summary>
internal sealed class AodBookMachine(Batch batch, AuctionTimes times) : BookMachine<AodBook>(batch)
{
    /// <summary>An empty book goes on watching this long, so that a run of orders does not wait for the quotes each time.</summary>
    private static readonly TimeSpan Linger = TimeSpan.FromSeconds(10);

    private WatchQuote _watch = new(0, IsOn: false);
    private bool _hasAsked;
    private Quote? _primary;
    private Quote? _own;
    private Timestamp _lastUsed;

    protected override AodBook Create(EntryChecks checks, IdLease ids, BookReports reports) => new(checks, ids, times.DrawAodDuration, e => Tell(reports, e));

    public override void OnRecovered()
    {
        base.OnRecovered();
        if (BookIfDefined?.Count > 0)
            Watch(true);
    }

    protected override void OnRulesChanged(bool ticksChanged, bool isNewDay) => Book.Reconsider(Now);

    public override bool CanTake(object message)
    {
        if (message is not NewOrder)
            return base.CanTake(message);
        _lastUsed = Now;
        // The id lease is asked for first, since that request also enrols the continuous book.
        if (!base.CanTake(message))
            return false;
        if (!_hasAsked)
            Watch(true);
        return _primary is not null && _own is not null;
    }

    public override void OnMessage(ActorId from, object message)
    {
        if (message is not QuoteChanged changed)
        {
            base.OnMessage(from, message);
        }
        else if (_watch.IsOn && Book.Count == 0 && Now - _lastUsed > Linger && (!_hasAsked || (_primary is not null && _own is not null)))
        {
            Watch(false);
        }
        else if (_hasAsked && changed.Round == _watch.Round)
        {
            Batch.Record(changed);
            (changed.IsPrimary ? ref _primary : ref _own) = changed.Quote;
            if (_primary is { } primary && _own is { } own)
                Book.SetQuotes(primary, own, Now);
        }
    }

    public override void OnTurnEnding()
    {
        BookIfDefined?.Indicate(Now);
        base.OnTurnEnding();
    }

    public override void Apply(object @event)
    {
        if (@event is WatchQuote watch)
            _watch = watch;
        else if (@event is not QuoteChanged)
            base.Apply(@event);
    }

    public override IEnumerable<object> Snapshot() => base.Snapshot().Append(_watch);

    private void Watch(bool isOn)
    {
        (_hasAsked, _primary, _own) = (isOn, null, null);
        Emit(new WatchQuote(_watch.Round + 1, isOn));
        Batch.Send(Id with { Kind = ActorKind.Continuous }, _watch);
        Batch.Send(ActorId.PrimarySupervisor, _watch);
    }
}
