using Exchange.Actors.Matching;

namespace Exchange.Node.TestVenue.Demo;

/// <summary>An instrument's fair price in the demo: a random walk on its tick table that is drawn back to the reference price.</summary>
internal sealed class SimulatedStock(Instrument instrument, FxRate perEuro, Timestamp close, Timestamp auctionEnd)
{
    private const int LotEuros = 1_500;

    private readonly Price _reference = instrument.ReferencePrice ?? throw new ArgumentException($"{instrument.Umtf} has no reference price.");
    private long _fair = instrument.ReferencePrice.GetValueOrDefault().Raw;

    public Instrument Instrument => instrument;

    public string Symbol => instrument.Umtf;

    /// <summary>The end of continuous trading, and the start of the primary market's closing auction.</summary>
    public Timestamp Close => close;

    public Timestamp AuctionEnd => auctionEnd;

    public Price Opening => _reference;

    public Price Fair => new(Volatile.Read(ref _fair));

    /// <summary>A number of lots, each worth about the same in euros whatever the instrument.</summary>
    public Quantity Lots(int count) => new((uint)(count * Math.Max(5, SharesFor(LotEuros) / 5 * 5)));

    /// <summary>A block that is safely above the threshold for large in scale.</summary>
    public Quantity Block(int percentMore) =>
        new((uint)(SharesFor((long)LargeInScale.Threshold(instrument.Type, instrument.Adt).ToDecimal() * (110 + percentMore) / 100) / 100 * 100 + 100));

    /// <summary>The price so many ticks on the passive side of fair; a negative number crosses it.</summary>
    public Price Away(Side side, int ticks)
    {
        var price = Fair;
        bool down = side == Side.Buy == ticks > 0;
        for (int i = 0; i < Math.Abs(ticks); i++)
            price = (down ? instrument.Ticks.RoundDown(new Price(price.Raw - 1)) : instrument.Ticks.RoundUp(new Price(price.Raw + 1))) ?? price;
        return price;
    }

    public void Drift(Random random)
    {
        // At 2% from the reference price the price can only turn back, so it stays well inside the collar.
        long percentDown = 50 + (Fair.Raw - _reference.Raw) * 2_500 / _reference.Raw;
        if (random.Next(4) == 0)
            Volatile.Write(ref _fair, Away(random.Next(100) < percentDown ? Side.Buy : Side.Sell, 1).Raw);
    }

    private long SharesFor(long euros) => euros * perEuro.Raw / 10 / _reference.Raw;
}
