namespace Exchange.Contracts;

/// <summary>A trade was broken (R 7.9, R 7.16). Its quantity does not return to the book.</summary>
/// <param name="CutsOrders">
/// The trade comes off the total of each of its orders that is still open, so that filled and open quantity add up.
/// The first release left the totals as they were, and its events keep that meaning.
/// </param>
[Stored(35), MessagePackObject]
internal sealed record Busted(
    [property: Key(0)] Timestamp Time,
    [property: Key(1)] Traded Trade,
    [property: Key(2)] bool CutsOrders = false);

/// <summary>The numbers are stored.</summary>
internal enum ReviewState : byte
{
    UnderReview = 1,
    Stands = 2,
    Broken = 3,
}

/// <summary>Both sides are told of a review (R 7.11) and of its outcome (R 7.15). A decision to break comes with <see cref="Busted"/>.</summary>
/// <param name="AskedBy">The side whose member asked for it, unless the venue began it.</param>
[Stored(36), MessagePackObject]
internal sealed record TradeReviewed(
    [property: Key(0)] Timestamp Time,
    [property: Key(1)] InstrumentId Instrument,
    [property: Key(2)] Traded Trade,
    [property: Key(3)] ReviewState State,
    [property: Key(4)] Side? AskedBy = null);
