using System.Buffers;
using Akka.Actor;
using Akka.Event;
using Akka.Persistence;
using Exchange.Actors.Time;

namespace Exchange.Actors.Journal;

/// <summary>
/// The one durable mechanism under books, sessions and supervisors. An actor applies each message at once and adds what came of it
/// to the open <see cref="Batch"/>. One batch is one journal row, one write is in flight, and nothing leaves before its row is confirmed.
/// If a write fails the actor stops and recovers, so it never goes on from a state that the journal does not have.
/// </summary>
internal abstract class DurableActor : UntypedPersistentActor
{
    private static readonly TimeSpan RetryInterval = TimeSpan.FromMilliseconds(200);

    private readonly Inbox _inbox;
    private readonly Outbox _outbox;
    private readonly Alarm _alarm;
    private readonly Func<object, bool> _canTake;
    private readonly Workload _workload;
    private readonly SnapshotSchedule _snapshots;
    private bool _isStarted;
    private bool _isLeaving;
    private bool _isWriting;
    private ICancelable? _retry;
    private bool _isSnapshotDamaged;
    private long _previousSnapshotRow;

    protected DurableActor(ActorId actor, Surroundings surroundings)
    {
        var self = Self;
        Id = actor;
        PersistenceId = actor.ToString();
        Surroundings = surroundings;
        _inbox = new Inbox(actor);
        _outbox = new Outbox(actor, parcel => surroundings.Router.Tell(parcel.To, parcel, self));
        _alarm = new Alarm(surroundings.Clock, () => self.Tell(Tick.Deadline, ActorRefs.NoSender));
        _canTake = message => CanTake(message is Instruction instruction ? instruction.Message : message);
        _workload = surroundings.Residents.Add(actor);
        _snapshots = new SnapshotSchedule(surroundings.SnapshotAfterBytes);
        Batch = new Batch(_outbox) { Workload = _workload };

        // One conflict fails every row of a transaction, and a session that stops loses its connection. So they share none with books.
        if (surroundings.IsShared && actor.Kind == ActorKind.Session)
            JournalPluginId = "akka.persistence.journal.sessions";
    }

    public sealed override string PersistenceId { get; }

    protected ActorId Id { get; }

    protected Surroundings Surroundings { get; }

    protected Batch Batch { get; }

    protected Timestamp Now => Batch.Now;

    protected long UndeliveredBytes => _outbox.Bytes;

    /// <summary>When <see cref="OnDeadline"/> is next due. It is checked before every message, so a late timer changes no outcome.</summary>
    protected virtual Timestamp NextDeadline => Timestamp.Never;

    /// <summary>Whether it has work under way on another thread.</summary>
    protected virtual bool IsBusy => false;

    /// <summary>Changes the state by an event, from the journal or from a snapshot. It decides nothing and tells nobody.</summary>
    protected abstract void Apply(object @event);

    /// <summary>Events that rebuild the present state from nothing.</summary>
    protected abstract IEnumerable<object> Snapshot();

    /// <summary>Deals with a message from another durable actor. Each comes exactly once, in the order sent.</summary>
    protected abstract void OnMessage(ActorId from, object message);

    /// <summary>Deals with a message from anything else, and says whether it was understood.</summary>
    protected abstract bool OnRequest(object request);

    /// <summary>False leaves a message, and those behind it from the same sender, waiting.</summary>
    protected virtual bool CanTake(object message) => true;

    /// <summary>Does all that is due by <see cref="Now"/>.</summary>
    protected virtual void OnDeadline()
    {
    }

    protected virtual void OnRecovered()
    {
    }

    /// <summary>Runs after every message, before the batch is written.</summary>
    protected virtual void OnTurnEnding()
    {
    }

    /// <summary>Applies an event and journals it.</summary>
    protected void Commit<T>(in T @event) where T : notnull
    {
        Apply(@event);
        Batch.Record(@event);
    }

    /// <summary>Answers the present request, once all that the answer rests on is on disk.</summary>
    protected void Reply(object answer) => Batch.Tell(Sender, answer);

    /// <summary>Makes the open batch write a row, so that nothing in it leaves if another node has taken the actor over.</summary>
    protected void Fence()
    {
        if (Surroundings.IsShared)
            Batch.Record(new ClockRead(Now));
    }

    /// <summary>Reads the clock and does what has fallen due.</summary>
    protected void CatchUp()
    {
        Batch.Now = Timestamp.Max(Batch.Now, Surroundings.Clock.Now);
        if (NextDeadline <= Now)
            OnDeadline();
    }

