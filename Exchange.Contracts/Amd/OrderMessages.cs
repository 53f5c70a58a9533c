namespace Exchange.Contracts.Amd;

/// <summary>Visible quantity has joined the back of the queue at its price.</summary>
/// <param name="MdFlags">1 on messages about the continuous book, and otherwise 0.</param>
public readonly record struct OrderAdd(
    InstrumentId Instrument, Side Side, Quantity Quantity, Price Price, PublicId Order, Timestamp Time, byte MdFlags)
    : IAmdMessage<OrderAdd>
{
    static AmdType IAmdMessage<OrderAdd>.Type => AmdType.OrderAdd;

    static OrderAdd IAmdMessage<OrderAdd>.Read(FieldReader r) => new(new(r.U16()), (Side)r.U8(), new(r.U32()), r.Price(), new(r.U32()), r.Time(), r.U8());

    FieldWriter IAmdMessage<OrderAdd>.Write(FieldWriter w) =>
        w.U16(Instrument.Value).U8((byte)Side).U32(Quantity.Shares).Price(Price).U32(Order.Value).Time(Time).U8(MdFlags);
}

/// <summary>A visible order has left the book without trading.</summary>
/// <param name="MdFlags">1 on messages about the continuous book, and otherwise 0.</param>
public readonly record struct OrderCancel(InstrumentId Instrument, PublicId Order, Timestamp Time, byte MdFlags) : IAmdMessage<OrderCancel>
{
    static AmdType IAmdMessage<OrderCancel>.Type => AmdType.OrderCancel;

    static OrderCancel IAmdMessage<OrderCancel>.Read(FieldReader r) => new(new(r.U16()), new(r.U32()), r.Time(), r.U8());

    FieldWriter IAmdMessage<OrderCancel>.Write(FieldWriter w) => w.U16(Instrument.Value).U32(Order.Value).Time(Time).U8(MdFlags);
}

/// <summary>An order now shows this quantity at this price. Only a reduction at the same price keeps its place.</summary>
/// <param name="MdFlags">1 on messages about the continuous book, and otherwise 0.</param>
public readonly record struct OrderModify(
    InstrumentId Instrument, Quantity Quantity, Price Price, PublicId Order, Timestamp Time, byte MdFlags)
    : IAmdMessage<OrderModify>
{
    static AmdType IAmdMessage<OrderModify>.Type => AmdType.OrderModify;

    static OrderModify IAmdMessage<OrderModify>.Read(FieldReader r) => new(new(r.U16()), new(r.U32()), r.Price(), new(r.U32()), r.Time(), r.U8());

    FieldWriter IAmdMessage<OrderModify>.Write(FieldWriter w) =>
        w.U16(Instrument.Value).U32(Quantity.Shares).Price(Price).U32(Order.Value).Time(Time).U8(MdFlags);
}

/// <summary>A trade of any kind. A <see cref="TradeType.Visible"/> one takes its quantity off the order that it names.</summary>
/// <param name="Order">The resting order of a visible trade, and otherwise 0.</param>
/// <param name="Mic">The segment on which it traded.</param>
/// <param name="MdFlags">1 on messages about the continuous book, and otherwise 0.</param>
public readonly record struct Trade(
    InstrumentId Instrument, TradeType Kind, Quantity Quantity, Price Price, PublicId Order, TradeId Id, Timestamp Time, AmdText Mic, Mmt Mmt, byte MdFlags)
    : IAmdMessage<Trade>
{
    static AmdType IAmdMessage<Trade>.Type => AmdType.Trade;

    static Trade IAmdMessage<Trade>.Read(FieldReader r) =>
        new(new(r.U16()), (TradeType)r.U8(), new(r.U32()), r.Price(), new(r.U32()), new(r.U32()), r.Time(), r.Text(4), new(r.U32()), r.U8());

    FieldWriter IAmdMessage<Trade>.Write(FieldWriter w) =>
        w.U16(Instrument.Value).U8((byte)Kind).U32(Quantity.Shares).Price(Price).U32(Order.Value).U32(Id.Value).Time(Time).Text(Mic, 4).U32(Mmt.Value).U8(MdFlags);
}

/// <summary>A trade was broken. Its quantity does not return to the book.</summary>
public readonly record struct TradeBust(InstrumentId Instrument, Quantity Quantity, Price Price, TradeId Id, Timestamp Time, Mmt Mmt) : IAmdMessage<TradeBust>
{
    static AmdType IAmdMessage<TradeBust>.Type => AmdType.TradeBust;

    static TradeBust IAmdMessage<TradeBust>.Read(FieldReader r) => new(new(r.U16()), new(r.U32()), r.Price(), new(r.U32()), r.Time(), new(r.U32()));

    FieldWriter IAmdMessage<TradeBust>.Write(FieldWriter w) =>
        w.U16(Instrument.Value).U32(Quantity.Shares).Price(Price).U32(Id.Value).Time(Time).U32(Mmt.Value);
}

/// <summary>What the running Auction on Demand would trade now. Zeros follow its end.</summary>
public readonly record struct AodUpdate(InstrumentId Instrument, Price Price, Quantity Quantity, Timestamp Time) : IAmdMessage<AodUpdate>
{
    static AmdType IAmdMessage<AodUpdate>.Type => AmdType.AodUpdate;

    static AodUpdate IAmdMessage<AodUpdate>.Read(FieldReader r) => new(new(r.U16()), r.Price(), new(r.U32()), r.Time());

    FieldWriter IAmdMessage<AodUpdate>.Write(FieldWriter w) => w.U16(Instrument.Value).Price(Price).U32(Quantity.Shares).Time(Time);
}

/// <summary>The totals of Market at Close, which stop at the largest quantity.</summary>
/// <param name="Price">The primary market's indicative price, and at the end its closing price; 0 if there is none.</param>
public readonly record struct MacUpdate(
    InstrumentId Instrument, Price Price, Quantity BuyQuantity, Quantity SellQuantity, Timestamp Time)
    : IAmdMessage<MacUpdate>
{
    static AmdType IAmdMessage<MacUpdate>.Type => AmdType.MacUpdate;

    static MacUpdate IAmdMessage<MacUpdate>.Read(FieldReader r) => new(new(r.U16()), r.Price(), new(r.U32()), new(r.U32()), r.Time());

    FieldWriter IAmdMessage<MacUpdate>.Write(FieldWriter w) =>
        w.U16(Instrument.Value).Price(Price).U32(BuyQuantity.Shares).U32(SellQuantity.Shares).Time(Time);
}

/// <summary>One of the first five Market at Close orders of a side.</summary>
/// <param name="Price">Always 0, since these orders have none.</param>
public readonly record struct MacBookEntry(InstrumentId Instrument, Side Side, Quantity Quantity, Price Price, PublicId Order) : IAmdMessage<MacBookEntry>
{
    static AmdType IAmdMessage<MacBookEntry>.Type => AmdType.MacBookEntry;

    static MacBookEntry IAmdMessage<MacBookEntry>.Read(FieldReader r) => new(new(r.U16()), (Side)r.U8(), new(r.U32()), r.Price(), new(r.U32()));

    FieldWriter IAmdMessage<MacBookEntry>.Write(FieldWriter w) => w.U16(Instrument.Value).U8((byte)Side).U32(Quantity.Shares).Price(Price).U32(Order.Value);
}
