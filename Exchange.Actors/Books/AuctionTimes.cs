using Exchange.Actors.Matching;

namespace Exchange.Actors.Books;

/// <summary>The <c>exchange.auctions</c> section of akka.hocon, and the randomness that times within it are drawn with.</summary>
/// <param name="DrawBelow">Gives a number from 0 to one less than its argument.</param>
internal sealed record AuctionTimes(
    TimeSpan ShortestAod, TimeSpan LongestAod, TimeSpan EarliestLock, TimeSpan LatestLock, Func<int, int> DrawBelow)
{
    /// <summary>Why these times break the rulebook, if they do.</summary>
    public string? Fault =>
        ShortestAod <= TimeSpan.Zero || ShortestAod > LongestAod || LongestAod > AodBook.LongestAuction
            ? "exchange.auctions: aod-shortest and aod-longest must be in order, above 0 and at most 100ms (§5.8)."
        : EarliestLock > LatestLock || LatestLock > ClosingSchedule.LockWindow
            ? "exchange.auctions: lock-earliest and lock-latest must be in order and at most 30s (§9)."
        : null;

    public TimeSpan DrawAodDuration() => Draw(ShortestAod, LongestAod);

    /// <summary>How long after the close the lock comes. Its window opens halfway through the primary's closing auction (§5.9).</summary>
    public TimeSpan DrawLockDelay(TradingHours hours) => hours.Halfway - hours.Close + Draw(EarliestLock, LatestLock);

    private TimeSpan Draw(TimeSpan least, TimeSpan most) =>
        least + TimeSpan.FromMicroseconds(DrawBelow((int)((most - least).Ticks / TimeSpan.TicksPerMicrosecond) + 1));
}
