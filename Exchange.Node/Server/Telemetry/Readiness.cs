using Exchange.Actors.Hosting;

namespace Exchange.Node.Server.Telemetry;

/// <summary>Whether a node that has joined its cluster can do its work just now.</summary>
internal sealed class Readiness(NodeLifetime lifetime, JournalHealth journal)
{
    public bool IsReady => !lifetime.Failure.IsCompleted && journal.Fault is null;
}
