using Exchange.Actors.Journal;

namespace Exchange.Node.BackOffice.Reports;

/// <summary>The order records of RTS 24: a row for each event of an order, and for each indication of an auction.</summary>
internal sealed class OrderRecords(ReportDay day) : Report
{
    /// <summary>The 51 fields of the annex's table 2 in their order, and then our own.</summary>
    private static readonly string[] Columns =
    [
        "member_lei", "dea", "client", "investment_decision", "execution_decision", "non_executing_broker", "capacity", "liquidity_provision",
        "event_time", "validity", "restriction", "validity_time", "priority_time", "priority_size", "sequence",
        "segment_mic", "order_book", "isin", "date_received", "order_id", "event", "order_type", "order_class",
        "limit_price", "additional_limit_price", "stop_price", "pegged_limit_price", "trade_price", "currency", "second_leg_currency", "price_notation",
        "side", "status", "quantity_notation", "quantity_currency", "initial_quantity", "remaining_quantity", "displayed_quantity", "traded_quantity",
        "minimum_acceptable_quantity", "minimum_executable_size", "first_execution_only", "passive_only", "passive_or_aggressive", "self_trade_prevention",
        "linked_order", "routing", "trade_id", "trading_phase", "indicative_price", "indicative_volume",
        "member", "session", "client_order_id", "client_short_code", "investment_short_code", "execution_short_code", "detail",
    ];

    private readonly Sheet _sheet = day.Files.Create(day.Name("orders"), Columns, isPrivate: true);
    private readonly ShortCodeBook _codes = new(day);

    public override void On(OrderEvent e)
    {
        if (e.Kind == OrderEventKind.Reviewed)
            return;
        foreach (var side in e.Trade is { IsCross: true } ? [Side.Buy, Side.Sell] : new[] { e.Order.Side })
            Write(e, side);
    }

    public override void On(ActorId book, AuctionIndicated e)
    {
        var instrument = day.Reference.InstrumentOf(book, e.Time);
        var cells = new Dictionary<string, object?>
        {
            ["event_time"] = e.Time,
            ["sequence"] = _sheet.Rows + 1,
            ["segment_mic"] = day.Reference.SegmentOf(book.Kind, e.Time),
            ["order_book"] = OrderCodes.Book(instrument, book.Kind),
            ["isin"] = instrument.Isin,
            ["currency"] = instrument.MajorCurrency(),
            ["trading_phase"] = OrderCodes.Phase(book.Kind, isOpen: true),
            ["indicative_price"] = InMajorUnit(instrument, e.Price),
            ["indicative_volume"] = e.Shares,
        };
        _sheet.Add([.. Columns.Select(column => cells.GetValueOrDefault(column))]);
    }

    public override void Finish() => _codes.ListUnmapped();

    // Without an instrument, nobody can say what unit a price is in.
    private static decimal? InMajorUnit(Instrument? instrument, Price? price) => price is { } given ? instrument?.InMajorUnit(given) ?? given.ToDecimal() : null;

    private void Write(OrderEvent e, Side? side)
    {
        var (order, trade, reference) = (e.Order, e.Trade, day.Reference);
        var (member, details, book) = (reference.MemberOf(order.Session, e.Time), order.Details?.With(e.Request?.Details), order.Book?.Kind);
        var instrument = order.Book is { } id ? reference.InstrumentOf(id, e.Time) : null;
        decimal? limit = InMajorUnit(instrument, order.Price);
        bool isPeg = order.Type == OrderType.Peg;
        _sheet.Add(
            member.Lei, details?.Marks.HasFlag(OrderMarks.DirectAccess), _codes.LongCode(member, details?.Client, "client", e),
            _codes.LongCode(member, details?.Decider, "investment", e), _codes.LongCode(member, details?.Executor, "execution", e), null,
            Words.Code(details?.Capacity), details?.Marks.HasFlag(OrderMarks.LiquidityProvision),

            e.Time, OrderCodes.Validity(order), OrderCodes.Restriction(order), OrderCodes.ValidUntil(order), order.Priority,
            book == ActorKind.Aod && order.Priority is not null ? order.Leaves : null, _sheet.Rows + 1,

            reference.SegmentOf(book, e.Time), instrument is null ? order.Symbol : OrderCodes.Book(instrument, book), instrument?.Isin,
            DateOnly.FromDateTime(order.Received.ToUtc()), order.Id, OrderCodes.Event(e), OrderCodes.Type(order), order.Type is null ? null : "LMTO",

            isPeg ? null : limit, null, null, isPeg ? limit : null, InMajorUnit(instrument, trade?.Price), instrument?.MajorCurrency(), null, "MONE",

            Words.Code(side), OrderCodes.Status(e), "UNIT", null, order.Quantity, order.Leaves, order.Shown, trade?.Quantity,

            order.MinQuantity, null, null, order.Type is null ? null : order.Type is OrderType.PostOnly or OrderType.Pocr,
            trade?.Aggressor is not { } aggressor ? null : aggressor == side ? "AGRE" : "PASV", book == ActorKind.Continuous && member.PreventSelfTrades,

            null, null, trade?.Id, instrument is null ? null : OrderCodes.Phase(book, reference.IsOpen(instrument, e.Time)), null, null,

            member.Code, reference.NameOf(order.Session), e.ClientId,
            details?.Client?.ShortCode, details?.Decider?.ShortCode, details?.Executor?.ShortCode, e.Detail);
    }
}
