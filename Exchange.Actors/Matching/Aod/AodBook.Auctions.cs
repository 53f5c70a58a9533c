namespace Exchange.Actors.Matching;

// When auctions start and end. Only a new order starts one that would not trade, so an idle book writes nothing.
internal sealed partial class AodBook
{
    /// <summary>§5.8.</summary>
    public static readonly TimeSpan LongestAuction = TimeSpan.FromMilliseconds(100);

    private AuctionStarted? _auction;
    private AuctionIndicated _indicated;
    private PriceRange? _band;

    // The last uncrossing, which holds until the orders or the midpoint change.
    private Uncrossing? _uncrossing;
    private bool _isCrossed;
    private bool _isStale;

    public Timestamp NextDeadline =>
        _auction is { } auction ? Timestamp.Min(auction.EndsAt, Checks.Hours.Close) : Count > 0 ? Checks.Hours.Close : Timestamp.Never;

    /// <summary>Takes the primary market's best prices and those of our continuous book.</summary>
    public void SetQuotes(Quote primary, Quote own, Timestamp now)
    {
        var band = AuctionBand.Of(primary, own);
        _isStale |= band?.Midpoint() != _band?.Midpoint();
        _band = band;
        Reconsider(now);
    }

    /// <summary>Starts an auction if none runs, one would trade, and the lease has ids for it.</summary>
    public void Reconsider(Timestamp now)
    {
        if (_auction is null && Count > 1 && Checks.Hours.Contains(now) && Tradable() is not null)
            Start(now);
    }

    public void Advance(Timestamp now)
    {
        for (var due = NextDeadline; due <= now && due != Timestamp.Never; due = NextDeadline)
        {
            if (due >= Checks.Hours.Close)
            {
                CancelWhere(_ => true, CancelReason.Expired, due);
                End(due);
                continue;
            }
            if (Tradable() is { } uncrossing)
                Trade(uncrossing, due);
            Finish(due);
            Reconsider(due);
        }
    }

    /// <summary>Tells what the running auction would trade now, if that has changed (§5.8.6).</summary>
    public void Indicate(Timestamp now) => Indicate(_auction is null ? null : Tradable(), now);

    private void Indicate(Uncrossing? uncrossing, Timestamp time)
    {
        var indication = new AuctionIndicated(time, uncrossing?.Price, uncrossing?.Shares ?? 0);
        if (indication != _indicated with { Time = time })
            Emit(indication);
    }

    // §5.8.4 and §2.2: a price outside the band or the collar cancels the auction.
    private Uncrossing? Tradable()
    {
        if (_band is not { } band || Checks.Halted || ids.Available < Count - 1)
            return null;
        if (_isStale)
        {
            var orders = _orders.ToArray();
            _isCrossed = Uncrossing.Cross(orders, band.Midpoint());
            (_uncrossing, _isStale) = (_isCrossed ? Uncrossing.Of(orders, band.Midpoint()) : null, false);
        }
        return _uncrossing is { Price: var price } && band.Contains(price) && Checks.Collar.Contains(price) ? _uncrossing : null;
    }

    private void Start(Timestamp now) =>
        Emit(new AuctionStarted(now, now + TimeSpan.FromTicks(Math.Clamp(drawDuration().Ticks, TimeSpan.TicksPerMicrosecond, LongestAuction.Ticks))));

    private void Trade(Uncrossing uncrossing, Timestamp time)
    {
        foreach (var (buy, sell, quantity) in uncrossing.Trades())
        {
            bool cleared = Pairing.IsCleared(buy.Member, buy.Rules, sell.Member, sell.Rules);
            Emit(new Traded(time, new TradeId(ids.Take()), buy.Id, sell.Id, uncrossing.Price, quantity, TradeKind.Auction, null, cleared, buy.Marks | sell.Marks));
        }
    }

    private void Finish(Timestamp time)
    {
        CancelWhere(order => order.TimeInForce == TimeInForce.Gfa, CancelReason.Expired, time);
        End(time);
    }

    private void End(Timestamp time)
    {
        if (_auction is not null)
            Emit(new AuctionEnded(time));
        Indicate(null, time);
    }
}
