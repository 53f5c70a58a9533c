using Exchange.Node.TestVenue.Replay;

namespace Exchange.Benchmarks.Book;

/// <summary>
/// Seeded flow that keeps a book at a given size over 10,000 levels. It runs on a plain model of price and time, which gives the fills to expect.
/// </summary>
internal sealed class DeepFlow
{
    private const int LevelsASide = 5_000, NearLevels = 20, Recent = 1_000;
    private const long Cent = Price.Scale / 100;

    private readonly Random _random = new(1);
    private readonly List<Order> _entered = [];
    private readonly List<Order> _recent = [];

    // By side, and then by ticks from the middle.
    private readonly List<Order>[][] _levels = [.. new int[2].Select(_ => new int[LevelsASide].Select(_ => new List<Order>()).ToArray())];
    private long _lastId;
    private int _resting;

    public DeepFlow(int orders, int commands)
    {
        Resting = new Requests([.. Enumerable.Range(0, orders).Select(_ => Add(_random.Next(LevelsASide)))]);
        Commands = new Requests([.. Enumerable.Range(0, commands).Select(_ => _random.Next(1_000) switch
        {
            0 => Take(new Quantity(10_000)),
            < 40 => Take(new Quantity(100)),
            _ when _resting < orders + _random.Next(-100, 100) => Add(_random.Next(IsNear() ? NearLevels : LevelsASide)),
            _ => Cancel(IsNear() && _recent.Exists(order => order.Leaves > 0) ? _recent : _entered),
        })]);
    }

    public Requests Resting { get; }

    public Requests Commands { get; }

    public List<FlowFill> Fills { get; } = [];

    private static Price PriceOf(Side side, int away) => new(BookRunner.Reference.Raw + ((side == Side.Buy ? -Cent : Cent) * (1 + away)));

    private bool IsNear() => _random.Next(10) > 0;

    private Side AnySide() => _random.Next(2) == 0 ? Side.Buy : Side.Sell;

    private BookCommand Add(int away)
    {
        var (side, isIceberg) = (AnySide(), _random.Next(20) == 0);
        var order = new Order(++_lastId, _levels[(int)side - 1][away], isIceberg ? 100u : 0) { Leaves = isIceberg ? 1_000 : 100 * (uint)_random.Next(1, 4) };
        order.Shown = isIceberg ? order.Peak : order.Leaves;
        order.Level.Add(order);
        _entered.Add(order);
        _resting++;
        if (_recent.Count == Recent)
            _recent[_random.Next(Recent)] = order;
        else
            _recent.Add(order);
        return new BookCommand(FlowAction.New, order.Id, side, PriceOf(side, away), new Quantity(order.Leaves), new Quantity(order.Peak));
    }

    private BookCommand Cancel(List<Order> among)
    {
        while (true)
        {
            int index = _random.Next(among.Count);
            var order = among[index];
            among[index] = among[^1];
            among.RemoveAt(among.Count - 1);
            if (order.Leaves == 0)
                continue;
            Reduce(order, order.Leaves);
            return new BookCommand(FlowAction.Cancel, order.Id);
        }
    }

    // §5.2: at each price the lit parts in turn, then the hidden parts by their first time, and then new peaks at the back.
    private BookCommand Take(Quantity size)
    {
        var (side, id, left) = (AnySide(), ++_lastId, size.Shares);
        for (int away = 0; left > 0 && away < LevelsASide; away++)
        {
            var level = _levels[(int)side - 1][away];
            if (level.Count == 0)
                continue;
            foreach (var order in level.ToArray())
                order.Shown -= Fill(order, order.Shown, away);
            foreach (var order in level.Where(order => order.Shown == 0).OrderBy(order => order.Id).ToArray())
                Fill(order, order.Leaves, away);
            foreach (var order in level.FindAll(order => order.Shown == 0))
            {
                order.Shown = Math.Min(order.Peak, order.Leaves);
                level.Remove(order);
                level.Add(order);
            }
        }
        return new BookCommand(FlowAction.Ioc, id, side.Opposite(), PriceOf(side, LevelsASide - 1), size);

        uint Fill(Order order, uint most, int away)
        {
            uint shares = Math.Min(left, most);
            if (shares > 0)
                Fills.Add(new FlowFill(id, order.Id, PriceOf(side, away), new Quantity(shares)));
            left -= shares;
            Reduce(order, shares);
            return shares;
        }
    }

    private void Reduce(Order order, uint shares)
    {
        if ((order.Leaves -= shares) == 0 && order.Level.Remove(order))
            _resting--;
    }

    private sealed class Order(long id, List<Order> level, uint peak)
    {
        public long Id => id;

        public List<Order> Level => level;

        public uint Peak => peak;

        public uint Leaves { get; set; }

        public uint Shown { get; set; }
    }
}
