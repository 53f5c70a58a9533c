using Exchange.Actors.Durability;
using Exchange.Actors.Journal;
using Exchange.Actors.Time;

namespace Exchange.Actors.Supervisors;

/// <summary>Answered by <see cref="PresenceNow"/>.</summary>
internal sealed record GetPresence;

/// <param name="Days">Those of this month and the last.</param>
/// <param name="Providers">The members that have the status now.</param>
internal sealed record PresenceNow(DateOnly Today, DayPresence[] Days, MemberId[] Providers);

/// <param name="Interval">How often figures are journaled. It is real time, since no figure depends on it.</param>
internal sealed record LiquiditySettings(TimeSpan Interval);

/// <summary>Reads other actors' rows for a <see cref="LiquidityMachine"/>, outside its turns.</summary>
internal interface IPresenceWorker
{
    /// <summary>Has the reader catch up, and then sends <see cref="PresenceMeasured"/>. Until then the reader is the worker's.</summary>
    void Measure(PresenceReader reader, Timestamp until);

    void Cancel();
}

internal sealed record PresenceMeasured(Exception? Fault);

/// <summary>
/// Measures members' presence in one instrument (§3.1), on days when it has orders or a provider. The book tells it nothing:
/// its worker reads the book's rows, when it is asked, at intervals and at the end of the day.
/// </summary>
internal sealed class LiquidityMachine(Batch batch, IPresenceWorker worker, LiquiditySettings settings) : StateMachine(batch)
{
    private const int MaxWaiters = 64;

    private readonly Dictionary<DateOnly, DayPresence> _days = [];
    private readonly Queue<Recipient> _waiting = new();
    private PresenceCheckpoint _checkpoint = PresenceCheckpoint.Start;
    private PresenceWatched _watched = new(default, default);
    private PresenceReader? _reader;
    private Recipient[] _askers = [];
    private Timestamp _retryAt;
    private Timestamp _intervalEnds = Timestamp.Never;
    private bool _isReading;
    private bool _isRecordDue;

    public override Timestamp NextTimeout => _intervalEnds;

    public override bool IsBusy => _isReading;

    public override Timestamp NextDeadline => _isReading || IsIdle ? Timestamp.Never : Timestamp.Max(DayEnds, _retryAt);

    private bool IsIdle => _checkpoint.At >= _watched.Until && !_checkpoint.HasProviders;

    private Timestamp DayEnds => TradingDay.End(TradingDay.Of(Timestamp.Max(_checkpoint.At, _watched.From)));

    public override void OnDeadline() => Read();

    public override void OnMessage(ActorId from, object message)
    {
        var day = ((WatchDay)message).Day;
        if (IsIdle)
            _reader = null;
        Emit(new PresenceWatched(IsIdle ? TradingDay.Start(day) : _watched.From, Timestamp.Max(_watched.Until, TradingDay.End(day))));
    }

    public override bool OnRequest(object request)
    {
        switch (request)
        {
            case GetPresence:
                if (_waiting.Count == MaxWaiters)
                    _waiting.Dequeue();
                _waiting.Enqueue(Batch.Sender);
                return true;
            case PresenceMeasured { Fault: { } fault }:
                Log.Warning("{0} could not measure presence, and will try again: {1}", Id, fault.Message);
                (_reader, _isReading, _isRecordDue, _retryAt) = (null, false, false, Now + settings.Interval);
                Answer(_askers, new Declined($"Presence in instrument {Id.Number} cannot be measured just now: {fault.Message.TrimEnd('.')}."));
                return true;
            case PresenceMeasured:
                _isReading = false;
                Record(_reader!);
                Answer(_askers, Presence());
                return true;
            default:
                return false;
        }
    }

    public override void OnTurnEnding()
    {
        if (_intervalEnds <= Batch.Elapsed)
            (_isRecordDue, _intervalEnds) = (true, Timestamp.Never);
        if (IsIdle)
        {
            if (_waiting.Count > 0)
                Answer(TakeWaiting(), Presence());
            return;
        }

        if (!_isReading && (_waiting.Count > 0 || _isRecordDue || NextDeadline <= Now))
            Read();
        if (!_isReading && _intervalEnds == Timestamp.Never)
            _intervalEnds = Batch.Elapsed + settings.Interval;
    }

    public override void Apply(object @event)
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

    public override IEnumerable<object> Snapshot() => [_watched, _checkpoint, .. _days.Values];

    public override void OnStopped() => worker.Cancel();

    private void Read()
    {
        _isReading = true;
        _reader ??= new PresenceReader(new InstrumentId(Id.Number), _checkpoint, _watched.From);
        _askers = TakeWaiting();
        worker.Measure(_reader, Timestamp.Max(_watched.Until, DayEnds));
    }

    // A query writes no row, and neither does an interval in which no obliged time has passed.
    private void Record(PresenceReader reader)
    {
        var ended = reader.Meter.TakeEnded();
        if (ended.Length == 0 && !_isRecordDue)
            return;
        _isRecordDue = false;
        DayPresence[] news = [.. ended.Append(reader.Meter.Today).Where(IsNews)];
        foreach (var day in news)
            Emit(day);
        if (ended.Length == 0 && (news.Length == 0 || !reader.IsCheckpointDue))
            return;

        // A day that has been begun is finished, even if its last provider has gone.
        var checkpoint = reader.TakeCheckpoint();
        var today = TradingDay.Of(checkpoint.At);
        if (checkpoint.At > TradingDay.Start(today) && _watched.Until < TradingDay.End(today))
            Emit(_watched with { Until = TradingDay.End(today) });
        Emit(checkpoint);
    }

    private bool IsNews(DayPresence day) => _days.GetValueOrDefault(day.Day) is { } old
        ? (old.Obliged, old.IsOver, old.RequiredTime, old.TradingDays) != (day.Obliged, day.IsOver, day.RequiredTime, day.TradingDays)
        : day.Members.Length > 0;

    private PresenceNow Presence() => IsIdle || _reader?.Meter is not { } meter
        ? new PresenceNow(TradingDay.Of(Now), [.. _days.Values], [])
        : new PresenceNow(TradingDay.Of(meter.At), [.. _days.Values.Prepend(meter.Today).DistinctBy(day => day.Day)], meter.Conditions.Providers);

    private Recipient[] TakeWaiting()
    {
        Recipient[] askers = [.. _waiting];
        _waiting.Clear();
        return askers;
    }

    private void Answer(Recipient[] askers, object answer)
    {
        foreach (var asker in askers)
            Batch.Tell(asker, answer);
    }
}
