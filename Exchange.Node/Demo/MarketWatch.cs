using Exchange.Actors.Books;
using Exchange.Actors.Hosting;
using Exchange.Actors.Journal;

namespace Exchange.Node.Demo;

/// <summary>The displayed shares at one price.</summary>
internal sealed record DepthLevel(Price Price, long Shares, int Orders);

/// <summary>One instrument as the market may see it.</summary>
internal sealed class InstrumentWatch(Instrument instrument)
{
    public Instrument Instrument => instrument;
    public DepthLevel[] Bids { get; set; } = [];
    public DepthLevel[] Offers { get; set; } = [];
    public Price? Last { get; set; }
    public long Volume { get; set; }
    public long Trades { get; set; }
}

/// <summary>Follows the books for the demo's screen: depth by asking them, and trades from their journals.</summary>
internal sealed class MarketWatch(VenueHost host, IEnumerable<Instrument> instruments)
{
    public const int Depth = 6;

    private readonly Dictionary<ActorId, long> _rowsRead = [];

    public IReadOnlyList<InstrumentWatch> Instruments { get; } = [.. instruments.Select(instrument => new InstrumentWatch(instrument))];

    /// <summary>Brings the instruments up to date, and gives the trades since the last call in time order.</summary>
    public async Task<List<(Instrument Instrument, Traded Trade)>> RefreshAsync(CancellationToken stop)
    {
        var trades = new List<(Instrument Instrument, Traded Trade)>();
        foreach (var watch in Instruments)
        {
            var book = ActorId.Continuous(watch.Instrument.Id);
            var view = await host.AskAsync<BookView>(book, new GetBook(1_000), stop);
            (watch.Bids, watch.Offers) = (Levels(view.Bids), Levels(view.Offers));
            foreach (var (number, row) in host.Database.Rows(book, _rowsRead.GetValueOrDefault(book) + 1))
            {
                _rowsRead[book] = number;
                foreach (Traded trade in Row.Open(row, only: typeof(Traded)))
                {
                    (watch.Last, watch.Volume, watch.Trades) = (trade.Price, watch.Volume + trade.Quantity.Raw, watch.Trades + 1);
                    trades.Add((watch.Instrument, trade));
                }
            }
        }
        return [.. trades.OrderBy(each => each.Trade.Time)];
    }

    private static DepthLevel[] Levels(RestingOrder[] orders) =>
        [.. orders.GroupBy(order => order.Price).Take(Depth).Select(level => new DepthLevel(level.Key, level.Sum(order => order.Shown.Raw), level.Count()))];
}
