using System.Buffers;
using Exchange.Actors.Journal;

namespace Exchange.Actors.Durability;

/// <summary>
/// The one durable mechanism under books, sessions and supervisors. It has a <see cref="StateMachine"/> apply each message at once,
/// and gathers what came of it in the open <see cref="Batch"/>. One batch is one journal row, one write is in flight, and nothing
/// leaves before its row is confirmed. After a failed write the driver discards the core and recovers a new one from the journal.
/// </summary>
internal sealed class DurableCore
{
    private readonly IDriver _driver;
    private readonly CoreSettings _settings;
    private readonly Inbox _inbox;
    private readonly Outbox _outbox;
    private readonly Batch _batch;
    private readonly StateMachine _machine;
    private readonly SnapshotSchedule _snapshots;
    private readonly Func<object, bool> _canTake;
    private PendingWrite? _writing;
    private bool _isStarted, _isDelivering, _isLeaving, _isPausing, _isRetryScheduled, _isGathering, _hasGathered;

    public DurableCore(ActorId actor, IDriver driver, CoreSettings settings, Workload workload, Func<Batch, StateMachine> create)
    {
        (_driver, _settings) = (driver, settings);
        _inbox = new Inbox(actor, driver.Tell);
        _outbox = new Outbox(actor, messages => driver.Route(messages.To, messages));
        _snapshots = new SnapshotSchedule(settings.SnapshotAfterBytes);
        _batch = new Batch(actor, _outbox, driver, settings) { Workload = workload, CatchUp = CatchUp };
        _machine = create(_batch);
        _canTake = message => _machine.CanTake(message is Instruction instruction ? instruction.Message : message);
    }

    /// <summary>When, by the venue's clock, the driver is to give the core a turn.</summary>
    public Timestamp NextDeadline => _isLeaving ? Timestamp.Never : _machine.NextDeadline;

    /// <summary>When, by <see cref="CoreSettings.Elapsed"/>, the driver is to give the core a turn.</summary>
    public Timestamp NextTimeout => _isLeaving ? Timestamp.Never : _machine.NextTimeout;

    /// <summary>The number of the last row that has been recovered, or handed to the driver.</summary>
    public long LastRow => _batch.RowNumber - 1;

    private bool HasUnwritten => _batch.HasEvents || _inbox.HasUnwritten || _outbox.HasUnwritten;

    /// <summary>Starts a recovery from a snapshot of the state as of a row.</summary>
    /// <exception cref="JournalFormatException">The snapshot cannot be read.</exception>
    public void RestoreSnapshot(long row, byte[] snapshot)
    {
        Restore(snapshot);
        _snapshots.CountSnapshot(snapshot.Length);
        _batch.RowNumber = row + 1;
    }

    /// <exception cref="JournalFormatException">The row cannot be read, or is not the next.</exception>
    public void RestoreRow(long number, byte[] row)
    {
        if (number != _batch.RowNumber++)
            throw new JournalFormatException("the row before it is missing");
        Restore(row);
        _snapshots.CountRow(row.Length);
    }

    /// <summary>Deals with one message, and says whether it was understood. The first one ends the recovery.</summary>
    public bool Receive(object message, Recipient sender)
    {
        _batch.Sender = sender;
        CatchUp();
        if (!_isStarted)
            Start();
        bool isUnderstood = Dispatch(message, sender);
        EndTurn();
        return isUnderstood;
    }

    /// <summary>The row that was given to <see cref="IDriver.Write"/> is confirmed.</summary>
    public void OnWritten()
    {
        var (taken, sent, held, snapshot) = _writing ?? throw new InvalidOperationException("No write is in flight.");
        (_writing, _batch.ReleasedRow) = (null, LastRow);
        if (!_isDelivering)
            ResumeDelivery();
        _outbox.Release(sent);
        _driver.Release(held);
        _inbox.Confirm(taken);
        if (snapshot is not null)
            _driver.SaveSnapshot(snapshot);
        CatchUp();
        EndTurn();
    }

    public void OnStopped() => _machine.OnStopped();

    private void Start()
    {
        _isStarted = true;
        _batch.Fence();
        if (!_settings.IsShared)
            ResumeDelivery();
        _machine.OnRecovered();
    }

    // On PostgreSQL a recovery can read a row that the standby lacks. The standby has it once it has confirmed a later one,
    // so there the recovered messages and acknowledgements wait for the actor's first write.
    private void ResumeDelivery()
    {
        _isDelivering = true;
        _inbox.Resume();
        _outbox.Resume();
    }

    private void CatchUp()
    {
        var clock = _settings.Clock.Now;
        if (clock >= _batch.Now)
            _batch.Now = clock;
        else
            _settings.Lag.Note(_batch.Actor, _batch.Now);
        if (_machine.NextDeadline <= _batch.Now)
            _machine.OnDeadline();
    }

    private bool Dispatch(object message, Recipient sender)
    {
        switch (message)
        {
            case MessageBatch messages:
                _inbox.Receive(messages, sender);
                return true;
            case Delivered receipt:
                _outbox.Acknowledge(receipt);
                return true;
            case Tick tick:
                OnTick(tick);
                return true;
            case GetProgress query:
                _batch.Tell(sender, new Progress(IsIdleExceptFor(query.Except), LastRow, _machine.NextDeadline));
                return true;
            case GetMark:
                _batch.Tell(sender, new Mark(_batch.Now, HasUnwritten ? _batch.RowNumber : LastRow));
                return true;
            case HandOver:
                _isLeaving = true;
                return true;
            default:
                return _machine.OnRequest(message) || message is Wake or WakeAll;
        }
    }