    protected sealed override void OnRecover(object message)
    {
        switch (message)
        {
            case SnapshotOffer { Snapshot: byte[] snapshot } offer when Row.Fault(snapshot) is { } fault:
                Log.Warning("The snapshot of {0} at row {1} is set aside because {2}; the journal has all that it held", PersistenceId, offer.Metadata.SequenceNr, fault);
                _isSnapshotDamaged = true;
                SnapshotStore.Tell(new DeleteSnapshot(new SnapshotMetadata(PersistenceId, offer.Metadata.SequenceNr, default)), ActorRefs.Nobody);
                Context.Stop(Self);
                break;
            case not null when _isSnapshotDamaged:
                break;
            case SnapshotOffer { Snapshot: byte[] snapshot }:
                Restore(snapshot);
                _snapshots.CountSnapshot(snapshot.Length);
                _previousSnapshotRow = LastSequenceNr;
                Batch.RowNumber = LastSequenceNr + 1;
                break;
            case byte[] row:
                if (LastSequenceNr != Batch.RowNumber++)
                    throw new JournalFormatException("the row before it is missing");
                Restore(row);
                _snapshots.CountRow(row.Length);
                break;
            case RecoveryCompleted when LastSequenceNr >= Batch.RowNumber:
                // Akka would have us write after the last row, on top of a state that lacks some.
                Surroundings.Fail($"Row {Batch.RowNumber} of {PersistenceId} in the journal cannot be read: it was left out of the replay. Nothing was changed.");
                Context.Stop(Self);
                break;
            case RecoveryCompleted:
                Self.Tell(Tick.Recovered);
                break;
        }
    }

    protected sealed override void OnCommand(object message)
    {
        CatchUp();
        if (!_isStarted)
        {
            _isStarted = true;

            // A row of our own fences off the last owner: a write of its that is still on its way fails, or else this one does.
            Fence();
            _outbox.Resume();
            OnRecovered();
        }

        switch (message)
        {
            case Parcel parcel:
                _inbox.Receive(parcel, Sender);
                break;
            case Delivered receipt:
                _outbox.Acknowledge(receipt);
                break;
            case Tick tick:
                OnTick(tick);
                break;
            case GetProgress query:
                Reply(new Progress(!IsBusy && !_isWriting && !HasUnwritten && _inbox.IsEmpty && _outbox.IsEmptyExceptFor(query.Except), LastSequenceNr, NextDeadline));
                break;
            case GetMark:
                Reply(new Mark(Now, HasUnwritten ? Batch.RowNumber : Batch.RowNumber - 1));
                break;
            case HandOver:
                _isLeaving = true;
                break;
            case Crash:
                Context.Stop(Self);
                Sender.Tell(new Crashing(Self));
                return;
            case SaveSnapshotSuccess saved:
                // The one before stays, in case this one is ever found damaged.
                if (_previousSnapshotRow > 0)
                    DeleteSnapshots(new SnapshotSelectionCriteria(_previousSnapshotRow - 1));
                _previousSnapshotRow = saved.Metadata.SequenceNr;
                break;
            case SaveSnapshotFailure failure:
                Log.Warning("{0} could not save a snapshot, so its recovery will take longer: {1}", PersistenceId, failure.Cause.Message);
                break;
            case Wake or DeleteSnapshotsSuccess or DeleteSnapshotsFailure:
                break;
            default:
                if (!OnRequest(message))
                    Unhandled(message);
                break;
        }
        EndTurn();
    }

    protected sealed override void OnRecoveryFailure(Exception reason, object? message = null)
    {
        // With a message, the database answered and it is the bytes that are at fault.
        if (message is not null || reason is JournalFormatException)
            Surroundings.Fail($"Row {LastSequenceNr} of {PersistenceId} in the journal cannot be read: {reason.Message.TrimEnd('.')}. Nothing was changed.");
        else
            Log.Warning("{0} cannot read the journal and will try again: {1}", PersistenceId, InBrief(reason));
    }

    protected sealed override void OnPersistFailure(Exception cause, object @event, long sequenceNr)
    {
        Surroundings.Writes.Failed();
        _workload.Node.CountFailure();
        Log.Error("{0} could not write row {1} and will recover from the journal: {2}", PersistenceId, sequenceNr, InBrief(cause));
    }

    // Akka would carry on after a rejected write, but our state has run ahead of it.
    protected sealed override void OnPersistRejected(Exception cause, object @event, long sequenceNr)
    {
        OnPersistFailure(cause, @event, sequenceNr);
        Context.Stop(Self);
    }

