using Exchange.Actors.Books;

namespace Exchange.Node.BackOffice.Reports;

/// <summary>
/// The ISIN and market of each trade in a book that had them changed during the day. A book hears of a change after
/// the instrument supervisor has recorded it, so only the order of the book's own records shows which a trade had.
/// </summary>
internal sealed class TradeListings
{
    private readonly Dictionary<TradeId, ListingKey> _listings = [];
    private readonly List<TradeId> _sinceChange = [];
    private ListingKey? _latest;

    /// <summary>Takes one book's records in their order, until <see cref="EndBook"/>.</summary>
    public void Read(object record)
    {
        if (record is Traded trade)
        {
            _sinceChange.Add(trade.Id);
        }
        else if (record is BookDefined { Replaces: { } before } definition)
        {
            Assign(before);
            _latest = definition.Rules.Listing;
        }
    }

    public void EndBook()
    {
        if (_latest is not null)
            Assign(_latest);
        _sinceChange.Clear();
        _latest = null;
    }

    public Instrument AsTraded(Instrument instrument, TradeId trade) =>
        _listings.TryGetValue(trade, out var key) ? instrument with { Isin = key.Isin, Mic = key.Mic } : instrument;

    private void Assign(ListingKey listing)
    {
        foreach (var trade in _sinceChange)
            _listings[trade] = listing;
        _sinceChange.Clear();
    }
}
