using Exchange.Actors.Durability;
using Exchange.Actors.Hosting;
using Exchange.Actors.Sessions;
using Exchange.Actors.Telemetry;
using Exchange.Actors.Time;

namespace Exchange.Node.Server.Telemetry;

/// <summary>Raises the alerts for a node's own faults. It asks no actor and no database, so it works when those do not.</summary>
internal sealed class HealthMonitor(
    AlertBoard board, JournalHealth journal, NodeServices node, NodeLifetime lifetime, VenueDirectory directory, VenueIntake intake, ClusterNodes nodes)
{
    private long _failures;

    /// <summary>Raises the alerts for what the node found as it started.</summary>
    public void CheckStart()
    {
        if (journal.EarlierLoss is { } loss)
            board.Raise(AlertKind.JournalLost, "venue", $"{loss.Cause} The venue is halted. Reconcile as after a restore, and then resume it.", 1);
        CheckFiles();
    }

    public void Check()
    {
        long failures = node.LocalActors.Meters.Failures;
        if (!lifetime.Failure.IsCompleted && (journal.Fault ?? (failures > _failures ? "a write has failed" : null)) is { } fault)
        {
            board.Raise(
                AlertKind.JournalFailing, nodes.Self, $"The node cannot write to the journal, and acknowledges nothing that it has not written: {fault}.", 1);
        }
        _failures = failures;

        // Until the node has its directory, the alert could not name the instrument or session.
        if (directory is { ListingsVersion: >= 0, LoginsVersion: >= 0 })
            board.Hold(AlertKind.JournalDamaged, node.Damaged.Here.Select(damage => (directory.NameOf(damage.Actor), Describe(damage))));
        if (ClockFault() is { } wrong)
            board.Raise(AlertKind.WrongClock, nodes.Self, wrong, 1);
    }

    public void CheckFiles()
    {
        var alerts = intake.Held.ToLookup(
            held => held.Answer.IsOlder, held => ($"{JsonText.Word(held.Set)} on {nodes.Self}", held.Answer.Text));
        board.Hold(AlertKind.OlderFiles, alerts[true]);
        board.Hold(AlertKind.HeldFiles, alerts[false]);
    }

    private string Describe(Damage damage)
    {
        string name = directory.NameOf(damage.Actor);
        string effect = damage.Actor.IsBook ? $"{name} is halted"
            : damage.Actor.IsOfInstrument ? $"Presence in {name} is not measured"
            : $"{name} cannot log on, and its orders are cancelled";
        return $"{damage.Cause} {effect}. Run exchange repair.";
    }

    private string? ClockFault()
    {
        var (machine, database, now) = (SteadyClock.Shared.MachineAhead, journal.AheadOfDatabase, node.Core.Clock.Now);
        if (database.Duration() > ClockDifference.Tolerance)
        {
            return $"The node's time is {ClockDifference.InWords(database)} the database server's clock, and trading goes on by the node's. "
                + "Set the wrong clock right, and restart the node if that was its own.";
        }
        if (machine.Duration() > ClockDifference.Tolerance)
        {
            return $"The machine's clock has stepped, and is {ClockDifference.InWords(machine)} the node's time. The node ignores it, and trading goes on. "
                + "Set the clock right. Restart the node only if the new time is the right one.";
        }
        return node.Core.Lag.At(now) is var (actor, reached)
            ? $"The node's time is {ClockDifference.InWords(now - reached)} the journal's: {actor} has reached {reached}. "
                + "Orders are taken under the later time, but no auction ends and no order expires until the clock catches up. "
                + "The clock is wrong, or was wrong at an earlier start."
            : null;
    }
}
