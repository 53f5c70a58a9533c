using Exchange.Actors.Books;
using Exchange.Actors.Durability;
using Exchange.Actors.Journal;
using Exchange.Actors.MarketData;
using Exchange.Actors.Time;

namespace Exchange.Actors.Supervisors;

/// <param name="FeedTimeout">How long a price feed may be silent; null for ever.</param>
internal sealed record PrimarySettings(TimeSpan? FeedTimeout);

/// <summary>Takes in the primary markets' prices: quotes for the AoD books that are watching, and auction news for the instrument supervisor.</summary>
internal sealed class PrimaryMachine(Batch batch, PrimarySettings settings) : StateMachine(batch)
{
    /// <summary>Beyond this, prices are declined, so the feed falls silent and its quotes count as none.</summary>
    private const long MaxUndeliveredBytes = 8 * 1024 * 1024;

    private readonly Dictionary<InstrumentId, PrimaryQuoted> _quotes = [];
    private readonly Dictionary<InstrumentId, PrimaryWatched> _watched = [];
    private readonly Dictionary<string, FeedHeard> _feeds = [];
    private readonly Dictionary<string, FeedLost> _silent = [];

    // Only the last two checkpoints are kept. A reader that is further behind goes on from where it was, which only takes longer.
    private List<QuotesCarried> _days = [];

    public override Timestamp NextDeadline => settings.FeedTimeout is { } limit && _feeds.Count > 0 ? _feeds.Values.Min(feed => feed.Time) + limit : Timestamp.Never;

    public override void OnDeadline()
    {
        foreach (var feed in _feeds.Values.Where(feed => feed.Time + settings.FeedTimeout <= Now).OrderBy(feed => feed.Time).ToArray())
        {
            var lost = feed.Time + settings.FeedTimeout.GetValueOrDefault();
            CarryQuotes(lost);
            InstrumentId[] quoted = [.. QuotedBy(feed.Feed)];
            Emit(new FeedLost(feed.Feed, lost));
            Log.Warning("The price feed {0} has gone silent, so its {1} quotes count as none", feed.Feed, quoted.Length);
            foreach (var instrument in quoted)
                TellWatcher(instrument);
        }
    }

    public override void OnMessage(ActorId from, object message)
    {
        var instrument = new InstrumentId(from.Number);
        Emit(new PrimaryWatched(instrument, (WatchQuote)message));
        TellWatcher(instrument);
    }

    public override bool OnRequest(object request)
    {
        switch (request)
        {
            case FeedPrices when Batch.UndeliveredBytes > MaxUndeliveredBytes:
                Reply(new Declined("Earlier prices are still waiting for a node that is away."));
                return true;
            case FeedPrices prices:
                Reply(new PricesTaken(!_feeds.ContainsKey(prices.Feed)));
                TakeIn(prices);
                return true;
            case GetQuotesCarried query:
                Reply(_days.FindLast(carried => carried.Day <= query.Day) ?? new QuotesCarried(default, 1));
                return true;
            case GetFeeds:
                Reply(new FeedStates([.. _feeds.Values.Select(heard => new LiveFeed(heard.Feed, heard.Time, QuotedBy(heard.Feed).Count()))], [.. _silent.Values]));
                return true;
            case GetPrimaryQuotes:
                Reply(new PrimaryQuotes([.. _quotes.Values]));
                return true;
            default:
                return false;
        }
    }

    public override void Apply(object @event)
    {
        switch (@event)
        {
            case PrimaryQuoted quoted:
                _quotes[quoted.Instrument] = quoted;
                break;
            case QuotesCarried carried:
                _days = [.. _days.TakeLast(1), carried];
                break;
            case FeedHeard heard:
                _feeds[heard.Feed] = heard;
                _silent.Remove(heard.Feed);
                break;
            case FeedLost lost:
                _feeds.Remove(lost.Feed);
                _silent[lost.Feed] = lost;
                foreach (var instrument in QuotedBy(lost.Feed).ToArray())
                    _quotes.Remove(instrument);
                break;
            case PrimaryWatched { Watch.IsOn: true } watched:
                _watched[watched.Instrument] = watched;
                break;
            case PrimaryWatched unwatched:
                _watched.Remove(unwatched.Instrument);
                break;
        }
    }

    public override IEnumerable<object> Snapshot() => [.. _silent.Values, .. _feeds.Values, .. _quotes.Values, .. _watched.Values, .. _days];

    private void CarryQuotes(Timestamp time)
    {
        var day = TradingDay.Of(time);
        if (_days.Count > 0 && _days[^1].Day >= day)
            return;
        Emit(new QuotesCarried(day, Batch.RowNumber));
        foreach (var quoted in _quotes.Values)
            Batch.Record(quoted);
    }

    private void TakeIn(FeedPrices prices)
    {
        CarryQuotes(Now);

        // The quotes that follow in the row take their time from this record.
        Emit(new FeedHeard(prices.Feed, Now));
        foreach (var update in prices.Updates.Where(update => update with { Quote = null } != new PrimaryUpdate(update.Instrument)))
        {
            var auction = new PrimaryAuction(Now, update with { Quote = null });
            Batch.Record(auction);
            if (update.Auction is not null || update.ClosingAuction is not null || update.Close is not null)
                Batch.Send(ActorId.InstrumentSupervisor, auction);
            bool isCalledOff = update.ClosingAuction is not (null or ClosingStatus.AsScheduled);
            if (update.Indicative is not null || update.Close is not null || isCalledOff)
                Batch.Send(ActorId.Feed, new PrimaryNews(Now, update.Instrument, update.Indicative, update.Close, isCalledOff));
        }

        // Of several quotes for an instrument that come together, only the last was ever in force.
        foreach (var update in prices.Updates.Where(update => update.Quote is not null).Reverse().DistinctBy(update => update.Instrument))
        {
            var quoted = new PrimaryQuoted(update.Instrument, update.Quote!.Value, prices.Feed);
            if (quoted == _quotes.GetValueOrDefault(update.Instrument))
                continue;
            Emit(quoted);
            TellWatcher(update.Instrument);
        }
    }

    private IEnumerable<InstrumentId> QuotedBy(string feed) => _quotes.Values.Where(quoted => quoted.Feed == feed).Select(quoted => quoted.Instrument);

    private void TellWatcher(InstrumentId instrument)
    {
        if (_watched.TryGetValue(instrument, out var watched))
            Batch.Send(new ActorId(ActorKind.Aod, instrument.Value), new QuoteChanged(watched.Watch.Round, IsPrimary: true, _quotes.GetValueOrDefault(instrument)?.Quote ?? default));
    }
}