    // Whether it failed or is moving to another node, an actor has to come back by itself: it may have deadlines and undelivered parcels.
    protected override void PostStop()
    {
        _alarm.Dispose();
        _retry?.Cancel();
        Surroundings.Residents.Remove(Id, _workload);
        var (router, actor) = (Surroundings.Router, Id);
        _ = Task.Delay(RetryInterval).ContinueWith(_ => router.Tell(actor, Wake.Instance, null), TaskScheduler.Default);
        base.PostStop();
    }

    private bool HasUnwritten => Batch.HasEvents || _inbox.HasUnwritten || _outbox.HasUnwritten;

    private static string InBrief(Exception failure) => failure.GetBaseException().Message.Split('\n')[0];

    private void OnTick(Tick tick)
    {
        if (tick == Tick.Deadline)
        {
            _alarm.Rang();
        }
        else if (tick == Tick.Retry)
        {
            _retry = null;
            _outbox.Retry();
        }
    }

    private void EndTurn()
    {
        if (_isLeaving)
        {
            if (!_isWriting)
                Write();
            if (!_isWriting)
                Context.Stop(Self);
            return;
        }

        // A full batch that can be written at once makes room for a second round.
        for (bool again = true; again;)
        {
            while (!Batch.IsFull && _inbox.TryTake(_canTake, out var from, out object message))
            {
                Take(from, message);
                CatchUp();
            }
            OnTurnEnding();
            again = Batch.IsFull && !_isWriting;
            if (!_isWriting)
                Write();
        }

        _workload.UndeliveredBytes = _outbox.Bytes;
        _alarm.Set(NextDeadline);
        if (_retry is null && !_outbox.IsEmpty)
            _retry = Context.System.Scheduler.ScheduleTellOnceCancelable(RetryInterval, Self, Tick.Retry, ActorRefs.NoSender);
    }

    private void Take(ActorId from, object message)
    {
        _workload.Messages++;
        if (message is not Instruction instruction)
        {
            OnMessage(from, message);
            return;
        }

        var errand = Batch.Errand = new Errand(instruction.Action);
        OnMessage(from, instruction.Message);
        Batch.Errand = null;
        Batch.Send(ActorId.Operations, errand.Report());
    }

    private void Write()
    {
        if (!HasUnwritten)
        {
            if (Batch.HasHeld)
                Release(Batch.TakeHeld());
            return;
        }

        var taken = _inbox.WriteTo(Batch.Buffer);
        var parcels = _outbox.WriteTo(Batch.Buffer);
        Batch.Record(new ClockRead(Now));
        var held = Batch.TakeHeld();
        byte[] row = Batch.Seal();
        byte[]? snapshot = TakeSnapshotIfDue(row.Length);

        _isWriting = true;
        _workload.BeginWrite();
        PersistAsync(row, _ =>
        {
            _isWriting = false;
            Surroundings.Writes.Succeeded();
            _workload.EndWrite(row.Length);
            _outbox.Release(parcels);
            Release(held);
            _inbox.Confirm(taken);
            if (snapshot is not null)
                SaveSnapshot(snapshot);
            CatchUp();
            EndTurn();
        });
    }

    private void Release(List<(IActorRef To, object Message)> held)
    {
        foreach (var (to, message) in held)
            to.Tell(message, Self);
    }

    // Memory runs ahead of the journal, so a snapshot is taken as a batch closes and saved when that batch is confirmed.
    private byte[]? TakeSnapshotIfDue(int rowBytes)
    {
        _snapshots.CountRow(rowBytes);
        if (!_snapshots.IsDue)
            return null;
        var records = new ArrayBufferWriter<byte>();
        foreach (object record in Snapshot().Concat(_inbox.Snapshot()).Concat(_outbox.Snapshot()).Append(new ClockRead(Now)))
            Records.Write(records, record);
        _snapshots.CountSnapshot(records.WrittenCount);
        return Row.Seal(records.WrittenSpan);
    }

    private void Restore(byte[] row)
    {
        foreach (object record in Row.Open(row))
        {
            switch (record)
            {
                case Parcel parcel:
                    _outbox.Restore(parcel);
                    break;
                case Delivered receipt:
                    _outbox.Restore(receipt);
                    break;
                case Taken note:
                    _inbox.Restore(note);
                    break;
                case ClockRead clock:
                    Batch.Now = clock.Time;
                    break;
                default:
                    Apply(record);
                    break;
            }
        }
    }

    private sealed class Tick : IDeadLetterSuppression, INoSerializationVerificationNeeded
    {
        public static readonly Tick Recovered = new(), Deadline = new(), Retry = new();
    }
}
