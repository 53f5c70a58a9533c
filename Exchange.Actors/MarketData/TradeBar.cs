using Exchange.Contracts.Amd;
using MessagePack;

namespace Exchange.Actors.MarketData;

/// <summary>Some trades, summed up. Which kinds set which prices is as AMD has it.</summary>
/// <param name="Turnover">In the trading currency.</param>
[MessagePackObject]
internal readonly record struct TradeBar(
    [property: Key(0)] Price? Open,
    [property: Key(1)] Timestamp OpenTime,
    [property: Key(2)] Price? High,
    [property: Key(3)] Price? Low,
    [property: Key(4)] Price? Last,
    [property: Key(5)] Timestamp LastTime,
    [property: Key(6)] long Volume,
    [property: Key(7)] decimal Turnover,
    [property: Key(8)] long Trades)
{
    public static Timestamp MinuteOf(Timestamp time) => new(time.Raw - time.Raw % TimeSpan.MicrosecondsPerMinute);

    public static TradeBar Of(in Trade trade)
    {
        Price? range = trade.Kind is TradeType.LargeInScale or TradeType.Benchmark ? null : trade.Price;
        var ends = trade.Kind == TradeType.AuctionOnDemand ? null : range;
        return new(ends, trade.Time, range, range, ends, trade.Time, trade.Quantity.Shares, trade.Price.ToDecimal() * trade.Quantity.Shares, 1);
    }

    /// <param name="other">Taken for the later if the times are the same.</param>
    public TradeBar Plus(in TradeBar other)
    {
        var first = Open is null || (other.Open is not null && other.OpenTime < OpenTime) ? other : this;
        var last = other.Last is null || (Last is not null && LastTime > other.LastTime) ? this : other;
        return new(
            first.Open, first.OpenTime, High is null || other.High > High ? other.High : High, Low is null || other.Low < Low ? other.Low : Low,
            last.Last, last.LastTime, Volume + other.Volume, Turnover + other.Turnover, Trades + other.Trades);
    }
}
