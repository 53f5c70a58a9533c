namespace Exchange.Contracts.Atp;

/// <summary>A MiFID short code. Codes 0 to 3 are reserved: none, aggregated, pending allocation, decided by the client.</summary>
public readonly record struct AtpParty(AtpRole Role, AtpQualifier Qualifier, uint ShortCode);

/// <summary>Up to three parties in any order, each role at most once. In a modify or cancel, a role that is left out stays as it is.</summary>
public readonly record struct AtpParties(AtpParty First, AtpParty Second = default, AtpParty Third = default);

/// <summary>A new order. This message's sequence number is the order's <c>OrderRef</c> from then on.</summary>
/// <param name="Price">Zero for Market at Close.</param>
/// <param name="Account">1 is the house account at the CCP, and higher numbers are client accounts.</param>
/// <param name="UserTag">The member's own, repeated in the response and in trades.</param>
public readonly record struct AtpOrderAdd(
    InstrumentId Instrument, Side Side, Quantity Quantity, Price Price, AtpOrderType OrderType = AtpOrderType.Limit,
    AtpTimeInForce TimeInForce = AtpTimeInForce.Day, AtpCapacity Capacity = AtpCapacity.Principal, byte Account = 1, ulong UserTag = 0,
    AtpMarks Marks = AtpMarks.None, AtpParties Parties = default) : IAtpRequest
{
    AtpMessageType IAtpMessage.Type => AtpMessageType.OrderAdd;

    public static AtpOrderAdd Read(ReadOnlySpan<byte> frame)
    {
        var fields = AtpFields.Of(frame, AtpMessageType.OrderAdd);
        return Read(ref fields);
    }

    void IAtpMessage.WriteBody(Span<byte> body) => Write(new FieldWriter(body));

    internal static AtpOrderAdd Read(ref FieldReader fields) => new(
        Instrument: new(fields.U16()), OrderType: (AtpOrderType)fields.U8(), TimeInForce: (AtpTimeInForce)fields.U8(), Side: (Side)fields.U8(),
        Quantity: new(fields.U32()), Price: fields.Price(), Capacity: (AtpCapacity)fields.U8(), Account: fields.U8(), UserTag: fields.U64(),
        Marks: (AtpMarks)fields.U8(), Parties: fields.Parties());

    internal FieldWriter Write(FieldWriter fields) => fields
        .U16(Instrument.Value).U8((byte)OrderType).U8((byte)TimeInForce).U8((byte)Side).U32(Quantity.Shares).Price(Price).U8((byte)Capacity)
        .U8(Account).U64(UserTag).U8((byte)Marks).Parties(Parties);
}

/// <summary>A new iceberg, or an Auction on Demand order with a minimum quantity. Zero stands for no peak or no minimum.</summary>
public readonly record struct AtpOrderAddExtended(AtpOrderAdd Order, Quantity Display, Quantity MinQuantity = default) : IAtpRequest
{
    AtpMessageType IAtpMessage.Type => AtpMessageType.OrderAddExtended;

    /// <summary>The frame had a dark order's flag, a designated order or a peg difference.</summary>
    internal bool AsksForLaterFeature { get; private init; }

    public static AtpOrderAddExtended Read(ReadOnlySpan<byte> frame)
    {
        var fields = AtpFields.Of(frame, AtpMessageType.OrderAddExtended);
        var add = new AtpOrderAddExtended(AtpOrderAdd.Read(ref fields), new(fields.U32()), new(fields.U32()));
        var (flags, _, designatedOrder, _, pegDifference) = (fields.U8(), fields.U64(), fields.U64(), fields.U16(), fields.U64());

        // Bits 3 to 5 say what the rest of a sweep becomes, so they ask for nothing unless bit 2 asks for a sweep.
        return add with { AsksForLaterFeature = (flags & 0x07) != 0 || designatedOrder != 0 || pegDifference != 0 };
    }

    void IAtpMessage.WriteBody(Span<byte> body) => Order.Write(new FieldWriter(body)).U32(Display.Shares).U32(MinQuantity.Shares);
}

