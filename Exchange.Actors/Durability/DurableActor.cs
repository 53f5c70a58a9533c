using Akka.Actor;
using Akka.Event;
using Akka.Persistence;
using Exchange.Actors.Journal;
using Exchange.Actors.Time;

namespace Exchange.Actors.Durability;

/// <summary>
/// Drives one <see cref="DurableCore"/> with Akka.Persistence, sharding and timers, and has no rule of its own.
/// If a write fails the actor stops and recovers, so it never goes on from a state that the journal does not have.
/// </summary>
internal abstract class DurableActor : UntypedPersistentActor, IDriver
{
    private static readonly TimeSpan RetryInterval = TimeSpan.FromMilliseconds(200);

    private readonly ActorId _id;
    private readonly NodeServices _node;
    private readonly IActorRef _self;
    private readonly Workload _workload;
    private readonly Alarm _deadline, _timeout;
    private readonly DurableCore _core;
    private ICancelable? _retry;
    private WriteTiming? _timing;
    private long _previousSnapshotRow;
    private bool _isStarted, _isSnapshotDamaged;

    protected DurableActor(ActorId actor, NodeServices node, Func<Batch, StateMachine> create)
    {
        (_id, _node, _self, PersistenceId) = (actor, node, Self, actor.ToString());
        _workload = node.LocalActors.Add(actor);
        _deadline = new Alarm(node.Core.Clock, () => _self.Tell(_deadline, ActorRefs.NoSender));
        _timeout = new Alarm(node.Core.Elapsed, () => _self.Tell(_timeout, ActorRefs.NoSender));
        _core = new DurableCore(actor, this, node.Core, _workload, create);

        // One conflict fails every row of a transaction, and a session that stops loses its connection. So sessions have their own writer.
        if (node.Core.IsShared && actor.Kind == ActorKind.Session)
            JournalPluginId = "akka.persistence.journal.sessions";
    }

    public sealed override string PersistenceId { get; }

    bool IDriver.HasMessages => ((ActorCell)Context).HasMessages;

    void IDriver.Write(byte[] row)
    {
        var timing = _workload.BeginWrite(row.Length);
        PersistAsync(row, _ =>
        {
            _node.Sync?.Committed();
            _timing = timing;
            _core.OnWritten();
            SetAlarms();
        });
    }

    void IDriver.Release(List<HeldOutput> outputs)
    {
        (var timing, _timing) = (_timing, null);
        void Send()
        {
            timing?.End();
            foreach (var output in outputs)
                Tell(output.To, output.Message);
        }

        if (outputs.Count > 0 && _node.Sync is { } sync)
            sync.Then(Send);
        else
            Send();
    }

    public void Tell(Recipient to, object message) => ((IActorRef?)to.Handle)?.Tell(message, _self);

    void IDriver.SaveSnapshot(byte[] snapshot) => SaveSnapshot(snapshot);

    void IDriver.Route(ActorId to, object message) => _node.Router.Tell(to, message, _self);

    void IDriver.Enqueue(Tick tick) => _self.Tell(tick, ActorRefs.NoSender);

    void IDriver.ScheduleRetry() =>
        _retry = Context.System.Scheduler.ScheduleTellOnceCancelable(RetryInterval, _self, Tick.Retry, ActorRefs.NoSender);

    void IDriver.Stop() => Context.Stop(_self);

    void IMachineLog.Info(string template, params object[] arguments) => Log.Info(template, arguments);

    void IMachineLog.Warning(string template, params object[] arguments) => Log.Warning(template, arguments);

    /// <summary>Starts a child of the actor that is being made, for its state machine to send to.</summary>
    protected static Recipient Child(Props props) => new(Context.ActorOf(props));

    protected override void OnCommand(object message)
    {
        if (!_isStarted)
        {
            _isStarted = true;
            _node.Sync?.Committed();
            _node.LocalActors.BeginWork(_id, _self);
        }

        switch (message)
        {
            case Alarm alarm:
                alarm.Rang();
                message = Tick.Turn;
                break;
            case HandOver:
                _node.LocalActors.EndWork(_id, _self);
                break;
            case Crash:
                Context.Stop(_self);
                Sender.Tell(new Crashing(_self));
                return;
            case SaveSnapshotSuccess saved:
                DropOldSnapshots(saved.Metadata.SequenceNr);
                return;
            case SaveSnapshotFailure failure:
                Log.Warning("{0} could not save a snapshot, so its recovery will take longer: {1}", PersistenceId, failure.Cause.Message);
                return;
            case DeleteSnapshotsSuccess or DeleteSnapshotsFailure:
                return;
        }

        if (!_core.Receive(message, new Recipient(Sender)))
            Unhandled(message);
        SetAlarms();
    }

