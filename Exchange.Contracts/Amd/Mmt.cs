namespace Exchange.Contracts.Amd;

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
