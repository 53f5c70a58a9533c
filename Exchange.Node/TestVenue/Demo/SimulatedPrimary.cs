using Exchange.Actors.Sessions;
using Exchange.Node.TestVenue.Client;

namespace Exchange.Node.TestVenue.Demo;

/// <summary>The primary markets in the demo. It moves the fair prices, and publishes them as an operator's feed handler would.</summary>
internal sealed class SimulatedPrimary(DemoDay day, VenueDirectory directory)
{
    private static readonly TimeSpan Beat = TimeSpan.FromMilliseconds(250);

    private readonly Random _random = new(0);
    private readonly Dictionary<SimulatedStock, PrimaryUpdate> _said = [];

    /// <param name="open">Prices stay at those of the opening auctions until this completes.</param>
    public async Task RunAsync(Uri http, string token, Task open, CancellationToken stop)
    {
        using var feed = await PrimaryFeedClient.ConnectAsync(http, token, stop);
        await feed.SendAsync(day.Stocks.Select(stock => (stock.Symbol, new PrimaryUpdate(stock.Instrument.Id, Auction: stock.Opening))), stop);
        while (true)
        {
            (string Symbol, PrimaryUpdate Update)[] news = [.. News(open.IsCompleted)];
            try
            {
                // A feed that the venue took for silent has to say everything again.
                if (await feed.SendAsync(news, stop))
                    _said.Clear();
            }
            catch (CommandException) when (news.Any(each => !IsListed(each.Symbol)))
            {
                _said.Clear();
            }
            await Task.Delay(Beat, stop);
        }
    }

    // The visitor can remove an instrument at any moment, and a batch that names it is refused whole.
    private bool IsListed(string symbol) => directory.FindBySymbol(symbol) is not null;

    private IEnumerable<(string Symbol, PrimaryUpdate Update)> News(bool isMoving)
    {
        var now = day.Clock.Now;
        foreach (var stock in day.Stocks.Where(stock => IsListed(stock.Symbol)))
        {
            if (isMoving && now < stock.AuctionEnd)
                stock.Drift(_random);
            var id = stock.Instrument.Id;
            var update = now < stock.Close ? new PrimaryUpdate(id, new Quote(stock.Away(Side.Buy, 1), stock.Away(Side.Sell, 1)))
                : now < stock.AuctionEnd ? new PrimaryUpdate(id, default(Quote), Indicative: stock.Fair)
                : new PrimaryUpdate(id, default(Quote), Close: stock.Fair);
            if (update != _said.GetValueOrDefault(stock))
                yield return (stock.Symbol, _said[stock] = update);
        }
    }
}
