using Exchange.Actors.Journal;
using MessagePack;

namespace Exchange.Actors.MarketData;

// What the feed is told by other durable actors.

/// <summary>From a book: messages in their wire form but for the numbers, so that there is no room for anything private.</summary>
/// <param name="Day">The day that their ids belong to.</param>
[Stored(160), MessagePackObject]
internal readonly record struct BookNews([property: Key(0)] DateOnly Day, [property: Key(1)] ReadOnlyMemory<byte> Messages);

/// <summary>The numbers are stored.</summary>
internal enum MacStep : byte
{
    Open = 1,
    Locked = 2,
    Finished = 3,
}

/// <summary>From a Market at Close book: how it stands. Orders are shown only once the closing auction has begun.</summary>
/// <param name="Entries">The first orders of each side, as MaC Book Entry messages.</param>
[Stored(161), MessagePackObject]
internal sealed record MacNews(
    [property: Key(0)] DateOnly Day,
    [property: Key(1)] InstrumentId Instrument,
    [property: Key(2)] MacStep Step,
    [property: Key(3)] Quantity Buy,
    [property: Key(4)] Quantity Sell,
    [property: Key(5)] byte[] Entries);

/// <summary>From the primary market's supervisor: news of a closing auction. What is left out stays as it is.</summary>
[Stored(162), MessagePackObject]
internal sealed record PrimaryNews(
    [property: Key(0)] Timestamp Time,
    [property: Key(1)] InstrumentId Instrument,
    [property: Key(2)] Price? Indicative,
    [property: Key(3)] Price? Close,
    [property: Key(4)] bool IsCalledOff);

/// <summary>From the instrument supervisor, whenever any of it changes. Its calendar comes first.</summary>
[Stored(163), MessagePackObject]
internal sealed record InstrumentListed(
    [property: Key(0)] InstrumentId Id,
    [property: Key(1)] string Umtf,
    [property: Key(2)] string Description,
    [property: Key(3)] string Isin,
    [property: Key(4)] string Currency,
    [property: Key(5)] string Mic,
    [property: Key(6)] InstrumentType Type,
    [property: Key(7)] TickTable Ticks,
    [property: Key(8)] bool HasAod,
    [property: Key(9)] bool HasMac,
    [property: Key(10)] TradingStatus Status)
{
    public static InstrumentListed Of(Instrument it, TradingStatus status) =>
        new(it.Id, it.Umtf, it.Description, it.Isin, it.Currency, it.Mic, it.Type, it.Ticks, it.HasAod, it.HasMac, status);
}

[Stored(164), MessagePackObject]
internal sealed record CalendarListed([property: Key(0)] string Mic, [property: Key(1)] InstrumentType Type, [property: Key(2)] MarketCalendar Calendar);

/// <summary>From a book that has broken trades: one minute's bar of its own trades without them. The feed has no trades to work that out from.</summary>
[Stored(165), MessagePackObject]
internal sealed record BarRestated(
    [property: Key(0)] DateOnly Day,
    [property: Key(1)] InstrumentId Instrument,
    [property: Key(2)] ActorKind Book,
    [property: Key(3)] Timestamp Minute,
    [property: Key(4)] TradeBar Bar);
