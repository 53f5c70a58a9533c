namespace Exchange.Tests.Faults;

/// <summary>
/// A member's seeded order flow, over every instrument in turn and all three books. Orders at the middle price and pegs trade.
/// Bids at the low price never do, so a request to amend or cancel one is refused only if the venue has ended it.
/// </summary>
internal sealed class Trader(ITradingMember member, int seed)
{
    public static readonly (string Symbol, decimal Low, decimal Middle, decimal High)[] Stocks =
        [("ALPHp", 9.9m, 10, 10.1m), ("BETAl", 211, 212, 213), ("GAMMd", 99, 100, 101), ("DELTo", 133, 134, 135), ("FLOWp", 565, 570, 575)];

    private const int MostResting = 30;

    private readonly Random _random = new(seed);
    private readonly List<Request> _resting = [];
    private int _requests;

    /// <summary>Its id in the test venue's instruments.csv.</summary>
    public static int IdOf(string symbol) => Array.FindIndex(Stocks, stock => stock.Symbol == symbol) + 1;

    public void Step()
    {
        var request = Next(++_requests);
        member.Blotter.Made(request);
        member.Send(request);
    }

    private Request Next(int id)
    {
        var (symbol, low, middle, high) = Stocks[id % Stocks.Length];
        var (book, roll, isBuy, quantity) = (_random.Next(4) switch { 0 => Book.Aod, 1 => Book.Mac, _ => Book.Continuous }, _random.Next(10), _random.Next(2) == 0, _random.Next(1, 100));
        if (roll < 4 && book != Book.Mac)
        {
            bool isPeg = book == Book.Aod && roll < 2;
            return new Request(id, Verb.Enter, symbol, book, isBuy, quantity, !isPeg ? middle : isBuy ? high : low, isPeg);
        }

        _resting.RemoveAll(request => member.Blotter.HasEnded(request.Order));
        if (_resting.Find(request => request.Symbol == symbol && request.Book == book) is not { } last || (roll < 7 && _resting.Count < MostResting))
        {
            _resting.Add(new Request(id, Verb.Enter, symbol, book, isBuy || book != Book.Mac, quantity, book == Book.Mac ? null : low));
            return _resting[^1];
        }

        _resting.Remove(last);
        if (book == Book.Aod || roll % 2 == 0)
            return last with { Id = id, Verb = Verb.Cancel, Previous = last.Id };
        _resting.Add(last with { Id = id, Verb = Verb.Amend, Previous = last.Id, Quantity = quantity });
        return _resting[^1];
    }
}
