using Exchange.Actors.Durability;
using Exchange.Actors.Intake;
using Exchange.Actors.Journal;
using Exchange.Actors.Time;
using MessagePack;

namespace Exchange.Actors.Supervisors;

/// <summary>The venue files' calendar.</summary>
internal sealed record FileCalendar(CalendarEntry[] Entries, FileVersion[]? Versions = null) : IFileOffer
{
    public FileSet Set => FileSet.Calendar;
}

/// <summary>The venue's own calendar entries.</summary>
[Stored(62), MessagePackObject]
internal sealed record CalendarRecorded([property: Key(0)] CalendarEntry[] Entries);

[Stored(63), MessagePackObject]
internal sealed record PhaseBegun([property: Key(0)] Timestamp Time, [property: Key(1)] DateOnly Day, [property: Key(2)] DayPhase Phase);

/// <summary>Answered by the latest <see cref="PhaseBegun"/>.</summary>
internal sealed record GetPhase;

/// <summary>
/// Runs the trading day (§9): owns the calendar, journals each phase and starts each day. After an outage it goes straight to the present phase.
/// Books and sessions read their own deadlines off the clock, so that no order slips through while a message is on its way.
/// </summary>
internal sealed class DayMachine(Batch batch) : StateMachine(batch)
{
    private CalendarRecorded _calendar = new([]);
    private PhaseBegun? _phase;
    private Timestamp _phaseEnds;

    public override Timestamp NextDeadline => _phaseEnds;

    private FileGate<FileCalendar> Files => field ??= new(Review, TakeIn, taken => Emit(taken));

    public override void OnDeadline()
    {
        var begun = new PhaseBegun(Now, TradingDay.Of(Now), TradingDay.PhaseAt(Now));
        if (_phase is not null && begun.Day != _phase.Day)
            Batch.Send(ActorId.InstrumentSupervisor, begun);
        Emit(begun);
        Log.Info("Trading day {0}: {1}", begun.Day.ToString("O"), begun.Phase);
    }

    public override void OnMessage(ActorId from, object message)
    {
        if (Files.Confirm((ConfirmFiles)message) is { } refusal)
            Batch.Refuse(refusal);
    }

    public override bool OnRequest(object request) => Answer(request is GetPhase ? _phase : Files.Answer(request));

    public override void Apply(object @event)
    {
        if (@event is PhaseBegun begun)
            (_phase, _phaseEnds) = (begun, TradingDay.End(begun.Day, begun.Phase));
        else if (@event is FilesTaken taken)
            Files.History.Apply(taken);
        else
            _calendar = (CalendarRecorded)@event;
    }

    public override IEnumerable<object> Snapshot() => new object?[] { _calendar, Files.History.Snapshot(), _phase }.OfType<object>();

    private FileReview Review(FileCalendar files) => new()
    {
        Doubts = files.Entries is [] && _calendar.Entries is not [] ? ["calendar.csv would lose all of its rows."] : [],
    };

    private void TakeIn(FileCalendar files)
    {
        if (files.Entries.SequenceEqual(_calendar.Entries))
            return;
        Emit(new CalendarRecorded(files.Entries));
        Batch.Pass(ActorId.InstrumentSupervisor, _calendar);
    }
}
