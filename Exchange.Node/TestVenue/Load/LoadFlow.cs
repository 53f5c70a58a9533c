using Exchange.Node.TestVenue.Client;

namespace Exchange.Node.TestVenue.Load;

/// <param name="Middle">Bids stay below it and offers above.</param>
internal sealed record LoadInstrument(string Name, Price Middle, Price Tick);

/// <summary>
/// Seeded flow in the shape of a lit book's: adds and cancels that crowd the touch, some amendments, and a few IOC orders that cross.
/// It takes no notice of answers, so a seed always gives the same requests, and now and then one is for an order that has filled.
/// </summary>
internal sealed class LoadFlow(IReadOnlyList<LoadInstrument> instruments, int sessions, int seed)
{
    public const int MaxTicksAway = 10;

    private const int UsualOrdersInABook = 40;
    private const double IocShare = 0.04, AmendShare = 0.10;

    private readonly Random _random = new(seed);
    private readonly long[] _numbers = new long[sessions];
    private readonly List<Step>[] _open = [.. instruments.Select(_ => new List<Step>())];

    public Step Next()
    {
        int index = _random.Next(instruments.Count);
        var (instrument, open, draw) = (instruments[index], _open[index], _random.NextDouble());
        var side = _random.Next(2) == 0 ? Side.Buy : Side.Sell;
        if (draw < IocShare)
            return Enter(instrument, new OrderTerms(side, Lots(3), Away(instrument, side, -2), TimeInForce: TimeInForce.Ioc));

        // The fuller the book, the likelier a cancel, so it never holds more than twice the usual.
        bool amends = draw < IocShare + AmendShare && open.Count > 0;
        if (!amends && _random.Next(2 * UsualOrdersInABook) >= open.Count)
        {
            open.Add(Enter(instrument, new OrderTerms(side, Lots(10), NearTouch(instrument, side))));
            return open[^1];
        }

        int chosen = _random.Next(open.Count);
        var order = open[chosen];
        open.RemoveAt(chosen);
        if (!amends)
            return Follow(order, RequestKind.Cancel, order.Request.Terms);
        open.Add(Follow(order, RequestKind.Amend, order.Request.Terms with { Quantity = Lots(10), Price = NearTouch(instrument, order.Request.Terms.Side) }));
        return open[^1];
    }

    /// <summary>Cancels for all that may still be open.</summary>
    public IEnumerable<Step> Clear() => _open.SelectMany(open => open).Select(order => Follow(order, RequestKind.Cancel, order.Request.Terms));

    private static Price Away(LoadInstrument instrument, Side side, int ticks) => new(instrument.Middle.Raw + (side == Side.Buy ? -ticks : ticks) * instrument.Tick.Raw);

    private Step Enter(LoadInstrument instrument, OrderTerms terms)
    {
        int session = _random.Next(sessions);
        long number = ++_numbers[session];
        return new Step(session, new TraderRequest(number, RequestKind.Enter, instrument.Name, terms, Order: number));
    }

    private Step Follow(Step last, RequestKind kind, OrderTerms terms) =>
        last with { Request = last.Request with { Number = ++_numbers[last.Session], Kind = kind, Terms = terms, Previous = last.Request.Number } };

    private Price NearTouch(LoadInstrument instrument, Side side) => Away(instrument, side, Geometric(MaxTicksAway));

    private Quantity Lots(int most) => new((uint)(50 * Geometric(most)));

    private int Geometric(int most)
    {
        int value = 1;
        while (value < most && _random.Next(3) > 0)
            value++;
        return value;
    }

    public readonly record struct Step(int Session, TraderRequest Request);
}
