using Exchange.Actors.Books;
using Exchange.Actors.Durability;
using Exchange.Actors.Journal;
using MessagePack;

namespace Exchange.Actors.Supervisors;

/// <summary>What one feed handler says; with no updates, only that it is alive. Answered by <see cref="PricesTaken"/>.</summary>
/// <param name="Feed">The handler's name. Its quotes go together when it falls silent.</param>
internal sealed record FeedPrices(string Feed, PrimaryUpdate[] Updates) : IUnrepeatable;

/// <param name="WasSilent">The venue held no quote of this feed's before, so the handler should send all that it has.</param>
internal sealed record PricesTaken(bool WasSilent);

/// <summary>Answered by <see cref="PrimaryQuotes"/>.</summary>
internal sealed record GetPrimaryQuotes;

internal sealed record PrimaryQuotes(PrimaryQuoted[] Quotes);

/// <summary>Answered by <see cref="FeedStates"/>.</summary>
internal sealed record GetFeeds;

internal sealed record LiveFeed(string Feed, Timestamp LastHeard, int Quotes);

/// <param name="Silent">Those that were lost, and not heard again.</param>
internal sealed record FeedStates(LiveFeed[] Live, FeedLost[] Silent);

[Stored(64), MessagePackObject]
internal sealed record PrimaryQuoted([property: Key(0)] InstrumentId Instrument, [property: Key(1)] Quote Quote, [property: Key(2)] string Feed);

[Stored(65), MessagePackObject]
internal sealed record FeedHeard([property: Key(0)] string Feed, [property: Key(1)] Timestamp Time);

/// <summary>A feed fell silent, and its quotes count as none.</summary>
[Stored(66), MessagePackObject]
internal sealed record FeedLost([property: Key(0)] string Feed, [property: Key(1)] Timestamp Time);

[Stored(67), MessagePackObject]
internal sealed record PrimaryWatched([property: Key(0)] InstrumentId Instrument, [property: Key(1)] WatchQuote Watch);

/// <summary>Comes before a day's first news, and is followed by the quotes in force as the day began, so that a reader can start at its row.</summary>
[Stored(208), MessagePackObject]
internal sealed record QuotesCarried([property: Key(0)] DateOnly Day, [property: Key(1)] long Row);

/// <summary>Answered by the latest <see cref="QuotesCarried"/> up to this day, or one for the first row.</summary>
internal sealed record GetQuotesCarried(DateOnly Day);

/// <summary>From the primary market's supervisor: an auction price, or news of the closing auction, and when it came.</summary>
[Stored(56), MessagePackObject]
internal sealed record PrimaryAuction([property: Key(0)] Timestamp Time, [property: Key(1)] PrimaryUpdate Update);
