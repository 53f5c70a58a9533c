using Exchange.Actors.Matching;
using MessagePack;

namespace Exchange.Actors.Books;

/// <summary>What the primary market has said of one day's closing auction.</summary>
/// <param name="Close">A closing price that came after the market's close.</param>
[MessagePackObject]
internal sealed record ClosingNews([property: Key(0)] DateOnly Day, [property: Key(1)] ClosingStatus Status, [property: Key(2)] Price? Close);

/// <summary>From the instrument supervisor: all that a book goes by, sent whole whenever any of it changes.</summary>
/// <param name="Replaces">Only in the definition that changes the ISIN or market: the ones before.</param>
[Stored(40), MessagePackObject]
internal sealed record BookDefined(
    [property: Key(0)] BookRules Rules,
    [property: Key(1)] Price? Reference,
    [property: Key(2)] TradingStatus Status,
    [property: Key(3)] MarketCalendar Calendar,
    [property: Key(4)] ClosingNews? Closing = null,
    [property: Key(5)] ListingKey? Replaces = null)
{
    /// <summary>This definition as it is sent to a book that has the other.</summary>
    public BookDefined After(BookDefined old) =>
        Rules.Listing == old.Rules.Listing ? this : this with { Replaces = old.Rules.Listing };
}

/// <summary>To the instrument supervisor. A book's first request also enrols it, so a book that nobody uses costs nothing.</summary>
[Stored(41), MessagePackObject]
internal sealed record IdsWanted([property: Key(0)] DateOnly Day, [property: Key(1)] uint Count);

/// <summary>Ids that are good for one trading day.</summary>
[Stored(42), MessagePackObject]
internal sealed record IdsGranted([property: Key(0)] DateOnly Day, [property: Key(1)] IdBlock Block);

/// <summary>From an AoD book to its continuous book and the primary market's supervisor: send the quote now, and whenever it changes.</summary>
/// <param name="Round">Tells the answers to this request from those to earlier ones.</param>
/// <param name="IsOn">False asks for no more.</param>
[Stored(43), MessagePackObject]
internal sealed record WatchQuote([property: Key(0)] long Round, [property: Key(1)] bool IsOn);

[Stored(44), MessagePackObject]
internal sealed record QuoteChanged([property: Key(0)] long Round, [property: Key(1)] bool IsPrimary, [property: Key(2)] Quote Quote);

/// <summary>Breaks every trade of today that was made at or after a time.</summary>
[Stored(45), MessagePackObject]
internal sealed record BreakTradesSince([property: Key(0)] Timestamp Time);

/// <summary>Answered by <see cref="BookView"/>.</summary>
internal sealed record GetBook(int MaxOrdersPerSide);

/// <summary>Each side in the order of <see cref="IBook.Resting"/>. It shows hidden quantity and members, so it is not for the public.</summary>
internal sealed record BookView(RestingOrder[] Bids, RestingOrder[] Offers);
