using Exchange.Actors.Books;
using Exchange.Actors.Intake;
using Exchange.Actors.Journal;
using Exchange.Actors.Matching;
using MessagePack;

namespace Exchange.Actors.Supervisors;

/// <summary>The venue files' instruments and rates. Only what differs from the last such message takes effect.</summary>
/// <param name="TicksFrom">When a changed tick table starts to apply.</param>
internal sealed record FileInstruments(
    Instrument[] Instruments, CurrencyRate[] Rates, Timestamp TicksFrom, FileVersion[]? Versions = null) : IFileOffer
{
    public FileSet Set => FileSet.Instruments;
}

/// <summary>Answered by <see cref="BooksInUse"/>.</summary>
internal sealed record GetBooksInUse;

/// <param name="Watchers">The liquidity supervisors that have had a day to measure.</param>
internal sealed record BooksInUse(ActorId[] Books, ActorId[] Watchers);

/// <summary>Answered by <see cref="InstrumentStates"/>.</summary>
/// <param name="Symbol">Without one, all.</param>
internal sealed record GetInstruments(string? Symbol = null);

/// <param name="Instrument">With a reference price that is up to date.</param>
/// <param name="Collar">Its own, its group's or the default.</param>
/// <param name="Today">None on a holiday.</param>
internal sealed record InstrumentState(Instrument Instrument, TradingStatus Status, Percent Collar, Percent PassiveCollar, TickTable? NextTicks, DayHours? Today);

internal sealed record InstrumentStates(InstrumentState[] Instruments);

/// <summary>Answered by <see cref="InstrumentTotals"/>.</summary>
internal sealed record GetInstrumentTotals;

/// <param name="IsTradingDay">Whether any instrument's market opens today.</param>
internal sealed record InstrumentTotals(int Admitted, int Stopped, bool IsTradingDay, CurrencyRate[] Rates, string? CalendarWarning);

/// <param name="Current">The instrument as it trades.</param>
/// <param name="Filed">The instrument as the venue files last gave it, or as it was admitted.</param>
/// <param name="IsRetired">It is no longer in the files.</param>
/// <param name="IsUnfiled">An operator admitted it, and the files have never had it.</param>
[Stored(50), MessagePackObject]
internal sealed record InstrumentRecorded(
    [property: Key(0)] Instrument Current,
    [property: Key(1)] Instrument Filed,
    [property: Key(2)] bool IsRetired = false,
    [property: Key(3)] TickTable? NextTicks = null,
    [property: Key(4)] Timestamp NextTicksFrom = default,
    [property: Key(5)] bool IsUnfiled = false,
    [property: Key(6)] TradingStatus Status = TradingStatus.Active,
    [property: Key(7)] ClosingNews? Closing = null);

[Stored(51), MessagePackObject]
internal sealed record RatesRecorded([property: Key(0)] CurrencyRate[] Current, [property: Key(1)] CurrencyRate[] Filed);

[Stored(52), MessagePackObject]
internal sealed record BookEnrolled([property: Key(0)] ActorId Book);

/// <summary>Ids below this one have been leased.</summary>
[Stored(53), MessagePackObject]
internal sealed record IdsLeased([property: Key(0)] uint Next);

[Stored(54), MessagePackObject]
internal sealed record ListingsChanged([property: Key(0)] long Version);

/// <summary>Which book holds a run of today's ids, so that a trade can be found from its id alone.</summary>
[Stored(55), MessagePackObject]
internal sealed record LeaseRecorded([property: Key(0)] ActorId Book, [property: Key(1)] DateOnly Day, [property: Key(2)] IdBlock Block);
