namespace Exchange.Actors.Matching;

// The phases of §5.9.2. Deadlines come from the journaled schedule, so a day that was left unfinished ends by its own times.
internal sealed partial class MacBook
{
    /// <summary>How long after the scheduled end of the primary's auction a closing price may still come.</summary>
    public static readonly TimeSpan ReplyTimeout = TimeSpan.FromSeconds(60);

    /// <summary>§5.9.2: the lock comes within this time of <see cref="TradingHours.Halfway"/>.</summary>
    public static readonly TimeSpan LockWindow = TimeSpan.FromSeconds(30);

    private readonly Queue<Paired> _pairs = new();
    private MacScheduled _day;
    private Phase _phase;

    private enum Phase : byte
    {
        Unused,
        Open,
        Locked,
        Finished,
    }

    public Timestamp NextDeadline => _phase switch
    {
        Phase.Open => _day.LockAt,
        Phase.Locked => _day.GiveUpAt,
        _ => Timestamp.Never,
    };

    public bool IsLocked => IsToday && _phase == Phase.Locked;

    public bool IsFinished => IsToday && _phase == Phase.Finished;

    /// <summary>Whether the phase is that of the day in the checks. No European market closes near midnight UTC.</summary>
    private bool IsToday => _phase != Phase.Unused && _day.Close.Raw / TimeSpan.MicrosecondsPerDay == Checks.Hours.Close.Raw / TimeSpan.MicrosecondsPerDay;

    private Timestamp GiveUpTime => Checks.Hours.AuctionEnd + ReplyTimeout;

    public void Advance(Timestamp now)
    {
        // Today's hours were changed after the lock was drawn.
        if (_phase == Phase.Open && IsToday && (_day.Close != Checks.Hours.Close || _day.GiveUpAt != GiveUpTime))
            Schedule(now);
        if (_phase == Phase.Open && _day.LockAt <= now)
            Lock(_day.LockAt);
        if (_phase == Phase.Locked && _day.GiveUpAt <= now)
            Finish(_day.Close, _day.GiveUpAt);
    }

    /// <summary>Takes the primary market's news so far today. It is safe to repeat, and must be repeated if the lease was short of ids.</summary>
    public void OnPrimary(ClosingStatus status, Price? close, Timestamp now)
    {
        Advance(now);
        if (IsFinished)
            return;
        if (status == ClosingStatus.AsScheduled)
        {
            if (close is not { } price || now < Checks.Hours.Close || ids.Available < Count - 1)
                return;
            if (IsToday)
                Trade(price, now);
        }
        Finish(Checks.Hours.Close, now);
    }

    // On a day without trading, the open and the close are the same instant.
    private bool IsInHours(Timestamp now) => Checks.Hours.Open < Checks.Hours.Close && now >= Checks.Hours.Open && now < GiveUpTime;

    private RejectReason Timing(Timestamp now) =>
        !IsInHours(now) || IsFinished ? RejectReason.Closed
        : IsLocked ? RejectReason.Locked
        : RejectReason.None;

    private void Schedule(Timestamp now)
    {
        if (!IsToday)
            Cancel(_orders.ToArray(), CancelReason.ClosingAuction, now);
        var hours = Checks.Hours;
        var lockAt = Timestamp.Max(hours.Close, Timestamp.Min(hours.Close + drawLockDelay(), hours.AuctionEnd - TimeSpan.FromMicroseconds(1)));
        Emit(new MacScheduled(now, hours.Close, lockAt, GiveUpTime));
    }

    // §5.9.4: each member's own orders, smallest first, and then the rest by time.
    private void Lock(Timestamp time)
    {
        Emit(new MacLocked(time));
        var orders = _orders.ToArray();
        Claim[] claims = [.. orders.Select((order, turn) => new Claim(turn, order.Member, order.Side, order.Leaves))];
        foreach (var pair in Pairing.Match(claims.OrderBy(claim => orders[claim.Turn].Leaves), claims))
            Emit(new Paired(time, orders[pair.Buy].Id, orders[pair.Sell].Id, pair.Quantity));
        foreach (var (order, claim) in orders.Zip(claims))
        {
            if (claim.Unmatched < order.Leaves)
                Emit(new Locked(time, order.Id, order.Leaves - claim.Unmatched));
            if (!claim.Unmatched.IsZero)
                Emit(new Cancelled(time, order.Id, claim.Unmatched, CancelReason.Imbalance));
        }
    }

    private void Trade(Price price, Timestamp now)
    {
        if (_phase == Phase.Open)
            Lock(now);
        while (_pairs.TryPeek(out var pair))
        {
            var (buy, sell) = (_orders[pair.Buy], _orders[pair.Sell]);
            bool cleared = Pairing.IsCleared(buy.Member, buy.Rules, sell.Member, sell.Rules);
            Emit(new Traded(now, new TradeId(ids.Take()), buy.Id, sell.Id, price, pair.Quantity, TradeKind.Closing, null, cleared, buy.Marks | sell.Marks));
        }
    }

    private void Finish(Timestamp close, Timestamp time)
    {
        Cancel(_orders.ToArray(), CancelReason.ClosingAuction, time);
        Emit(new MacFinished(time, close));
    }
}
