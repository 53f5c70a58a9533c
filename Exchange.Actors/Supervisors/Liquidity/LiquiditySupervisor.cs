using Akka.Actor;
using Akka.Event;
using Exchange.Actors.Journal;
using Exchange.Actors.Time;

namespace Exchange.Actors.Supervisors;

/// <summary>Answered by <see cref="PresenceNow"/>.</summary>
internal sealed record GetPresence : IDeadLetterSuppression;

/// <param name="Days">Those of this month and the last.</param>
/// <param name="Providers">The members that have the status now.</param>
internal sealed record PresenceNow(DateOnly Today, DayPresence[] Days, MemberId[] Providers) : IDeadLetterSuppression;

/// <summary>
/// Measures members' presence in one instrument (§3.1), on days when it has orders or a provider. The book tells it nothing:
/// it reads the book's rows on another thread, when it is asked, at intervals and at the end of the day.
/// </summary>
/// <param name="interval">In real time, since no figure depends on it.</param>
internal sealed class LiquiditySupervisor(ActorId actor, Surroundings surroundings, PresenceSources sources, TimeSpan interval)
    : DurableActor(actor, surroundings), IWithTimers
{
    private const int MaxWaiters = 64;

    private readonly Dictionary<DateOnly, DayPresence> _days = [];
    private readonly Queue<IActorRef> _waiting = new();
    private readonly Cancelable _life = new(Context.System.Scheduler);
    private PresenceCheckpoint _checkpoint = PresenceCheckpoint.Start;
    private PresenceWatched _watched = new(default, default);
    private PresenceReader? _reader;
    private Timestamp _retryAt;
    private bool _isReading;
    private bool _isRecordDue;

    public ITimerScheduler Timers { get; set; } = null!;

    protected override bool IsBusy => _isReading;

    protected override Timestamp NextDeadline => _isReading || IsIdle ? Timestamp.Never : Timestamp.Max(DayEnds, _retryAt);

    private bool IsIdle => _checkpoint.At >= _watched.Until && !_checkpoint.HasProviders;

    private Timestamp DayEnds => TradingDay.End(TradingDay.Of(Timestamp.Max(_checkpoint.At, _watched.From)));

    protected override void OnDeadline() => Read();

    protected override void OnMessage(ActorId from, object message)
    {
        var day = ((WatchDay)message).Day;
        if (IsIdle)
            _reader = null;
        Commit(new PresenceWatched(IsIdle ? TradingDay.Start(day) : _watched.From, Timestamp.Max(_watched.Until, TradingDay.End(day))));
    }

    protected override bool OnRequest(object request)
    {
        switch (request)
        {
            case GetPresence:
                if (_waiting.Count == MaxWaiters)
                    _waiting.Dequeue();
                _waiting.Enqueue(Sender);
                return true;
            case IntervalPassed:
                _isRecordDue = true;
                return true;
            case ReadEnded { Fault: { } fault } ended:
                Log.Warning("{0} could not measure presence, and will try again: {1}", Id, fault.Message);
                (_reader, _isReading, _isRecordDue, _retryAt) = (null, false, false, Now + interval);
                Answer(ended.Askers, new Declined($"Presence in instrument {Id.Number} cannot be measured just now: {fault.Message.TrimEnd('.')}."));
                return true;
            case ReadEnded ended:
                _isReading = false;
                Record(_reader!);
                Answer(ended.Askers, Presence());
                return true;
            default:
                return false;
        }
    }

    protected override void OnTurnEnding()
    {
        if (IsIdle)
        {
            if (_waiting.Count > 0)
                Answer(TakeWaiting(), Presence());
            return;
        }

        if (!_isReading && (_waiting.Count > 0 || _isRecordDue || NextDeadline <= Now))
            Read();
        if (!_isReading && !Timers.IsTimerActive(nameof(IntervalPassed)))
            Timers.StartSingleTimer(nameof(IntervalPassed), new IntervalPassed(), interval);
    }

    protected override void Apply(object @event)
    {
        switch (@event)
        {
            case PresenceWatched watched:
                _watched = watched;
                break;
            case PresenceCheckpoint checkpoint:
                _checkpoint = checkpoint;
                break;
            case DayPresence day:
                _days[day.Day] = day;
                foreach (var old in _days.Keys.Where(old => old < day.Day.AddDays(1 - day.Day.Day).AddMonths(-1)).ToArray())
                    _days.Remove(old);
                break;
        }
    }

    protected override IEnumerable<object> Snapshot() => [_watched, _checkpoint, .. _days.Values];

    protected override void PostStop()
    {
        _life.Cancel();
        _life.Dispose();
        base.PostStop();
    }

    private void Read()
    {
        _isReading = true;
        _reader ??= new PresenceReader(new InstrumentId(Id.Number), sources, _checkpoint, _watched.From);
        var (reader, until, askers, stop) = (_reader, Timestamp.Max(_watched.Until, DayEnds), TakeWaiting(), _life.Token);
        _ = Task.Run(() => reader.CatchUpAsync(until, stop), stop)
            .PipeTo(Self, success: () => new ReadEnded(askers, null), failure: fault => new ReadEnded(askers, fault.GetBaseException()));
    }

    // Being asked writes nothing by itself, and neither does an interval in which no obliged time has passed.
    private void Record(PresenceReader reader)
    {
        var ended = reader.Meter.TakeEnded();
        if (ended.Length == 0 && !_isRecordDue)
            return;
        _isRecordDue = false;
        DayPresence[] news = [.. ended.Append(reader.Meter.Today).Where(IsNews)];
        foreach (var day in news)
            Commit(day);
        if (ended.Length == 0 && (news.Length == 0 || !reader.IsCheckpointDue))
            return;

        // A day that has been begun is finished, even if its last provider has gone.
        var checkpoint = reader.TakeCheckpoint();
        var today = TradingDay.Of(checkpoint.At);
        if (checkpoint.At > TradingDay.Start(today) && _watched.Until < TradingDay.End(today))
            Commit(_watched with { Until = TradingDay.End(today) });
        Commit(checkpoint);
    }

    private bool IsNews(DayPresence day) => _days.GetValueOrDefault(day.Day) is { } old
        ? (old.Obliged, old.IsOver, old.RequiredTime, old.TradingDays) != (day.Obliged, day.IsOver, day.RequiredTime, day.TradingDays)
        : day.Members.Length > 0;

    private PresenceNow Presence() => IsIdle || _reader?.Meter is not { } meter
        ? new PresenceNow(TradingDay.Of(Now), [.. _days.Values], [])
        : new PresenceNow(TradingDay.Of(meter.At), [.. _days.Values.Prepend(meter.Today).DistinctBy(day => day.Day)], meter.Conditions.Providers);

    private IActorRef[] TakeWaiting()
    {
        IActorRef[] askers = [.. _waiting];
        _waiting.Clear();
        return askers;
    }

    private void Answer(IActorRef[] askers, object answer)
    {
        foreach (var asker in askers)
            Batch.Tell(asker, answer);
    }

    private sealed record IntervalPassed : IDeadLetterSuppression, INoSerializationVerificationNeeded;

    private sealed record ReadEnded(IActorRef[] Askers, Exception? Fault) : IDeadLetterSuppression, INoSerializationVerificationNeeded;
}
