using Exchange.Actors.Journal;

namespace Exchange.Node.BackOffice.Reports;

/// <summary>Order-to-trade ratios (RTS 9) by member and instrument, over the three order books together. A cross is no order.</summary>
internal sealed class RatioReport(ReportDay day) : Report
{
    private static readonly string[] Columns =
    [
        "member", "lei", "umtf", "isin", "orders", "transactions", "ratio_by_number", "limit_by_number",
        "order_volume", "traded_volume", "ratio_by_volume", "limit_by_volume", "breach",
    ];

    private readonly Dictionary<(string Member, ushort Instrument), (Member Member, OrderToTrade Tally)> _tallies = [];

    public override void On(OrderEvent e)
    {
        var order = e.Order;
        if (order.Book is not { Kind: not ActorKind.Capture } book)
            return;
        var member = day.Reference.MemberOf(order.Session, Timestamp.Never);
        if (!_tallies.TryGetValue((member.Code, book.Number), out var entry))
            _tallies[(member.Code, book.Number)] = entry = (member, new OrderToTrade());
        var tally = entry.Tally;
        switch (e.Kind)
        {
            case OrderEventKind.Accepted or OrderEventKind.Rejected:
                tally.Entered(order.Quantity.GetValueOrDefault());
                break;
            case OrderEventKind.Refused when e.Request is { IsCancel: true }:
                tally.Cancelled(order.Leaves, CancelReason.Member);
                break;
            case OrderEventKind.Amended or OrderEventKind.Refused:
                tally.Amended(e.LeavesBefore, order.Leaves);
                break;
            case OrderEventKind.Cancelled:
                tally.Cancelled(e.LeavesBefore, ((Cancelled)e.Record).Reason);
                break;
            case OrderEventKind.Traded:
                tally.Traded(order.Id!.Value, e.Trade!.Value.Quantity);
                break;
            case OrderEventKind.Busted:
                tally.Busted(order.Id!.Value, e.Trade!.Value.Quantity);
                break;
        }
    }

    public override void Finish()
    {
        var (sheet, limits) = (day.Files.Create(day.Name("order-to-trade"), Columns), day.Settings.Limits);
        var active = _tallies.Where(each => each.Value.Tally.Orders + each.Value.Tally.Transactions > 0);
        day.Counts["ratio_breaches"] = 0;
        foreach (var (key, (member, tally)) in active.OrderBy(each => each.Key.Member, StringComparer.Ordinal).ThenBy(each => each.Key.Instrument))
        {
            var instrument = day.Reference.InstrumentOf(ActorId.Continuous(new InstrumentId(key.Instrument)), Timestamp.Never);
            string breach = $"{(tally.BreachesByNumber(limits) ? "number" : "")} {(tally.BreachesByVolume(limits) ? "volume" : "")}".Trim();
            sheet.Add(
                member.Code, member.Lei, instrument.Umtf, instrument.Isin, tally.Orders, tally.Transactions, Shown(tally.ByNumber), limits.ByNumber,
                tally.OrderVolume, tally.TradedVolume, Shown(tally.ByVolume), limits.ByVolume, breach);
            day.Counts["ratio_breaches"] += breach.Length > 0 ? 1 : 0;
        }
    }

    // Rounded up, so that a ratio in breach never reads as the limit itself.
    private static decimal? Shown(decimal? ratio) => ratio is { } exact ? decimal.Round(exact, 2, MidpointRounding.ToPositiveInfinity) : null;
}
