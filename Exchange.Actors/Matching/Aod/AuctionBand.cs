namespace Exchange.Actors.Matching;

/// <summary>The prices within which an Auction on Demand may trade (§5.8.5).</summary>
internal static class AuctionBand
{
    /// <summary>The APBBO, or the fall-back that applies. There is none if that is one-sided or crossed.</summary>
    public static PriceRange? Of(Quote primary, Quote own)
    {
        if (primary is not { Bid: { } bid, Ask: { } ask })
            return own is { Bid: { } ownBid, Ask: { } ownAsk } ? Uncrossed(ownBid, ownAsk) : null;
        var best = new PriceRange(own.Bid > bid ? own.Bid.Value : bid, own.Ask < ask ? own.Ask.Value : ask);
        return best.Low < best.High ? best : Uncrossed(bid, ask);
    }

    /// <summary>The middle of the band, rounded down to the smallest price unit.</summary>
    public static Price Midpoint(this PriceRange band) => new((band.Low.Raw + band.High.Raw) / 2);

    private static PriceRange? Uncrossed(Price bid, Price ask) => bid <= ask ? new PriceRange(bid, ask) : null;
}
