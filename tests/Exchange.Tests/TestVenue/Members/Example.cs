using Exchange.Contracts.Amd;
using Exchange.Contracts.Atp;

namespace Exchange.Tests.TestVenue.Members;

public static class Example
{
    /// <summary>Rests a bid, finds it on the feed, and gives the book's best bid.</summary>
    public static async Task<FeedLevel> BidAsync(AtpClientOptions orderEntry, FeedClientOptions marketData, InstrumentId instrument, Price price, CancellationToken stop)
    {
        using var feed = new FeedClient(marketData);

        // Leaving this method logs out, which cancels the order.
        await using var session = await AtpClient.ConnectAsync(orderEntry, stop);
        uint orderRef = await session.SendAsync(new AtpOrderAdd(instrument, Side.Buy, new Quantity(100), price, AtpOrderType.PostOnly), stop);

        // The day's earlier messages come first. A real program reads Events all the time, on a task of its own.
        var answer = await session.Events.ReadAllAsync(stop).Select(next => next.Message).OfType<AtpOrderAddResponse>()
            .FirstAsync(response => response.OrderRef == orderRef, stop);
        if (answer.Status != AtpStatus.Acknowledged)
            throw new InvalidOperationException($"The bid did not rest: {answer.Status}");

        // What the feed sent before we listened comes by replay.
        await foreach (var _ in feed.ReadAsync(stop))
        {
            if (feed.Market.Find(instrument) is { } book && book.Orders(Side.Buy).Any(order => order.Id == answer.PublicId))
                return book.Levels(Side.Buy).First();
        }
        throw new OperationCanceledException(stop);
    }
}
