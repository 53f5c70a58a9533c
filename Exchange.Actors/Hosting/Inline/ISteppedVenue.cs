using Exchange.Actors.Journal;
using Exchange.Actors.Time;

namespace Exchange.Actors.Hosting;

/// <summary>A whole venue whose clock only its user moves, and which can be brought to rest between two steps.</summary>
internal interface ISteppedVenue : IAsyncDisposable
{
    ManualClock Clock { get; }

    VenueClient Client { get; }

    VenueIntake Intake { get; }

    JournalReader Journal { get; }

    /// <summary>Waits until every actor has done all that it was sent and all that is due.</summary>
    Task SettleAsync(CancellationToken stop);

    /// <summary>The books that may have written a row since the last call. It is for a venue at rest.</summary>
    IEnumerable<ActorId> TakeChangedBooks();

    /// <summary>The earliest deadline of any actor. It is for a venue at rest.</summary>
    Timestamp NextDeadline { get; }

    /// <summary>Has every actor drop all that it holds in memory, and recover from the journal.</summary>
    Task RestartAsync(CancellationToken stop);
}
