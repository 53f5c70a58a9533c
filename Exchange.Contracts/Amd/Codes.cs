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

/// <summary>A trade's Market Model Typology flags, as packed on the wire.</summary>
public readonly record struct Mmt(uint Value)
{
    private const uint Algorithmic = 1 << 24;

    /// <summary>ALGO: either order came from an algorithm.</summary>
    public bool IsAlgorithmic => (Value & Algorithmic) != 0;

    /// <summary>BENC.</summary>
    public bool IsBenchmark => ((Value >> 16) & 3) == 1;

    /// <summary>PRIC: negotiated on terms other than the market price.</summary>
    public bool IsNegotiatedOffMarket => ((Value >> 10) & 7) == 3;

    /// <summary>CANC.</summary>
    public bool IsCancellation => ((Value >> 14) & 3) == 1;

    internal bool IsAtMarketClose => ((Value >> 3) & 15) == 7;

    internal Mmt Cancelled => new(Value & ~(1u << 15));

    internal static Mmt Of(TradeType kind, bool isAlgorithmic) => new((isAlgorithmic ? Algorithmic : 0) | kind switch
    {
        TradeType.AuctionOnDemand => 0x022BD2ADu,
        TradeType.MarketAtClose => 0x022BD2BDu,
        TradeType.LargeInScale => 0x022BF2CCu,
        TradeType.Benchmark => 0x0269EECCu,
        _ => 0x022BD2B1u,
    });
}