/// <summary>Cancels an order, which need not have been acknowledged yet.</summary>
public readonly record struct AtpOrderCancel(uint OrderRef, ulong UserTag = 0, AtpMarks Marks = AtpMarks.None, AtpParties Parties = default) : IAtpRequest
{
    AtpMessageType IAtpMessage.Type => AtpMessageType.OrderCancel;

    public static AtpOrderCancel Read(ReadOnlySpan<byte> frame)
    {
        var fields = AtpFields.Of(frame, AtpMessageType.OrderCancel);
        return new(fields.U32(), fields.U64(), (AtpMarks)fields.U8(), fields.Parties());
    }

    void IAtpMessage.WriteBody(Span<byte> body) => new FieldWriter(body).U32(OrderRef).U64(UserTag).U8((byte)Marks).Parties(Parties);
}

/// <summary>Changes an order. Price and quantity are both given, changed or not, and an iceberg keeps its peak.</summary>
/// <param name="Quantity">The new total, with what has traded.</param>
/// <param name="UserTag">If the change is accepted, the order's trades repeat this one.</param>
public readonly record struct AtpOrderModify(
    uint OrderRef, Price Price, Quantity Quantity, ulong UserTag = 0, AtpMarks Marks = AtpMarks.None, AtpParties Parties = default,
    AtpCapacity Capacity = AtpCapacity.Unchanged) : IAtpRequest
{
    AtpMessageType IAtpMessage.Type => AtpMessageType.OrderModify;

    public static AtpOrderModify Read(ReadOnlySpan<byte> frame)
    {
        var fields = AtpFields.Of(frame, AtpMessageType.OrderModify);
        return Read(ref fields);
    }

    void IAtpMessage.WriteBody(Span<byte> body) => Write(new FieldWriter(body));

    internal static AtpOrderModify Read(ref FieldReader fields) => new(fields.U32(), fields.Price(), new(fields.U32()), fields.U64(), (AtpMarks)fields.U8(), fields.Parties(), (AtpCapacity)fields.U8());

    internal FieldWriter Write(FieldWriter fields) => fields
        .U32(OrderRef).Price(Price).U32(Quantity.Shares).U64(UserTag).U8((byte)Marks).Parties(Parties).U8((byte)Capacity);
}

/// <summary>Changes an iceberg with its peak.</summary>
public readonly record struct AtpOrderModifyExtended(AtpOrderModify Change, Quantity Display, Quantity MinQuantity = default) : IAtpRequest
{
    AtpMessageType IAtpMessage.Type => AtpMessageType.OrderModifyExtended;

    public static AtpOrderModifyExtended Read(ReadOnlySpan<byte> frame)
    {
        var fields = AtpFields.Of(frame, AtpMessageType.OrderModifyExtended);
        return new(AtpOrderModify.Read(ref fields), new(fields.U32()), new(fields.U32()));
    }

    void IAtpMessage.WriteBody(Span<byte> body) => Change.Write(new FieldWriter(body)).U32(Display.Shares).U32(MinQuantity.Shares);
}

/// <summary>Reports both legs of a cross.</summary>
/// <param name="SecurityId">The instrument's id, which has four bytes in this message alone.</param>
/// <param name="Marks">Only <see cref="AtpMarks.Algorithmic"/> counts.</param>
public readonly record struct AtpTradeCapture(
    uint SecurityId, Quantity Quantity, Price Price, AtpCaptureType CaptureType, AtpMarks Marks = AtpMarks.None, byte Account = 1,
    ulong UserTag = 0) : IAtpRequest
{
    AtpMessageType IAtpMessage.Type => AtpMessageType.TradeCapture;

    public static AtpTradeCapture Read(ReadOnlySpan<byte> frame)
    {
        var fields = AtpFields.Of(frame, AtpMessageType.TradeCapture);
        return new(
            Quantity: new(fields.U32()), Price: fields.Price(), SecurityId: fields.U32(), CaptureType: (AtpCaptureType)fields.U8(),
            Marks: (AtpMarks)fields.U8(), Account: fields.U8(), UserTag: fields.U64());
    }

    void IAtpMessage.WriteBody(Span<byte> body) => new FieldWriter(body)
        .U32(Quantity.Shares).Price(Price).U32(SecurityId).U8((byte)CaptureType).U8((byte)Marks).U8(Account).U64(UserTag);
}
