namespace Exchange.Contracts.Amd;

/// <summary>The first byte of a message. Each is named after the struct that holds it.</summary>
public enum AmdType : byte
{
    Heartbeat = 1,
    OrderAdd = 2,
    OrderCancel = 3,
    OrderModify = 4,
    Trade = 5,
    TradeBust = 6,
    TickTableData = 7,
    SecurityDefinition = 8,
    SecurityStatus = 9,
    SnapshotStart = 10,
    BookStatus = 11,
    BookEntry = 12,
    ReplayLogin = 13,
    ReplayRequest = 14,
    ReplayResponse = 15,
    MacUpdate = 16,
    AodUpdate = 17,
    MacBookEntry = 18,
}

/// <summary>All kinds count towards volume and turnover.</summary>
public enum TradeType : byte
{
    /// <summary>Continuous, against visible quantity. No other kind changes the book.</summary>
    Visible = 1,

    /// <summary>Continuous, against the reserve of an iceberg.</summary>
    Hidden = 2,

    MarketAtClose = 3,

    /// <summary>A cross, which sets no price in the day's statistics.</summary>
    LargeInScale = 4,

    /// <summary>A VWAP or TWAP cross, which sets no price in the day's statistics.</summary>
    Benchmark = 5,

    /// <summary>Counts for the high and low, but not for the open and last price.</summary>
    AuctionOnDemand = 6,
}

public enum SecurityState : byte
{
    /// <summary>No status has been published yet today. It is never on the wire.</summary>
    Unknown = 0,

    /// <summary>It trades while its market is open.</summary>
    Active = 1,

    /// <summary>Stopped by the venue.</summary>
    Halted = 2,

    /// <summary>Stopped for a regulatory reason.</summary>
    Suspended = 3,
}

[Flags]
public enum MarketState : byte
{
    Closed = 0,
    Continuous = 1,
    MacOpen = 2,

    /// <summary>Comes together with <see cref="MacOpen"/>.</summary>
    MacLocked = 4,
}

[Flags]
public enum SecurityFeatures : ushort
{
    None = 0,
    MarketAtClose = 1,
    Test = 2,
    Illiquid = 4,
    AuctionOnDemand = 16,
}

public enum ReplayCode : byte
{
    LoggedIn = 0,

    /// <summary>The first number is 0, or has not been published.</summary>
    BadFirst = 1,

    /// <summary>The last number is below the first, or has not been published.</summary>
    BadLast = 2,
}
