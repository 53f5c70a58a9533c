using System.Buffers;
using Exchange.Actors.Durability;
using Exchange.Actors.Journal;
using Exchange.Actors.MarketData;
using Exchange.Contracts.Amd;

namespace Exchange.Actors.Books;

/// <summary>All that a book tells the market goes through here, as wire messages. They reach the feed in runs, exactly once.</summary>
internal sealed class PublicNews(ActorId book, Batch batch)
{
    private const int MostBytesInRun = 8 * 1024;

    private readonly ArrayBufferWriter<byte> _messages = new();
    private readonly HashSet<Timestamp> _brokenMinutes = [];

    public InstrumentId Instrument => new(book.Number);

    /// <summary>The day of the book's ids.</summary>
    public DateOnly Day { get; set; }

    public void Add<T>(in T message) where T : struct, IAmdMessage<T>
    {
        _messages.Add(message);
        if (_messages.WrittenCount >= MostBytesInRun)
            Flush();
    }

    /// <param name="resting">The visible order that traded, if any. The feed fills in the segment.</param>
    public Trade TradeOf(in Traded trade, PublicId resting = default)
    {
        var kind = trade.Kind switch
        {
            TradeKind.Lit => TradeType.Visible,
            TradeKind.Hidden => TradeType.Hidden,
            TradeKind.Auction => TradeType.AuctionOnDemand,
            TradeKind.Closing => TradeType.MarketAtClose,
            TradeKind.LargeInScale => TradeType.LargeInScale,
            _ => TradeType.Benchmark,
        };
        var flags = Mmt.Of(kind, (trade.Flags & TradeFlag.Algorithmic) != 0);
        return new Trade(Instrument, kind, trade.Quantity, trade.Price, resting, trade.Id, trade.Time, default, flags, (byte)(kind <= TradeType.Hidden ? 1 : 0));
    }

    public void Bust(in Traded trade)
    {
        Add(new TradeBust(Instrument, trade.Quantity, trade.Price, trade.Id, batch.Now, TradeOf(trade).Mmt.Cancelled));
        _brokenMinutes.Add(TradeBar.MinuteOf(trade.Time));
    }

    /// <summary>After busts: sums up again each minute that has lost a trade.</summary>
    public void RestateBars(IEnumerable<Traded> standing)
    {
        if (_brokenMinutes.Count == 0)
            return;
        var bars = _brokenMinutes.ToDictionary(minute => minute, _ => default(TradeBar));
        _brokenMinutes.Clear();
        foreach (var trade in standing)
        {
            if (TradeBar.MinuteOf(trade.Time) is var minute && bars.TryGetValue(minute, out var bar))
                bars[minute] = bar.Plus(TradeBar.Of(TradeOf(trade)));
        }
        foreach (var (minute, bar) in bars)
            Send(new BarRestated(Day, Instrument, book.Kind, minute, bar));
    }

    /// <summary>Sends a record of another kind, behind the messages so far.</summary>
    public void Send(object news)
    {
        Flush();
        batch.Send(ActorId.Feed, news);
    }

    public void Flush()
    {
        if (_messages.WrittenCount == 0)
            return;
        batch.Send(ActorId.Feed, new BookNews(Day, _messages.WrittenMemory));
        _messages.ResetWrittenCount();
    }
}
