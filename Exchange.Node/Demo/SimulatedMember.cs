using System.Collections.Concurrent;
using System.Globalization;
using Exchange.Actors.Sessions.Fix;
using Exchange.Node.Client;

namespace Exchange.Node.Demo;

/// <summary>A firm in the demo. It trades over a real FIX connection, like any member.</summary>
internal abstract class SimulatedMember(IReadOnlyList<SimulatedStock> stocks, int seed)
{
    // Open orders by ClOrdID, as the reports tell it.
    private readonly ConcurrentDictionary<string, bool> _open = new();
    private long _lastId;

    protected Random Random { get; } = new(seed);

    public async Task RunAsync(FixLogin login, CancellationToken stop)
    {
        await using var client = await FixClient.LogOnAsync(login, OnMessage, stop);
        while (!client.Closed.IsCompleted)
        {
            foreach (var stock in stocks)
                Act(client, stock);
            await client.FlushAsync();
            await Task.Delay(Random.Next(60, 180), stop);
        }
    }

    protected abstract void Act(FixClient client, SimulatedStock stock);

    protected bool IsOpen(string id) => _open.ContainsKey(id);

    /// <summary>An id for an order or a replace, which counts as open until a report says otherwise.</summary>
    protected string OpenId()
    {
        string id = NewId();
        _open[id] = true;
        return id;
    }

    protected string NewId() => (++_lastId).ToString(CultureInfo.InvariantCulture);

    private void OnMessage(byte[] message)
    {
        bool isReport = FixFramer.Is(message, Tag.MsgType, '8');
        if (isReport && FixFramer.Text(message, Tag.OrigClOrdId) is { } replaced)
            _open.TryRemove(replaced, out _);
        if ((!isReport || FixFramer.Is(message, Tag.LeavesQty, '0')) && FixFramer.Text(message, Tag.ClOrdId) is { } ended)
            _open.TryRemove(ended, out _);
    }
}

/// <summary>Keeps post-only quotes at several levels on both sides, and moves them with the fair price.</summary>
internal sealed class MarketMaker(IReadOnlyList<SimulatedStock> stocks, int seed) : SimulatedMember(stocks, seed)
{
    private const int Levels = 5;

    private readonly Dictionary<(SimulatedStock, Side, int), (string Id, OrderTerms Terms)> _quotes = [];

    protected override void Act(FixClient client, SimulatedStock stock)
    {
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

/// <summary>Works clients' orders: takes liquidity now and then, and rests limit orders and icebergs that it later cancels.</summary>
internal sealed class Broker(IReadOnlyList<SimulatedStock> stocks, int seed) : SimulatedMember(stocks, seed)
{
    private const int MostResting = 24;

    private readonly Queue<(string Id, string Symbol, Side Side)> _resting = new();

    protected override void Act(FixClient client, SimulatedStock stock)
    {
        var side = Random.Next(2) == 0 ? Side.Buy : Side.Sell;
        OrderTerms? chosen = Random.Next(100) switch
        {
            < 16 => new OrderTerms(side, stock.Lots(Random.Next(1, 7)), stock.Away(side, -2), TimeInForce: TimeInForce.Ioc),
            < 22 => new OrderTerms(side, stock.Lots(Random.Next(1, 9)), stock.Away(side, Random.Next(1, 8))),
            < 23 => new OrderTerms(side, stock.Lots(40), stock.Away(side, Random.Next(1, 4)), Display: stock.Lots(3)),
            _ => null,
        };
        if (chosen is not { } terms)
            return;

        string id = OpenId();
        client.Enter(id, stock.Symbol, terms, order => order.Add(Tag.OrderCapacity, 'A').Add(Tag.Account, "C"));
        if (terms.TimeInForce == TimeInForce.Day)
            _resting.Enqueue((id, stock.Symbol, side));
        if (_resting.Count > MostResting && _resting.Dequeue() is var oldest && IsOpen(oldest.Id))
            client.Cancel(NewId(), oldest.Id, oldest.Symbol, oldest.Side);
    }
}
