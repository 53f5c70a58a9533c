namespace Exchange.Contracts.Amd;

/// <summary>Sent after a second of silence. Its sequence number is that of the next message.</summary>
public readonly record struct Heartbeat : IAmdMessage<Heartbeat>
{
    static AmdType IAmdMessage<Heartbeat>.Type => AmdType.Heartbeat;

    static Heartbeat IAmdMessage<Heartbeat>.Read(FieldReader r) => new();

    FieldWriter IAmdMessage<Heartbeat>.Write(FieldWriter w) => w;
}

/// <summary>One band of a tick table. Bands come in rising order.</summary>
/// <param name="Table">The table's number for the day.</param>
/// <param name="From">The lowest price of the band; 0 in the first.</param>
public readonly record struct TickTableData(byte Table, AmdText Name, Price From, Price Tick) : IAmdMessage<TickTableData>
{
    static AmdType IAmdMessage<TickTableData>.Type => AmdType.TickTableData;

    static TickTableData IAmdMessage<TickTableData>.Read(FieldReader r) => new(r.U8(), r.Text(10), r.Price(), r.Price());

    FieldWriter IAmdMessage<TickTableData>.Write(FieldWriter w) => w.U8(Table).Text(Name, 10).Price(From).Price(Tick);
}

/// <summary>An instrument, at the start of the day and again whenever it changes. A lot is always one share.</summary>
/// <param name="Mic">The market of listing.</param>
public readonly record struct SecurityDefinition(
    InstrumentId Instrument, AmdText Umtf, AmdText Isin, AmdText Currency, AmdText Mic, byte TickTable, SecurityFeatures Features)
    : IAmdMessage<SecurityDefinition>
{
    static AmdType IAmdMessage<SecurityDefinition>.Type => AmdType.SecurityDefinition;

    static SecurityDefinition IAmdMessage<SecurityDefinition>.Read(FieldReader r) =>
        new(new(r.U16()), r.Text(6), r.Text(12), r.Text(3), r.Text(4), r.U8(), (SecurityFeatures)r.U16());

    FieldWriter IAmdMessage<SecurityDefinition>.Write(FieldWriter w) =>
        w.U16(Instrument.Value).Text(Umtf, 6).Text(Isin, 12).Text(Currency, 3).Text(Mic, 4).U8(TickTable).U16((ushort)Features)
            .Zeros(20).U64(1_000_000_000).U8(9);
}

/// <summary>An instrument's own state, and that of its market.</summary>
public readonly record struct SecurityStatus(InstrumentId Instrument, SecurityState State, MarketState Market, Timestamp Time) : IAmdMessage<SecurityStatus>
{
    static AmdType IAmdMessage<SecurityStatus>.Type => AmdType.SecurityStatus;

    static SecurityStatus IAmdMessage<SecurityStatus>.Read(FieldReader r) => new(new(r.U16()), (SecurityState)r.U8(), (MarketState)r.U8(), r.Time());

    FieldWriter IAmdMessage<SecurityStatus>.Write(FieldWriter w) =>
        w.U16(Instrument.Value).U8((byte)State).U8((byte)Market).Time(Time).U8((byte)(Market & MarketState.Continuous));
}
