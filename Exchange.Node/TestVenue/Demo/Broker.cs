using Exchange.Actors.Sessions.Fix;
using Exchange.Node.TestVenue.Client;

namespace Exchange.Node.TestVenue.Demo;

/// <summary>Works clients' orders in all three books, cancels those that are old or that the price has passed, and reports crosses.</summary>
/// <param name="firstSide">The side of its first orders. A buyer and a seller together make every kind of trade at once.</param>
internal sealed class Broker(DemoDay day, string name, int seed, Side firstSide) : SimulatedMember(day, name, seed)
{
    private const int MostResting = 36;

    private static readonly TradeKind[] Crosses = [TradeKind.LargeInScale, TradeKind.Vwap, TradeKind.Twap];
    private static readonly TimeSpan ClosingRush = TimeSpan.FromHours(1);

    private readonly List<(string Id, SimulatedStock Stock, OrderTerms Terms)> _resting = [];
    private int _crosses;

    protected override void Begin(FixClient client, SimulatedStock stock)
    {
        EnterMac(client, stock, firstSide);
        if (_crosses < Crosses.Length && firstSide == Side.Buy)
            Cross(client, stock);
        if (Now >= stock.Close)
            return;
        var lit = new OrderTerms(firstSide, stock.Lots(Random.Next(4, 9)), stock.Fair);
        Enter(client, stock, firstSide == Side.Buy ? lit with { Display = stock.Lots(2) } : lit with { TimeInForce = TimeInForce.Ioc });
        EnterAod(client, stock, new OrderTerms(firstSide, stock.Lots(Random.Next(4, 20)), stock.Away(firstSide, -5), OrderType.Peg));
    }

    protected override void Act(FixClient client, SimulatedStock stock)
    {
        var side = Random.Next(2) == 0 ? Side.Buy : Side.Sell;
        if (Now < stock.AuctionEnd && Random.Next(1_000) < (Now < stock.Close - ClosingRush ? 1 : 30))
            EnterMac(client, stock, side);
        if (Now < stock.Close)
            Work(client, stock, side);
        _resting.RemoveAll(order => !IsOpen(order.Id));
        int stale = _resting.Count > MostResting ? 0 : _resting.FindIndex(order => order.Stock == stock && IsOvertaken(order.Terms, stock.Fair));
        if (stale < 0)
            return;
        client.Cancel(NewId(), _resting[stale].Id, _resting[stale].Stock.Symbol, _resting[stale].Terms.Side);
        _resting.RemoveAt(stale);
    }

    private static bool IsOvertaken(OrderTerms terms, Price fair) => terms.Type == OrderType.Limit && (terms.Side == Side.Buy ? terms.Price > fair : terms.Price < fair);

    private void Work(FixClient client, SimulatedStock stock, Side side)
    {
        var taking = new OrderTerms(side, stock.Lots(Random.Next(1, 9)), stock.Away(side, -2));
        var pegged = new OrderTerms(side, stock.Lots(Random.Next(4, 20)), stock.Away(side, -5), OrderType.Peg);
        switch (Random.Next(1_000))
        {
            case < 120:
                Enter(client, stock, taking with { TimeInForce = TimeInForce.Ioc });
                break;
            case < 170:
                Enter(client, stock, taking with { Price = stock.Away(side, Random.Next(1, 8)) });
                break;
            case < 180:
                Enter(client, stock, new OrderTerms(side, stock.Lots(20), stock.Away(side, Random.Next(1, 4)), Display: stock.Lots(3)));
                break;
            case < 195:
                EnterAod(client, stock, pegged);
                break;
            case < 205:
                EnterAod(client, stock, pegged with { MinQuantity = stock.Lots(4) });
                break;
            case < 215:
                EnterAod(client, stock, taking with { Price = stock.Fair });
                break;
            case < 225:
                EnterAod(client, stock, pegged with { TimeInForce = TimeInForce.Gfa });
                break;
            case < 227:
                Cross(client, stock);
                break;
        }
    }

    private void Enter(FixClient client, SimulatedStock stock, OrderTerms terms) =>
        client.Enter(IdFor(stock, terms), stock.Symbol, terms, order => order.Add(Tag.OrderCapacity, 'A').Add(Tag.Account, "C"));

    private void EnterAod(FixClient client, SimulatedStock stock, OrderTerms terms) => client.EnterAod(IdFor(stock, terms), stock.Symbol, terms);

    private void EnterMac(FixClient client, SimulatedStock stock, Side side) => client.EnterMac(NewId(), stock.Symbol, side, stock.Lots(Random.Next(20, 120)));

    // The price half-way from the open stands in for the day's average.
    private void Cross(FixClient client, SimulatedStock stock)
    {
        var kind = Crosses[_crosses++ % Crosses.Length];
        var (price, quantity) = kind == TradeKind.LargeInScale
            ? (stock.Fair, stock.Block(Random.Next(40)))
            : (new Price((stock.Opening.Raw + stock.Fair.Raw) / 2), stock.Lots(Random.Next(20, 80)));
        client.ReportCross(NewId(), stock.Symbol, kind, price, quantity, Now);
    }

    private string IdFor(SimulatedStock stock, OrderTerms terms)
    {
        string id = OpenId();
        if (terms.TimeInForce == TimeInForce.Day)
            _resting.Add((id, stock, terms));
        return id;
    }
}
