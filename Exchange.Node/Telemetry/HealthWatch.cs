using Exchange.Actors.Hosting;
using Exchange.Actors.Journal;
using Exchange.Actors.Telemetry;
using Exchange.Actors.Time;

namespace Exchange.Node.Telemetry;

/// <summary>Raises the alerts for a node's own faults. It asks no actor and no database, so it works when those do not.</summary>
internal sealed class HealthWatch
{
    private readonly VenueHost _host;
    private readonly AlertBoard _board;
    private long _failures;

    public HealthWatch(VenueHost host, AlertBoard board)
    {
        (_host, _board) = (host, board);
        if (host.EarlierLoss is { } loss)
            board.Raise(AlertKind.JournalLost, "venue", $"{loss.Cause} The venue is halted. Reconcile as after a restore, and then resume it.", 1);
    }

    public void Check()
    {
        long failures = _host.Residents.Meters.Failures;
        if (!_host.Failure.IsCompleted && (_host.JournalFault ?? (failures > _failures ? "a write has failed" : null)) is { } fault)
        {
            _board.Raise(
                AlertKind.JournalFailing, _host.Address, $"The node cannot write to the journal, and acknowledges nothing that it has not written: {fault}.", 1);
        }
        _failures = failures;

        // Until the node has its directory, the alert could not name the instrument or session.
        if (_host.Directory is { ListingsVersion: >= 0, LoginsVersion: >= 0 })
            _board.Hold(AlertKind.JournalDamaged, _host.Damaged.Here.Select(damage => (_host.NameOf(damage.Actor), Describe(damage))));
        if (ClockFault() is { } wrong)
            _board.Raise(AlertKind.WrongClock, _host.Address, wrong, 1);
    }

    public void CheckFiles()
    {
        var alerts = _host.Files.Held.ToLookup(
            held => held.Answer.IsOlder, held => ($"{JsonText.Word(held.Set)} on {_host.Address}", held.Answer.Text));
        _board.Hold(AlertKind.OlderFiles, alerts[true]);
        _board.Hold(AlertKind.HeldFiles, alerts[false]);
    }

    private string Describe(Damage damage)
    {
        string name = _host.NameOf(damage.Actor);
        string effect = damage.Actor.IsBook ? $"{name} is halted"
            : damage.Actor.IsOfInstrument ? $"Presence in {name} is not measured"
            : $"{name} cannot log on, and its orders are cancelled";
        return $"{damage.Cause} {effect}. Run exchange repair.";
    }

    private string? ClockFault()
    {
        var (machine, database, now) = (SteadyClock.Shared.MachineAhead, _host.AheadOfDatabase, _host.Clock.Now);
        if (database.Duration() > SteadyClock.Tolerance)
        {
            return $"The node's time is {ClockDifference.InWords(database)} the database server's clock, and trading goes on by the node's. "
                + "Set the wrong clock right, and restart the node if that was its own.";
        }
        if (machine.Duration() > SteadyClock.Tolerance)
        {
            return $"The machine's clock has stepped, and is {ClockDifference.InWords(machine)} the node's time. The node ignores it, and trading goes on. "
                + "Set the clock right. Restart the node only if the new time is the right one.";
        }
        return _host.Lag.At(now) is var (actor, reached)
            ? $"The node's time is {ClockDifference.InWords(now - reached)} the journal's: {actor} has reached {reached}. "
                + "Orders are taken under the later time, but no auction ends and no order expires until the clock catches up. "
                + "The clock is wrong, or was wrong at an earlier start."
            : null;
    }
}
