namespace Exchange.Contracts;

/// <summary>The tick that applies from a price up to the next band's.</summary>
[MessagePackObject]
internal readonly record struct TickBand([property: Key(0)] Price From, [property: Key(1)] Price Tick);

/// <summary>A valid price is a multiple of its band's tick, from the first band's start to <paramref name="Highest"/>.</summary>
/// <param name="Bands">In rising order, at least one.</param>
[MessagePackObject]
internal sealed record TickTable([property: Key(0)] string Name, [property: Key(1)] TickBand[] Bands, [property: Key(2)] Price Highest)
{
    /// <summary>The band that a price falls in, or -1 below the table.</summary>
    public int BandOf(Price price)
    {
        int band = Bands.Length - 1;
        while (band >= 0 && Bands[band].From > price)
            band--;
        return band;
    }

    public bool Allows(Price price) =>
        price.Raw > 0 && price <= Highest && BandOf(price) is >= 0 and var band && price.Raw % Bands[band].Tick.Raw == 0;

    /// <summary>The highest valid price at or below this one, if there is any.</summary>
    public Price? RoundDown(Price price)
    {
        long limit = Math.Min(price.Raw, Highest.Raw);
        for (int band = BandOf(new Price(limit)); band >= 0; band--)
        {
            long rounded = limit - limit % Bands[band].Tick.Raw;
            if (rounded > 0 && rounded >= Bands[band].From.Raw)
                return new Price(rounded);
            limit = Bands[band].From.Raw - 1;
        }
        return null;
    }

    /// <summary>The lowest valid price at or above this one, if there is any.</summary>
    public Price? RoundUp(Price price)
    {
        for (int band = Math.Max(0, BandOf(price)); band < Bands.Length; band++)
        {
            long tick = Bands[band].Tick.Raw;
            long limit = Math.Max(Math.Max(price.Raw, Bands[band].From.Raw), 1);
            var rounded = new Price((limit + tick - 1) / tick * tick);
            if (band == Bands.Length - 1 || rounded < Bands[band + 1].From)
                return rounded <= Highest ? rounded : null;
        }
        return null;
    }

    public bool Equals(TickTable? other) =>
        other is not null && Name == other.Name && Highest == other.Highest && Bands.AsSpan().SequenceEqual(other.Bands);

    public override int GetHashCode() => Name.GetHashCode(StringComparison.Ordinal);
}
