using System.Globalization;
using static Exchange.Tests.Support.FixText;

namespace Exchange.Tests.Actors.MarketData;

/// <summary>Seeded orders in ALPHp over FIX: plain, iceberg, immediate, some of them carried overnight, with amendments and cancels.</summary>
internal sealed class RandomFlow(int seed)
{
    private readonly Random _random = new(seed);
    private readonly SortedDictionary<string, (int Member, FixMessage Report)> _open = new(StringComparer.Ordinal);
    private int _requests;

    public List<TradeId> Trades { get; } = [];

    public async Task RunAsync(int rounds, params RawFix[] members)
    {
        for (int round = 0; round < rounds; round++)
        {
            int member = round % members.Length;
            members[member].Send([.. Enumerable.Range(0, 15).Select(_ => Next(member)), $"35=1|112=r{_requests}"]);
            for (FixMessage report; (report = await members[member].ReceiveAsync())[112] != $"r{_requests}";)
            {
                if (report[35] != "8" || report[150] == "8")
                    continue;
                if (report[150] is "1" or "2")
                    Trades.Add(VenueSteps.TradeOf(report));
                if (report[151] == "0")
                    _open.Remove(report[37]);
                else
                    _open[report[37]] = (member, report);
            }
        }
    }

    private string Next(int member)
    {
        string id = $"11=o{++_requests}", price = $"44={10 + _random.Next(-4, 5) / 100m}";
        var own = _open.Values.Where(order => order.Member == member).Select(order => order.Report).ToArray();
        if (own.Length == 0 || _random.Next(2) == 0)
        {
            string[] kinds = ["", "", "|59=3", "|59=6|432=20260305", "|59=6|432=20260305"];
            string size = _random.Next(4) == 0 ? $"38={_random.Next(1100, 1500)}|111={_random.Next(50, 300)}" : $"38={_random.Next(1, 700)}{kinds[_random.Next(kinds.Length)]}";
            return Buy($"{id}|54={_random.Next(1, 3)}|{price}|{size}");
        }
        var old = own[_random.Next(own.Length)];
        string names = $"{id}|41={old[11]}|54={old[54]}";
        int quantity = Math.Max(1, int.Parse(old[38], CultureInfo.InvariantCulture) + _random.Next(-100, 60));
        string peak = old[111] is null or "" ? "" : $"|111={_random.Next(50, 300)}";
        return _random.Next(5) == 0 ? Cancel(names) : Replace($"{names}|38={quantity}|{(_random.Next(2) == 0 ? price : $"44={old[44]}")}{peak}");
    }
}
