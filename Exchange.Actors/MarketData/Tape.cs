using System.Buffers;
using Exchange.Actors.Journal;
using Exchange.Contracts.Amd;
using MessagePack;

namespace Exchange.Actors.MarketData;

internal readonly record struct RecentTrade(Trade Trade, bool IsBroken);

internal readonly record struct MinuteBar(Timestamp Minute, TradeBar Bar);

/// <summary>In snapshots only: an instrument's latest trades as messages, each broken one followed by its bust.</summary>
[Stored(166), MessagePackObject]
internal sealed record RecentKept([property: Key(0)] InstrumentId Instrument, [property: Key(1)] byte[] Messages);

/// <summary>What is kept of one instrument's trades today: the latest few, and a bar for each minute in which a book traded.</summary>
internal sealed class Tape
{
    private const int MostRecent = 50;

    private readonly List<RecentTrade> _recent = [];
    private readonly Dictionary<(Timestamp Minute, ActorKind Book), TradeBar> _bars = [];
    private TradeBar? _day;

    public TradeBar Day => _day ??= Sum(_bars.Values);

    /// <summary>Newest first.</summary>
    public IEnumerable<RecentTrade> Recent => Enumerable.Reverse(_recent);

    public IEnumerable<MinuteBar> Minutes => _bars.Where(bar => bar.Value.Trades > 0).GroupBy(bar => bar.Key.Minute, bar => bar.Value)
        .Select(minute => new MinuteBar(minute.Key, Sum(minute))).OrderBy(bar => bar.Minute);

    /// <summary>Notes a Trade or Trade Bust among the recent ones.</summary>
    public void Note(ReadOnlySpan<byte> message)
    {
        if (AmdCodec.TypeOf(message) == AmdType.TradeBust)
        {
            Break(AmdCodec.Read<TradeBust>(message).Id);
            return;
        }
        if (_recent.Count == MostRecent)
            _recent.RemoveAt(0);
        _recent.Add(new RecentTrade(AmdCodec.Read<Trade>(message), false));
    }

    public void Count(in Trade trade)
    {
        var book = trade.Kind switch
        {
            TradeType.Visible or TradeType.Hidden => ActorKind.Continuous,
            TradeType.AuctionOnDemand => ActorKind.Aod,
            TradeType.MarketAtClose => ActorKind.Mac,
            _ => ActorKind.Capture,
        };
        var (key, one) = ((TradeBar.MinuteOf(trade.Time), book), TradeBar.Of(trade));
        _bars[key] = _bars.GetValueOrDefault(key).Plus(one);
        _day = _day?.Plus(one);
    }

    public void Apply(BarRestated restated) => (_bars[(restated.Minute, restated.Book)], _day) = (restated.Bar, null);

    public IEnumerable<object> Snapshot(DateOnly day, InstrumentId instrument)
    {
        var messages = new ArrayBufferWriter<byte>();
        foreach (var (trade, isBroken) in _recent)
        {
            messages.Add(trade);
            if (isBroken)
                messages.Add(default(TradeBust) with { Id = trade.Id });
        }
        return [new RecentKept(instrument, messages.WrittenSpan.ToArray()), .. _bars.Select(bar => new BarRestated(day, instrument, bar.Key.Book, bar.Key.Minute, bar.Value))];
    }

    private void Break(TradeId id)
    {
        if (_recent.FindIndex(recent => recent.Trade.Id == id) is >= 0 and var index)
            _recent[index] = _recent[index] with { IsBroken = true };
    }

    private static TradeBar Sum(IEnumerable<TradeBar> bars) => bars.Aggregate(default(TradeBar), (sum, bar) => sum.Plus(bar));
}
