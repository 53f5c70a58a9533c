namespace Exchange.Actors.Matching;

/// <summary>Prices from low to high, both included.</summary>
internal readonly record struct PriceRange(Price Low, Price High)
{
    /// <summary>§2.2: every price that is no further from the reference than the given percentage.</summary>
    public static PriceRange Around(Price reference, Percent width)
    {
        long distance = (long)((Int128)reference.Raw * width.Raw / Percent.Hundred.Raw);
        return new PriceRange(new Price(reference.Raw - distance), new Price(reference.Raw + distance));
    }

    public bool Contains(Price price) => price >= Low && price <= High;
}
