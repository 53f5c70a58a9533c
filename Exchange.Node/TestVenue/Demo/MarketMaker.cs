using Exchange.Actors.Sessions.Fix;
using Exchange.Node.TestVenue.Client;

namespace Exchange.Node.TestVenue.Demo;

/// <summary>Keeps post-only quotes at several levels on both sides, and moves them with the fair price.</summary>
internal sealed class MarketMaker(DemoDay day, string name, int seed) : SimulatedMember(day, name, seed)
{
    private const int Levels = 5;

    private readonly Dictionary<(SimulatedStock, Side, int), (string Id, OrderTerms Terms)> _quotes = [];

    protected override void Begin(FixClient client, SimulatedStock stock) => Act(client, stock);

    protected override void Act(FixClient client, SimulatedStock stock)
    {
        if (Now >= stock.Close)
            return;
        foreach (var side in (Side[])[Side.Buy, Side.Sell])
        {
            for (int level = 1; level <= Levels; level++)
            {
                var price = stock.Away(side, level);
                bool isQuoted = _quotes.TryGetValue((stock, side, level), out var quote) && IsOpen(quote.Id);
                if (isQuoted && quote.Terms.Price == price)
                    continue;

                string id = OpenId();
                var terms = isQuoted ? quote.Terms with { Price = price } : new OrderTerms(side, stock.Lots(Random.Next(2, 6 + 2 * level)), price, OrderType.PostOnly);
                if (isQuoted)
                    client.Replace(id, quote.Id, stock.Symbol, terms);
                else
                    client.Enter(id, stock.Symbol, terms, order => order.Add(Tag.OrderAttribute, "2 4"));
                _quotes[(stock, side, level)] = (id, terms);
            }
        }
    }
}
