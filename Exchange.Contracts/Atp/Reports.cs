namespace Exchange.Contracts.Atp;

// The venue's business messages. An OrderRef or RequestRef of 0 stands for one of an earlier trading day, whose numbers are in use again.

/// <summary>Answers either kind of add, with the order as it stands after matching. Its trades follow.</summary>
/// <param name="PublicId">What market data calls the order; 0 if it is not shown there.</param>
/// <param name="Traded">What traded on entry.</param>
public readonly record struct AtpOrderAddResponse(
    uint OrderRef, PublicId PublicId, AtpStatus Status, Quantity Traded, Timestamp Time, ulong UserTag) : IAtpMessage
{
    AtpMessageType IAtpMessage.Type => AtpMessageType.OrderAddResponse;

    public static AtpOrderAddResponse Read(ReadOnlySpan<byte> frame)
    {
        var fields = AtpFields.Of(frame, AtpMessageType.OrderAddResponse);
        return new(fields.U32(), new(fields.U32()), new(fields.U8()), new(fields.U32()), fields.Time(), fields.U64());
    }

    void IAtpMessage.WriteBody(Span<byte> body) => new FieldWriter(body)
        .U32(OrderRef).U32(PublicId.Value).U8(Status.Value).U32(Traded.Shares).Time(Time).U64(UserTag);
}

/// <summary>Answers a cancel, or reports one that the member did not ask for.</summary>
/// <param name="RequestRef">The cancel's sequence number, or 0 if there was none.</param>
public readonly record struct AtpOrderCancelResponse(uint OrderRef, uint RequestRef, AtpStatus Status, Timestamp Time, ulong UserTag) : IAtpMessage
{
    AtpMessageType IAtpMessage.Type => AtpMessageType.OrderCancelResponse;

    public static AtpOrderCancelResponse Read(ReadOnlySpan<byte> frame)
    {
        var fields = AtpFields.Of(frame, AtpMessageType.OrderCancelResponse);
        return new(fields.U32(), fields.U32(), new(fields.U8()), fields.Time(), fields.U64());
    }

    void IAtpMessage.WriteBody(Span<byte> body) => new FieldWriter(body).U32(OrderRef).U32(RequestRef).U8(Status.Value).Time(Time).U64(UserTag);
}

/// <summary>Answers either kind of modify. Any trades that it causes follow.</summary>
/// <param name="RequestRef">The modify's sequence number.</param>
public readonly record struct AtpOrderModifyResponse(uint OrderRef, uint RequestRef, AtpStatus Status, Timestamp Time, ulong UserTag) : IAtpMessage
{
    AtpMessageType IAtpMessage.Type => AtpMessageType.OrderModifyResponse;

    public static AtpOrderModifyResponse Read(ReadOnlySpan<byte> frame)
    {
        var fields = AtpFields.Of(frame, AtpMessageType.OrderModifyResponse);
        return new(fields.U32(), fields.U32(), new(fields.U8()), fields.Time(), fields.U64());
    }

    void IAtpMessage.WriteBody(Span<byte> body) => new FieldWriter(body).U32(OrderRef).U32(RequestRef).U8(Status.Value).Time(Time).U64(UserTag);
}

/// <summary>An iceberg shows a new peak, under a new public id.</summary>
public readonly record struct AtpIcebergRefresh(uint OrderRef, PublicId FirstPublicId, PublicId PublicId, Quantity Quantity) : IAtpMessage
{
    AtpMessageType IAtpMessage.Type => AtpMessageType.IcebergRefresh;

    public static AtpIcebergRefresh Read(ReadOnlySpan<byte> frame)
    {
        var fields = AtpFields.Of(frame, AtpMessageType.IcebergRefresh);
        return new(fields.U32(), new(fields.U32()), new(fields.U32()), new(fields.U32()));
    }

    void IAtpMessage.WriteBody(Span<byte> body) => new FieldWriter(body)
        .U32(OrderRef).U32(FirstPublicId.Value).U32(PublicId.Value).U32(Quantity.Shares);
}

/// <summary>One execution of an order. With a price of zero it is no execution, but what the Market at Close lock has matched.</summary>
/// <param name="Ccp">1 for a trade that does not go to clearing; from 2, the central counterparty.</param>
public readonly record struct AtpTrade(
    uint OrderRef, Quantity Quantity, Price Price, Side Side, TradeId TradeId, byte Ccp, AtpLiquidity Liquidity,
    InstrumentId Instrument, Timestamp Time, ulong UserTag) : IAtpMessage
{
    AtpMessageType IAtpMessage.Type => AtpMessageType.Trade;

    public static AtpTrade Read(ReadOnlySpan<byte> frame)
    {
        var fields = AtpFields.Of(frame, AtpMessageType.Trade);
        return new(
            fields.U32(), new(fields.U32()), fields.Price(), (Side)fields.U8(), new(fields.U32()), fields.U8(), (AtpLiquidity)fields.U8(),
            new(fields.U16()), fields.Time(), fields.U64());
    }

    void IAtpMessage.WriteBody(Span<byte> body) => new FieldWriter(body)
        .U32(OrderRef).U32(Quantity.Shares).Price(Price).U8((byte)Side).U32(TradeId.Value).U8(Ccp).U8((byte)Liquidity).U16(Instrument.Value)
        .Time(Time).U64(UserTag);
}

/// <summary>The venue has broken a trade. Its quantity does not return to the order.</summary>
public readonly record struct AtpTradeBust(uint OrderRef, Quantity Quantity, Price Price, Side Side, TradeId TradeId, Timestamp Time) : IAtpMessage
{
    AtpMessageType IAtpMessage.Type => AtpMessageType.TradeBust;

    public static AtpTradeBust Read(ReadOnlySpan<byte> frame)
    {
        var fields = AtpFields.Of(frame, AtpMessageType.TradeBust);
        return new(fields.U32(), new(fields.U32()), fields.Price(), (Side)fields.U8(), new(fields.U32()), fields.Time());
    }

    void IAtpMessage.WriteBody(Span<byte> body) => new FieldWriter(body)
        .U32(OrderRef).U32(Quantity.Shares).Price(Price).U8((byte)Side).U32(TradeId.Value).Time(Time);
}

/// <summary>Answers a trade capture. No trade messages follow.</summary>
/// <param name="RequestRef">The capture's sequence number.</param>
public readonly record struct AtpTradeCaptureResponse(AtpStatus Status, TradeId TradeId, uint RequestRef, ulong UserTag) : IAtpMessage
{
    AtpMessageType IAtpMessage.Type => AtpMessageType.TradeCaptureResponse;

    public static AtpTradeCaptureResponse Read(ReadOnlySpan<byte> frame)
    {
        var fields = AtpFields.Of(frame, AtpMessageType.TradeCaptureResponse);
        return new(new(fields.U8()), new(fields.U32()), fields.U32(), fields.U64());
    }

    void IAtpMessage.WriteBody(Span<byte> body) => new FieldWriter(body).U8(Status.Value).U32(TradeId.Value).U32(RequestRef).U64(UserTag);
}
