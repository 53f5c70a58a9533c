using Exchange.Actors.Journal;

namespace Exchange.Node.BackOffice.Reports;

/// <summary>Post-trade publication (RTS 1, Annex I). A bust repeats the whole report with CANC. Nothing in it names a party.</summary>
internal sealed class Publication(ReportDay day) : Report
{
    private static readonly (TradeFlag Flag, string Code)[] Flags =
        [(TradeFlag.Benchmark, "BENC"), (TradeFlag.NegotiatedOffMarket, "PRIC"), (TradeFlag.Algorithmic, "ALGO")];

    private readonly Sheet _sheet = day.Files.Create(
        day.Name("trades"), ["trade_time", "isin", "price", "currency", "quantity", "segment_mic", "publication_time", "trade_id", "flags", "mechanism"]);

    private long _late;

    public override void On(TradeEvent e)
    {
        var trade = e.Trade;
        var instrument = day.Orders.InstrumentOf(e.Book, trade);
        var flags = Flags.Where(each => trade.Flags.HasFlag(each.Flag)).Select(each => each.Code);
        _sheet.Add(
            trade.ExecutedAt, instrument.Isin, instrument.InMajorUnit(trade.Price), instrument.MajorCurrency(), trade.Quantity,
            day.Reference.SegmentOf(e.Book.Kind, trade.Time), e.Time, trade.Id, string.Join(' ', e.IsBust ? flags.Append("CANC") : flags),
            e.Book.Kind switch { ActorKind.Continuous => "continuous", ActorKind.Aod => "periodic-auction", ActorKind.Mac => "at-close", _ => "off-book" });
        if (!e.IsBust && trade.Flags.HasFlag(TradeFlag.Late))
            _late++;
    }

    public override void Finish() => day.Counts["late_crosses"] = _late;
}
