using System.Buffers;
using Akka.Actor;
using Akka.Event;
using Akka.Persistence;

namespace Exchange.Actors.Journal;

// Snapshots, and coming back from the latest one and the rows after it.
internal abstract partial class DurableActor
{
    private bool _isSnapshotDamaged;
    private long _previousSnapshotRow;

    protected sealed override void OnRecover(object message)
    {
        switch (message)
        {
            case SnapshotOffer { Snapshot: byte[] snapshot } offer when Row.FaultInDepth(snapshot) is { } fault:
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
                ReportDamage(Batch.RowNumber, "it was left out of the replay");
                Context.Stop(Self);
                break;
            case RecoveryCompleted:
                if (Surroundings.Damaged.Remove(Id))
                    Log.Info("{0} can read its rows again, and is back", PersistenceId);
                Self.Tell(Tick.Recovered);
                break;
        }
    }

    protected sealed override void OnRecoveryFailure(Exception reason, object? message = null)
    {
        // With a message, the database answered and it is the bytes that are at fault.
        if (message is not null || reason is JournalFormatException)
            ReportDamage(LastSequenceNr, reason.Message.TrimEnd('.'));
        else
            Log.Warning("{0} cannot read the journal and will try again: {1}", PersistenceId, InBrief(reason));
    }

    private void ReportDamage(long row, string fault)
    {
        string cause = $"Row {row} of {PersistenceId} in the journal cannot be read: {fault}.";
        if (Id.CanStopAlone)
            Surroundings.Damaged.Add(new Damage(Id, cause));
        else
            Surroundings.Fail($"{cause} Nothing was changed. Run exchange repair, or restore a backup.");
    }

    // Memory runs ahead of the journal, so a snapshot is taken as a batch closes and saved when that batch is confirmed.
    private byte[]? TakeSnapshotIfDue(int rowBytes)
    {
        _snapshots.CountRow(rowBytes);
        if (!_snapshots.IsDue)
            return null;
        var records = new ArrayBufferWriter<byte>(_snapshots.LikelyBytes);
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

    // The one before stays, in case the latest is ever found damaged.
    private void DropOldSnapshots(long latest)
    {
        if (_previousSnapshotRow > 0)
            DeleteSnapshots(new SnapshotSelectionCriteria(_previousSnapshotRow - 1));
        _previousSnapshotRow = latest;
    }
}