    protected sealed override void OnRecover(object message)
    {
        switch (message)
        {
            case SnapshotOffer { Snapshot: byte[] snapshot, Metadata.SequenceNr: var row } when RowFormat.FaultInDepth(snapshot) is { } fault:
                Log.Warning("The snapshot of {0} at row {1} is set aside because {2}; the journal has all that it held", PersistenceId, row, fault);
                _isSnapshotDamaged = true;
                SnapshotStore.Tell(new DeleteSnapshot(new SnapshotMetadata(PersistenceId, row, default)), ActorRefs.Nobody);
                Context.Stop(_self);
                break;
            case not null when _isSnapshotDamaged:
                break;
            case SnapshotOffer { Snapshot: byte[] snapshot }:
                _core.RestoreSnapshot(_previousSnapshotRow = LastSequenceNr, snapshot);
                break;
            case byte[] row:
                _core.RestoreRow(LastSequenceNr, row);
                break;

            // If the replay skipped rows, Akka would go on writing on top of a state that lacks them.
            case RecoveryCompleted when LastSequenceNr > _core.LastRow:
                ReportDamage(_core.LastRow + 1, "it was left out of the replay");
                Context.Stop(_self);
                break;
            case RecoveryCompleted:
                if (_node.Damaged.Remove(_id))
                    Log.Info("{0} can read its rows again, and is back", PersistenceId);
                _self.Tell(Tick.Turn);
                break;
        }
    }

    // A failure that comes with a message means that the database answered, and that the stored bytes are at fault.
    protected sealed override void OnRecoveryFailure(Exception reason, object? message = null)
    {
        if (message is not null || reason is JournalFormatException)
            ReportDamage(LastSequenceNr, reason.Message.TrimEnd('.'));
        else
            Log.Warning("{0} cannot read the journal and will try again: {1}", PersistenceId, FirstLine(reason));
    }

    protected sealed override void OnPersistFailure(Exception cause, object @event, long sequenceNr)
    {
        _workload.Node.CountFailure();
        Log.Error("{0} could not write row {1} and will recover from the journal: {2}", PersistenceId, sequenceNr, FirstLine(cause));
    }

    // Akka would carry on after a rejected write, but the state has run ahead of it.
    protected sealed override void OnPersistRejected(Exception cause, object @event, long sequenceNr)
    {
        OnPersistFailure(cause, @event, sequenceNr);
        Context.Stop(_self);
    }

    // Whether it failed or is moving to another node, an actor has to come back by itself: it may have deadlines and undelivered messages.
    protected sealed override void PostStop()
    {
        _core.OnStopped();
        _deadline.Dispose();
        _timeout.Dispose();
        _retry?.Cancel();
        _node.LocalActors.EndWork(_id, _self);
        _node.LocalActors.Remove(_id, _workload);
        _node.Router.WakeSoon(_id);
        base.PostStop();
    }

    private static string FirstLine(Exception failure) => failure.GetBaseException().Message.Split('\n')[0];

    private void SetAlarms()
    {
        _deadline.Set(_core.NextDeadline);
        _timeout.Set(_core.NextTimeout);
    }

    private void ReportDamage(long row, string fault)
    {
        string cause = $"Row {row} of {PersistenceId} in the journal cannot be read: {fault}.";
        if (_id.CanStopAlone)
            _node.Damaged.Add(new Damage(_id, cause));
        else
            _node.Fail($"{cause} Nothing was changed. Run exchange repair, or restore a backup.");
    }

    // The snapshot before the latest stays, in case the latest is ever found damaged.
    private void DropOldSnapshots(long latest)
    {
        if (_previousSnapshotRow > 0)
            DeleteSnapshots(new SnapshotSelectionCriteria(_previousSnapshotRow - 1));
        _previousSnapshotRow = latest;
    }
}
