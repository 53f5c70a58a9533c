namespace Exchange.Node.BackOffice.Reports;

/// <summary>A file for each CCP, with a row for each side of a trade that it is to clear (§6 to §8).</summary>
internal sealed class ClearingFiles : Report
{
    private static readonly string[] Columns =
    [
        "trade_date", "settlement_date", "trade_id", "trade_time", "segment_mic", "isin", "umtf", "listing_mic", "side", "quantity", "price", "currency",
        "consideration", "member", "lei", "account", "capacity", "order_id", "contra_ccp", "tso", "ptm_levy",
    ];

    private readonly ReportDay _day;
    private readonly Dictionary<string, Sheet> _sheets = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<(string Mic, string Currency), DateOnly> _settlement = [];
    private long _cleared, _notCleared, _broken;

    // A CCP without trades gets an empty file, which replaces any from before they were broken.
    public ClearingFiles(ReportDay day)
    {
        _day = day;
        foreach (string ccp in day.Reference.Ccps.Order(StringComparer.Ordinal))
            SheetOf(ccp);
    }

    public override void On(TradeEvent e)
    {
        if (e.IsBust)
            return;
        if (_day.Orders.IsBroken(e.Trade))
        {
            _broken++;
        }
        else if (!e.Trade.Cleared)
        {
            _notCleared++;
        }
        else
        {
            _cleared++;
            Write(e, Side.Buy);
            Write(e, Side.Sell);
        }
    }

    public override void Finish() =>
        (_day.Counts["trades_cleared"], _day.Counts["trades_not_cleared"], _day.Counts["trades_broken"]) = (_cleared, _notCleared, _broken);

    private void Write(TradeEvent e, Side side)
    {
        var (trade, reference) = (e.Trade, _day.Reference);
        var (instrument, id) = (_day.Orders.InstrumentOf(e.Book, trade), trade.OrderOn(side));
        var (member, details) = (reference.MemberOf(id.Session, e.Time), _day.Orders[id].Details);
        decimal price = instrument.InMajorUnit(trade.Price), consideration = price * trade.Quantity.Shares;
        decimal? levy = PtmLevy.On(instrument, consideration, _day.Date, currency => reference.RateOf(currency, e.Time));
        if (levy is null)
            _day.Warnings.Add($"The venue had no rate for GBP, so the PTM levy on {instrument.Umtf} is left blank.");
        SheetOf(_day.Orders.CcpOf(trade, side)).Add(
            _day.Date, SettlementOf(instrument), trade.Id, trade.ExecutedAt, reference.SegmentOf(e.Book.Kind, e.Time), instrument.Isin, instrument.Umtf, instrument.Mic,
            Words.Code(side), trade.Quantity, price, instrument.MajorCurrency(), consideration, member.Code, member.Lei, details?.Account,
            Words.Code(details?.Capacity), id,
            _day.Orders.CcpOf(trade, side.Opposite()), instrument.Isin is ['G', 'B', ..] or ['I', 'E', ..] ? 9 : null, levy);
    }

    private DateOnly SettlementOf(Instrument instrument)
    {
        if (_settlement.TryGetValue((instrument.Mic, instrument.Currency), out var date))
            return date;
        if (!_day.Settings.Settlement.Knows(instrument))
            _day.Warnings.Add($"No settlement holidays are known for {instrument.Currency} on {instrument.Mic}; give them with --settlement-holidays.");
        return _settlement[(instrument.Mic, instrument.Currency)] = _day.Settings.Settlement.SettlementDate(instrument, _day.Date);
    }

    // A CCP's name is any printable text, and a file system may not tell case apart.
    private Sheet SheetOf(string ccp) => _sheets.GetValueOrDefault(ccp)
        ?? (_sheets[ccp] = _day.Files.Create(_day.Name($"clearing-{Uri.EscapeDataString(ccp.ToUpperInvariant())}"), Columns));
}
