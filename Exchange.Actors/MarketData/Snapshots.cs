using System.Buffers;
using Exchange.Contracts.Amd;

namespace Exchange.Actors.MarketData;

/// <summary>The public books as messages.</summary>
internal static class Snapshots
{
    /// <summary>One round of the snapshot feed, not yet numbered.</summary>
    /// <param name="stateOf">For the time before the day's first statuses.</param>
    public static byte[] ForFeed(FeedMarket market, uint upTo, Timestamp now, Func<InstrumentId, SecurityState> stateOf)
    {
        var messages = new ArrayBufferWriter<byte>();
        messages.Add(new SnapshotStart(upTo, (ushort)market.Books.Count, now));
        foreach (var book in market.Books.OrderBy(book => book.Instrument.Value))
        {
            bool isClosing = book.Market.HasFlag(MarketState.MacOpen);
            var (mac, macOrders) = isClosing ? (book.Mac.GetValueOrDefault(), book.MacOrders) : (default, []);
            var (bids, offers) = (Count(book, Side.Buy), Count(book, Side.Sell));
            // The order count has 16 bits. In a larger book each side keeps its best orders, up to half of that or what the other side leaves.
            int room = ushort.MaxValue - macOrders.Count;
            bids = Math.Min(bids, Math.Max(room / 2, room - offers));
            offers = Math.Min(offers, room - bids);
            var state = book.State == SecurityState.Unknown ? stateOf(book.Instrument) : book.State;
            messages.Add(new BookStatus(book.Instrument, state, book.Market, (ushort)(bids + offers + macOrders.Count), mac.BuyQuantity, mac.SellQuantity, mac.Price));
            AddEntries(messages, book.Instrument, book.Orders(Side.Buy).Take(bids).Concat(book.Orders(Side.Sell).Take(offers)), macOrders);
        }
        return messages.WrittenSpan.ToArray();
    }

    /// <summary>All that it takes to build the same market again.</summary>
    public static byte[] Rebuilding(FeedMarket market)
    {
        var messages = new ArrayBufferWriter<byte>();
        foreach (var book in market.Books)
        {
            messages.Add(new SecurityStatus(book.Instrument, book.State, book.Market, default));
            if (book.Definition is { } definition)
                messages.Add(definition);
            if (book.Auction is { } auction)
                messages.Add(auction);
            if (book.Mac is { } mac)
                messages.Add(mac);
            AddEntries(messages, book.Instrument, book.Orders(Side.Buy).Concat(book.Orders(Side.Sell)), book.MacOrders);
        }
        return messages.WrittenSpan.ToArray();
    }

    private static int Count(FeedBook book, Side side) => book.Levels(side).Sum(level => level.Orders);

    private static void AddEntries(ArrayBufferWriter<byte> messages, InstrumentId instrument, IEnumerable<FeedOrder> orders, IEnumerable<FeedOrder> macOrders)
    {
        foreach (var order in orders)
            messages.Add(new BookEntry(instrument, order.Side, order.Quantity, order.Price, order.Id));
        foreach (var order in macOrders)
            messages.Add(new MacBookEntry(instrument, order.Side, order.Quantity, order.Price, order.Id));
    }
}