    private bool IsIdleExceptFor(ActorId? receiver) => !_machine.IsBusy && _writing is null && !HasUnwritten && _inbox.IsEmpty
        && _outbox.IsEmptyExceptFor(to => to == receiver || _settings.IsStopped(to));

    private void OnTick(Tick tick)
    {
        if (tick == Tick.Retry)
        {
            _isRetryScheduled = false;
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
            if (_writing is null)
                Write();
            if (_writing is null)
                _driver.Stop();
            return;
        }

        // A full batch that can be written at once makes room for a second round.
        for (bool again = true; again;)
        {
            TakeFromInbox();
            _machine.OnTurnEnding();
            again = _batch.IsFull && _writing is null;
            if (_writing is null && (again || !GathersMore()))
                Write();
        }

        _batch.Workload.UndeliveredBytes = _outbox.Bytes;
        if (!_isRetryScheduled && !_outbox.IsEmpty)
        {
            _isRetryScheduled = true;
            _driver.ScheduleRetry();
        }
    }

    // Some requests cost a book a millisecond each. It pauses to fetch other members' messages, so that they get their turns.
    private void TakeFromInbox()
    {
        var clock = _batch.Actor.IsBook && !_inbox.IsEmpty ? _settings.TurnClock : null;
        var ends = clock?.Now + _settings.LongestTurn;
        while (!_isPausing && !_batch.IsFull && _inbox.TryTake(_canTake, out var from, out object message))
        {
            Take(from, message);
            CatchUp();
            _isPausing = !_inbox.IsEmpty && clock?.Now >= ends;
            if (_isPausing)
                _driver.Enqueue(Tick.Paused);
        }
    }

    private void Take(ActorId from, object message)
    {
        _batch.Workload.Messages++;
        if (message is not Instruction instruction)
        {
            _machine.OnMessage(from, message);
            return;
        }

        var action = _batch.Action = new ActionInProgress(instruction.Action);
        _machine.OnMessage(from, instruction.Message);
        _batch.Action = null;
        _batch.Send(ActorId.Operations, action.Report());
    }

    // Messages that are waiting already go into the same row, instead of waiting for the write of a smaller one.
    private bool GathersMore()
    {
        if (!_isGathering && !_hasGathered && HasUnwritten && _driver.HasMessages)
        {
            _isGathering = true;
            _driver.Enqueue(Tick.Gathered);
        }
        _hasGathered = false;
        return _isGathering;
    }

    private void Write()
    {
        if (!HasUnwritten)
        {
            if (_batch.HasHeld)
                _driver.Release(_batch.TakeHeld());
            return;
        }

        var taken = _inbox.WriteTo(_batch.Buffer);
        var sent = _outbox.WriteTo(_batch.Buffer);
        _batch.Record(new ClockRead(_batch.Now));
        byte[] row = _batch.Seal();
        _writing = new PendingWrite(taken, sent, _batch.TakeHeld(), TakeSnapshotIfDue(row.Length));
        _driver.Write(row);
    }

    // Memory runs ahead of the journal, so a snapshot is taken as a batch closes and saved when that batch is confirmed.
    private byte[]? TakeSnapshotIfDue(int rowBytes)
    {
        _snapshots.CountRow(rowBytes);
        if (!_snapshots.IsDue)
            return null;
        var records = new ArrayBufferWriter<byte>(_snapshots.LikelyBytes);
        foreach (object record in _machine.Snapshot().Concat(_inbox.Snapshot()).Concat(_outbox.Snapshot()))
            Records.Write(records, record);
        Records.Write(records, new ClockRead(_batch.Now));
        _snapshots.CountSnapshot(records.WrittenCount);
        return RowFormat.Seal(records.WrittenSpan);
    }

    private void Restore(byte[] row)
    {
        foreach (object record in RowFormat.Open(row))
        {
            if (record is MessageBatch sent)
                _outbox.Restore(sent);
            else if (record is Delivered receipt)
                _outbox.Restore(receipt);
            else if (record is Taken note)
                _inbox.Restore(note);
            else if (record is ClockRead clock)
                _batch.Now = clock.Time;
            else
                _machine.Apply(record);
        }
    }

    private readonly record struct PendingWrite(Taken[] Taken, List<MessageBatch> Sent, List<HeldOutput> Held, byte[]? Snapshot);
}

/// <summary>A message from a driver to its own core.</summary>
internal sealed class Tick
{
    /// <summary>Only gives the core a turn, in which it looks at the clocks.</summary>
    public static readonly Tick Turn = new();

    /// <summary>Unacknowledged messages are due to be sent again.</summary>
    public static readonly Tick Retry = new();

    /// <summary>The messages that were waiting when the core had something to write have been dealt with.</summary>
    public static readonly Tick Gathered = new();

    /// <summary>The messages that were waiting when a book paused have been fetched.</summary>
    public static readonly Tick Paused = new();
}
