using Akka.Actor;
using Akka.Event;

namespace Exchange.Actors.Journal;

// Group commit: closing a batch, writing it, and letting out what it held.
internal abstract partial class DurableActor
{
    private bool _isGathering;
    private bool _hasGathered;

    protected sealed override void OnPersistFailure(Exception cause, object @event, long sequenceNr)
    {
        _workload.Node.CountFailure();
        Log.Error("{0} could not write row {1} and will recover from the journal: {2}", PersistenceId, sequenceNr, InBrief(cause));
    }

    // Akka would carry on after a rejected write, but our state has run ahead of it.
    protected sealed override void OnPersistRejected(Exception cause, object @event, long sequenceNr)
    {
        OnPersistFailure(cause, @event, sequenceNr);
        Context.Stop(Self);
    }

    // What is in the mailbox already goes into the same row, instead of waiting for the write of a smaller one.
    private bool GathersMore()
    {
        if (!_isGathering && !_hasGathered && HasUnwritten && ((ActorCell)Context).HasMessages)
        {
            _isGathering = true;
            Self.Tell(Tick.Gathered, ActorRefs.NoSender);
        }
        _hasGathered = false;
        return _isGathering;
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
        var timing = _workload.BeginWrite(row.Length);
        PersistAsync(row, _ =>
        {
            _isWriting = false;
            Surroundings.Sync?.Committed();
            if (!_isDelivering)
                ResumeDelivery();
            _outbox.Release(parcels);
            Release(held, timing);
            _inbox.Confirm(taken);
            if (snapshot is not null)
                SaveSnapshot(snapshot);
            CatchUp();
            EndTurn();
        });
    }

    private void Release(List<(IActorRef To, object Message)> held, WriteTiming? timing = null)
    {
        var self = Self;
        void Send()
        {
            timing?.End();
            foreach (var (to, message) in held)
                to.Tell(message, self);
        }

        if (held.Count > 0 && Surroundings.Sync is { } sync)
            sync.Then(Send);
        else
            Send();
    }
}
