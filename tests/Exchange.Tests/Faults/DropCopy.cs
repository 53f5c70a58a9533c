using System.Collections.Concurrent;
using System.Globalization;

namespace Exchange.Tests.Faults;

/// <summary>A member's drop copy client, which must hear each fill of the member's trading sessions once.</summary>
internal sealed class DropCopy(string session, string password, IMember[] copied, Service[] gateways, Findings findings) : FixLine(session, password, gateways, findings)
{
    private readonly ConcurrentQueue<string> _fills = [];

    public int Fills => _fills.Count;

    /// <summary>Compares its fills with the trades that the books have journaled.</summary>
    public void CheckFills(SessionJournals journals)
    {
        var names = copied.ToDictionary(journals.IdOf, member => member.Session);
        Findings.Compare($"{Session}'s fills", _fills, journals.Trades().Select(each => each.Trade).SelectMany(trade => new[] { Side.Buy, Side.Sell }
            .Where(side => names.ContainsKey(trade.OrderOn(side).Session))
            .Select(side => Fill(names[trade.OrderOn(side).Session], $"{(side == Side.Buy ? 'B' : 'S')}{trade.Id.Value}", $"{trade.Quantity.Shares}", trade.Price.ToDecimal()))));
    }

    protected override void OnApplication(FixMessage message)
    {
        if (message[35] != "8")
            Findings.Add(Harm.Other, $"{Session} was told {message}");
        else if (message[150] is "1" or "2")
            _fills.Enqueue(Fill(message[11].Split('#')[0], message[17], message[32], decimal.Parse(message[31], CultureInfo.InvariantCulture)));
    }

    private static string Fill(string session, string id, string shares, decimal price) => $"{id} of {session}: {shares} @ {price:F5}";
}
