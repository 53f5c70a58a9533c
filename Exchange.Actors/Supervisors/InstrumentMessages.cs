using Exchange.Actors.Journal;
using MessagePack;

namespace Exchange.Actors.Supervisors;

/// <summary>The venue files' instruments and rates. Only what differs from the last such message takes effect.</summary>
/// <param name="TicksFrom">When a changed tick table starts to apply.</param>
internal sealed record FileInstruments(Instrument[] Instruments, CurrencyRate[] Rates, Timestamp TicksFrom);

/// <summary>§2.2: an auction price of the Market of Reference, or an operator's reset.</summary>
internal sealed record SetReferencePrice(InstrumentId Instrument, Price Price);

/// <summary>Answered by <see cref="BooksInUse"/>.</summary>
internal sealed record GetBooksInUse;

internal sealed record BooksInUse(ActorId[] Books);

/// <param name="Current">The instrument as it trades.</param>
/// <param name="Filed">The instrument as the venue files last gave it.</param>
/// <param name="IsRetired">It is no longer in the files.</param>
[Stored(50), MessagePackObject]
internal sealed record InstrumentRecorded(
    [property: Key(0)] Instrument Current,
    [property: Key(1)] Instrument Filed,
    [property: Key(2)] bool IsRetired = false,
    [property: Key(3)] TickTable? NextTicks = null,
    [property: Key(4)] Timestamp NextTicksFrom = default);

[Stored(51), MessagePackObject]
internal sealed record RatesRecorded([property: Key(0)] CurrencyRate[] Rates);

[Stored(52), MessagePackObject]
internal sealed record BookEnrolled([property: Key(0)] ActorId Book);

[Stored(53), MessagePackObject]
internal sealed record IdsLeased([property: Key(0)] uint Next);

[Stored(54), MessagePackObject]
internal sealed record ListingsChanged([property: Key(0)] long Version);
