using Exchange.Actors.Hosting;
using Exchange.Actors.Telemetry;

namespace Exchange.Node.Telemetry;

/// <summary>Raises the alerts for a node's own faults. It asks no actor and no database, so it works when those do not.</summary>
internal sealed class HealthWatch(VenueHost host, AlertBoard board)
{
    private long _failures;

    public void Check()
    {
        long failures = host.Residents.Meters.Failures;
        if (failures > _failures || (!host.IsHealthy && !host.Failure.IsCompleted))
            board.Raise(
                AlertKind.JournalFailing, host.Address, "The node cannot write to the journal, and acknowledges nothing that it has not written. Its log says why.", 1);
        _failures = failures;
    }
}
