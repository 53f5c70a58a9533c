namespace Exchange.Actors.Matching;

internal enum MacPhase : byte { Unused, Open, Locked, Finished }

/// <summary>The phases of a Market at Close (§5.9.2). Its times are journaled, so an unfinished day ends by its own.</summary>
internal sealed class ClosingSchedule
{
    /// <summary>How long after the scheduled end of the primary's auction a closing price may still come.</summary>
    public static readonly TimeSpan PriceTimeout = TimeSpan.FromSeconds(60);

    /// <summary>§5.9.2: the lock comes within this time of <see cref="TradingHours.Halfway"/>.</summary>
    public static readonly TimeSpan LockWindow = TimeSpan.FromSeconds(30);

    public MacPhase Phase { get; private set; }

    public MacScheduled Times { get; private set; }

    public static MacScheduled Plan(in TradingHours hours, TimeSpan lockDelay, Timestamp now)
    {
        var lockAt = Timestamp.Min(hours.Close + lockDelay, hours.AuctionEnd - TimeSpan.FromMicroseconds(1));
        return new MacScheduled(now, hours.Close, Timestamp.Max(hours.Close, lockAt), hours.AuctionEnd + PriceTimeout);
    }

    // On a day without trading, the open and the close are the same instant.
    public static bool IsInHours(in TradingHours hours, Timestamp now) =>
        hours.Open < hours.Close && now >= hours.Open && now < hours.AuctionEnd + PriceTimeout;

    /// <summary>Compares UTC dates, since no European market closes near midnight UTC.</summary>
    public bool IsForDayOf(in TradingHours hours) => Phase != MacPhase.Unused
        && Times.Close.Raw / TimeSpan.MicrosecondsPerDay == hours.Close.Raw / TimeSpan.MicrosecondsPerDay;

    /// <summary>Whether the day's hours were changed after the lock time was drawn.</summary>
    public bool IsOutdatedBy(in TradingHours hours) => Phase == MacPhase.Open && IsForDayOf(hours)
        && (Times.Close != hours.Close || Times.GiveUpAt != hours.AuctionEnd + PriceTimeout);

    public void Apply(object @event) => (Phase, Times) = @event switch
    {
        MacScheduled e => (MacPhase.Open, e),
        MacLocked => (MacPhase.Locked, Times),
        MacFinished e => (MacPhase.Finished, new MacScheduled { Close = e.Close }),
        _ => (Phase, Times),
    };

    public object[] Snapshot() => Phase switch
    {
        MacPhase.Open => [Times],
        MacPhase.Locked => [Times, new MacLocked(default)],
        MacPhase.Finished => [new MacFinished(default, Times.Close)],
        _ => [],
    };
}
