using System.Diagnostics;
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
internal abstract partial class DurableActor : UntypedPersistentActor
{
    private static readonly TimeSpan RetryInterval = TimeSpan.FromMilliseconds(200);

    private readonly Inbox _inbox;
    private readonly Outbox _outbox;
    private readonly Alarm _alarm;
    private readonly Func<object, bool> _canTake;
    private readonly Workload _workload;
    private readonly SnapshotSchedule _snapshots;
    private bool _isStarted;
    private bool _isDelivering;
    private bool _isLeaving;
    private bool _isWriting;
    private bool _isPausing;
    private ICancelable? _retry;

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
        var clock = Surroundings.Clock.Now;
        if (clock >= Now)
            Batch.Now = clock;
        else
            Surroundings.Lag.Note(Id, Now);
        if (NextDeadline <= Now)
            OnDeadline();
    }

    protected sealed override void OnCommand(object message)
    {
        CatchUp();
        if (!_isStarted)
        {
            _isStarted = true;
            Surroundings.Sync?.Committed();

            // A row of our own fences off the last owner: a write of its that is still on its way fails, or else this one does.
            Fence();
            Surroundings.Residents.BeginWork(Id, Self);
            if (!Surroundings.IsShared)
                ResumeDelivery();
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
                Reply(new Progress(IsIdleExceptFor(query.Except), LastSequenceNr, NextDeadline));
                break;
            case GetMark:
                Reply(new Mark(Now, HasUnwritten ? Batch.RowNumber : Batch.RowNumber - 1));
                break;
            case HandOver:
                _isLeaving = true;
                Surroundings.Residents.EndWork(Id, Self);
                break;
            case Crash:
                Context.Stop(Self);
                Sender.Tell(new Crashing(Self));
                return;
            case SaveSnapshotSuccess saved:
                DropOldSnapshots(saved.Metadata.SequenceNr);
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

    // Whether it failed or is moving to another node, an actor has to come back by itself: it may have deadlines and undelivered parcels.
    protected override void PostStop()
    {
        _alarm.Dispose();
        _retry?.Cancel();
        Surroundings.Residents.EndWork(Id, Self);
        Surroundings.Residents.Remove(Id, _workload);
        Surroundings.Router.WakeSoon(Id);
        base.PostStop();
    }

    private bool HasUnwritten => Batch.HasEvents || _inbox.HasUnwritten || _outbox.HasUnwritten;

    private static string InBrief(Exception failure) => failure.GetBaseException().Message.Split('\n')[0];

    // A damaged receiver acknowledges nothing until it is repaired, so nobody waits for it.
    private bool IsIdleExceptFor(ActorId? receiver) => !IsBusy && !_isWriting && !HasUnwritten && _inbox.IsEmpty
        && _outbox.IsEmptyExceptFor(to => to == receiver || Surroundings.Damaged.Has(to));

    // On PostgreSQL a recovery can read a row that the standby lacks. The standby has it once it has confirmed a later one,
    // so there the recovered parcels and acknowledgements wait for the actor's first write.
    private void ResumeDelivery()
    {
        _isDelivering = true;
        _inbox.Resume();
        _outbox.Resume();
    }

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
        else if (tick == Tick.Gathered)
        {
            (_isGathering, _hasGathered) = (false, true);
        }
        else if (tick == Tick.Paused)
        {
            _isPausing = false;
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
            TakeFromInbox();
            OnTurnEnding();
            again = Batch.IsFull && !_isWriting;
            if (!_isWriting && (again || !GathersMore()))
                Write();
        }

        _workload.UndeliveredBytes = _outbox.Bytes;
        _alarm.Set(NextDeadline);
        if (_retry is null && !_outbox.IsEmpty)
            _retry = Context.System.Scheduler.ScheduleTellOnceCancelable(RetryInterval, Self, Tick.Retry, ActorRefs.NoSender);
    }

    // Some requests cost a book a millisecond each. It pauses to fetch other members' parcels from its mailbox, so that they get their turns.
    private void TakeFromInbox()
    {
        long began = Stopwatch.GetTimestamp();
        while (!_isPausing && !Batch.IsFull && _inbox.TryTake(_canTake, out var from, out object message))
        {
            Take(from, message);
            CatchUp();
            _isPausing = Id.IsBook && !_inbox.IsEmpty && Stopwatch.GetElapsedTime(began) >= Surroundings.LongestTurn;
            if (_isPausing)
                Self.Tell(Tick.Paused, ActorRefs.NoSender);
        }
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

    private sealed class Tick : IDeadLetterSuppression, INoSerializationVerificationNeeded
    {
        public static readonly Tick Recovered = new(), Deadline = new(), Retry = new(), Gathered = new(), Paused = new();
    }
}
