using Exchange.Contracts.Amd;

namespace Exchange.Actors.MarketData;

// Aggregated data (§2.6). It holds nothing that the real-time feed and the public copy of the MaC feed have not said.

/// <summary>Answered by <see cref="MarketSummaries"/>.</summary>
internal sealed record GetMarket;

/// <summary>Answered by <see cref="PublicBook"/>.</summary>
internal sealed record GetPublicBook(InstrumentId Instrument);

/// <summary>Answered by <see cref="MinuteBars"/>.</summary>
internal sealed record GetBars(InstrumentId Instrument);

internal sealed record MarketSummary(
    InstrumentId Id, string Umtf, string Description, string Isin, string Currency, string Mic, SecurityState State, MarketState Market, Price? Bid, Price? Offer, TradeBar Day)
{
    public static MarketSummary Of(InstrumentListed listed, SecurityState state, FeedStore store)
    {
        var book = store.Market.Find(listed.Id);
        Price? Best(Side side) => book?.Levels(side).Select(level => (Price?)level.Price).FirstOrDefault();
        return new(
            listed.Id, listed.Umtf, listed.Description, listed.Isin, listed.Currency, listed.Mic, state, book?.Market ?? default, Best(Side.Buy), Best(Side.Sell),
            store.TapeOf(listed.Id).Day);
    }
}

internal sealed record MarketSummaries(DateOnly Day, MarketSummary[] Instruments);

/// <param name="Mac">As it stood 15 minutes ago, like <paramref name="MacOrders"/>.</param>
internal sealed record PublicBook(
    DateOnly Day, MarketSummary Summary, FeedLevel[] Bids, FeedLevel[] Offers, RecentTrade[] Trades, AodUpdate? Auction, MacUpdate? Mac, FeedOrder[] MacOrders)
{
    public const int Depth = 10;

    public static PublicBook Of(MarketSummary summary, FeedStore store)
    {
        var (book, delayed) = (store.Market.Find(summary.Id), store.Delayed.Find(summary.Id));
        FeedLevel[] Levels(Side side) => [.. book?.Levels(side).Take(Depth) ?? []];
        return new(store.Day, summary, Levels(Side.Buy), Levels(Side.Sell), [.. store.TapeOf(summary.Id).Recent], book?.Auction, delayed?.Mac, [.. delayed?.MacOrders ?? []]);
    }
}

internal sealed record MinuteBars(DateOnly Day, MinuteBar[] Bars);
