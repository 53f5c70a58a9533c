using System.Collections.Concurrent;
using Exchange.Actors.Books;
using Exchange.Actors.Hosting;
using Exchange.Actors.Journal;
using Exchange.Actors.Matching;
using Exchange.Actors.Supervisors;

namespace Exchange.Node.TestVenue.Demo;

internal sealed record SeenTrade(Instrument Instrument, Traded Trade);

internal sealed record Notice(Timestamp Time, string Text);

/// <summary>Follows the venue for the demo's screen, by asking its actors and reading their journals. It keeps only what is public.</summary>
internal sealed class MarketWatch(VenueClient venue, JournalReader journal, IEnumerable<SimulatedStock> stocks)
{
    public const int MostLevels = 10;

    private readonly JournalFollower _journal = new(journal);
    private readonly ConcurrentQueue<Notice> _notices = new();
    private volatile SeenTrade[] _latest = [];

    public IReadOnlyList<InstrumentWatch> Instruments { get; } = [.. stocks.Select(stock => new InstrumentWatch(stock))];

    public int Broken { get; private set; }

    /// <summary>The last trades that were found together. Any thread may read it.</summary>
    public IReadOnlyList<SeenTrade> Latest => _latest;

    /// <summary>Any thread may call it.</summary>
    public void Announce(Notice notice) => _notices.Enqueue(notice);

    /// <summary>Brings the instruments up to date, and gives what has happened since the last call in time order.</summary>
    public async Task<(SeenTrade[] Trades, Notice[] Notices)> RefreshAsync(CancellationToken stop)
    {
        var states = venue.AskAsync<InstrumentStates>(ActorId.InstrumentSupervisor, new GetInstruments(), stop);
        var quotes = venue.AskAsync<PrimaryQuotes>(ActorId.PrimarySupervisor, new GetPrimaryQuotes(), stop);
        var views = await Task.WhenAll(Instruments.Select(watch => venue.AskAsync<BookView>(ActorId.Continuous(watch.Instrument.Id), new GetBook(1_000), stop)));
        var auctions = NewEvents(ActorId.PrimarySupervisor).OfType<PrimaryAuction>().ToLookup(auction => auction.Update.Instrument);
        var found = new List<SeenTrade>();
        foreach (var (watch, view) in Instruments.Zip(views))
        {
            var id = watch.Instrument.Id;
            (watch.Bids, watch.Offers) = (Levels(view.Bids), Levels(view.Offers));
            watch.Status = (await states).Instruments.FirstOrDefault(state => state.Instrument.Id == id)?.Status ?? TradingStatus.Removed;
            watch.Primary = (await quotes).Quotes.FirstOrDefault(quoted => quoted.Instrument == id)?.Quote ?? default;
            foreach (var (_, update) in auctions[id])
                (watch.IndicativeClose, watch.Close) = (update.Indicative ?? watch.IndicativeClose, update.Close ?? watch.Close);
            foreach (var book in InstrumentWatch.Books)
            {
                foreach (object @event in NewEvents(new ActorId(book, id.Value)))
                    Take(watch, book, @event, found);
            }
        }

        SeenTrade[] trades = [.. found.OrderBy(each => each.Trade.Time)];
        foreach (var (instrument, trade) in trades.Where(each => !each.Trade.IsCross))
            Instruments.First(watch => watch.Instrument.Id == instrument.Id).Last = trade.Price;
        if (trades.Length > 0)
            _latest = trades;
        var notices = new List<Notice>();
        while (_notices.TryDequeue(out var notice))
            notices.Add(notice);
        return (trades, [.. notices.OrderBy(notice => notice.Time)]);
    }

    private static DepthLevel[] Levels(RestingOrder[] orders) =>
        [.. orders.GroupBy(order => order.Price).Take(MostLevels).Select(level => new DepthLevel(level.Key, level.Sum(order => order.Shown.Raw), level.Count()))];

    private void Take(InstrumentWatch watch, ActorKind book, object @event, List<SeenTrade> trades)
    {
        switch (@event)
        {
            case Traded trade:
                (watch.Volume[book], watch.Trades) = (watch.Volume[book] + trade.Quantity.Raw, watch.Trades + 1);
                trades.Add(new SeenTrade(watch.Instrument, trade));
                break;
            case Busted busted:
                (watch.Volume[book], watch.Trades, Broken) = (watch.Volume[book] - busted.Trade.Quantity.Raw, watch.Trades - 1, Broken + 1);
                break;
            case AuctionIndicated indicated:
                watch.IsIndicating = indicated.Price is not null;
                watch.Indicated = watch.IsIndicating ? indicated : watch.Indicated;
                break;
            case MacScheduled:
                watch.Mac = MacState.Open;
                break;
            case MacLocked locked:
                watch.Mac = MacState.Locked;
                Announce(new Notice(locked.Time, $"Market at Close locked in {watch.Instrument.Umtf}"));
                break;
            case Paired pair:
                watch.MacMatched += pair.Quantity.Raw;
                break;
            case MacFinished finished:
                watch.Mac = watch.Volume[book] > 0 ? MacState.Traded : MacState.Ended;
                string outcome = watch.Mac == MacState.Traded ? $"traded {Figures.Count(watch.Volume[book])} shares" : "ended without a trade";
                Announce(new Notice(finished.Time, $"Market at Close {outcome} in {watch.Instrument.Umtf}"));
                break;
        }
    }

    private IEnumerable<object> NewEvents(ActorId actor) => _journal.ReadNew(actor).SelectMany(row => row.Records);
}
