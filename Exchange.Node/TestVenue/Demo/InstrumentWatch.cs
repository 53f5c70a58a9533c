using Exchange.Actors.Journal;

namespace Exchange.Node.TestVenue.Demo;

/// <summary>The displayed shares at one price.</summary>
internal sealed record DepthLevel(Price Price, long Shares, int Orders);

internal enum MacState
{
    Unused,
    Open,
    Locked,
    Traded,
    Ended,
}

/// <summary>One instrument as the market may see it.</summary>
internal sealed class InstrumentWatch(SimulatedStock stock)
{
    public static readonly ActorKind[] Books = [ActorKind.Continuous, ActorKind.Aod, ActorKind.Capture, ActorKind.Mac];

    public SimulatedStock Stock => stock;
    public Instrument Instrument => stock.Instrument;
    public TradingStatus Status { get; set; }
    public DepthLevel[] Bids { get; set; } = [];
    public DepthLevel[] Offers { get; set; } = [];
    public Price? Last { get; set; }
    public long Trades { get; set; }

    /// <summary>Shares by book, without those of broken trades.</summary>
    public Dictionary<ActorKind, long> Volume { get; } = Books.ToDictionary(book => book, _ => 0L);

    public Quote Primary { get; set; }
    public Price? IndicativeClose { get; set; }
    public Price? Close { get; set; }

    /// <summary>The latest indication that had a price. An auction is over too soon to be read while it runs.</summary>
    public AuctionIndicated? Indicated { get; set; }
    public bool IsIndicating { get; set; }

    public MacState Mac { get; set; }
    public long MacMatched { get; set; }

    public bool IsFinished => Status == TradingStatus.Removed || (Close is not null && Mac is not (MacState.Open or MacState.Locked));

    public string Show(Price? price) => Figures.Price(Instrument, price);
}
