namespace Exchange.Contracts.Amd;

/// <summary>Begins a snapshot.</summary>
/// <param name="UpTo">The last real-time message that it reflects.</param>
/// <param name="Books">How many <see cref="BookStatus"/> messages follow.</param>
public readonly record struct SnapshotStart(uint UpTo, ushort Books, Timestamp Time) : IAmdMessage<SnapshotStart>
{
    static AmdType IAmdMessage<SnapshotStart>.Type => AmdType.SnapshotStart;

    static SnapshotStart IAmdMessage<SnapshotStart>.Read(FieldReader r) => new(r.U32(), r.U16(), r.Time());

    FieldWriter IAmdMessage<SnapshotStart>.Write(FieldWriter w) => w.U32(UpTo).U16(Books).Time(Time);
}

/// <summary>Begins one instrument's part of a snapshot.</summary>
/// <param name="Entries">How many <see cref="BookEntry"/> and <see cref="MacBookEntry"/> messages follow.</param>
public readonly record struct BookStatus(
    InstrumentId Instrument, SecurityState State, MarketState Market, ushort Entries, Quantity MacBuyQuantity, Quantity MacSellQuantity, Price MacPrice)
    : IAmdMessage<BookStatus>
{
    static AmdType IAmdMessage<BookStatus>.Type => AmdType.BookStatus;

    static BookStatus IAmdMessage<BookStatus>.Read(FieldReader r) =>
        new(new(r.U16()), (SecurityState)r.U8(), (MarketState)r.U8(), r.U16(), new(r.U32()), new(r.U32()), r.Price());

    FieldWriter IAmdMessage<BookStatus>.Write(FieldWriter w) =>
        w.U16(Instrument.Value).U8((byte)State).U8((byte)Market).U16(Entries).U32(MacBuyQuantity.Shares).U32(MacSellQuantity.Shares).Price(MacPrice);
}

/// <summary>A visible order in a snapshot: bids and then offers, each in order of priority.</summary>
public readonly record struct BookEntry(InstrumentId Instrument, Side Side, Quantity Quantity, Price Price, PublicId Order) : IAmdMessage<BookEntry>
{
    static AmdType IAmdMessage<BookEntry>.Type => AmdType.BookEntry;

    static BookEntry IAmdMessage<BookEntry>.Read(FieldReader r) => new(new(r.U16()), (Side)r.U8(), new(r.U32()), r.Price(), new(r.U32()));

    FieldWriter IAmdMessage<BookEntry>.Write(FieldWriter w) => w.U16(Instrument.Value).U8((byte)Side).U32(Quantity.Shares).Price(Price).U32(Order.Value);
}

/// <summary>The first message to the replay service. A wrong one closes the connection.</summary>
public readonly record struct ReplayLogin(AmdText Session, AmdText Password) : IAmdMessage<ReplayLogin>
{
    static AmdType IAmdMessage<ReplayLogin>.Type => AmdType.ReplayLogin;

    /// <summary>Leaves the password out.</summary>
    public override string ToString() => $"ReplayLogin {{ Session = {Session} }}";

    static ReplayLogin IAmdMessage<ReplayLogin>.Read(FieldReader r) => new(r.Text(10), r.Text(10));

    FieldWriter IAmdMessage<ReplayLogin>.Write(FieldWriter w) => w.Text(Session, 10).Text(Password, 10);
}

/// <summary>Asks for a run of today's real-time messages, both ends included.</summary>
public readonly record struct ReplayRequest(uint First, uint Last) : IAmdMessage<ReplayRequest>
{
    static AmdType IAmdMessage<ReplayRequest>.Type => AmdType.ReplayRequest;

    static ReplayRequest IAmdMessage<ReplayRequest>.Read(FieldReader r) => new(r.U32(), r.U32());

    FieldWriter IAmdMessage<ReplayRequest>.Write(FieldWriter w) => w.U32(First).U32(Last);
}

/// <summary>The answer to a login, or to a request that cannot be served.</summary>
public readonly record struct ReplayResponse(ReplayCode Code) : IAmdMessage<ReplayResponse>
{
    static AmdType IAmdMessage<ReplayResponse>.Type => AmdType.ReplayResponse;

    static ReplayResponse IAmdMessage<ReplayResponse>.Read(FieldReader r) => new((ReplayCode)r.U8());

    FieldWriter IAmdMessage<ReplayResponse>.Write(FieldWriter w) => w.U8((byte)Code);
}
