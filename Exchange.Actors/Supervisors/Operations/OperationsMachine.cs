using Exchange.Actors.Durability;
using Exchange.Actors.Journal;
using Exchange.Actors.Time;

namespace Exchange.Actors.Supervisors;

/// <summary>
/// Where every operator's action comes in. It journals who, when and why, hands the action to the supervisor that owns its subject,
/// and follows it to the last book. An action that meets a failed node completes by itself once the node is replaced.
/// </summary>
internal sealed class OperationsMachine(Batch batch) : StateMachine(batch)
{
    /// <summary>How many actions are kept in memory, to be listed and to be recognised when repeated. The journal has them all.</summary>
    public const int Remembered = 10_000;

    private const int MaxWaiters = 16;

    private readonly Dictionary<long, Entry> _byNumber = [];
    private readonly Dictionary<string, Entry> _byKey = [];
    private readonly Dictionary<TradeId, TradeReviewed> _reviews = [];
    private readonly NoticePublisher _notices = new(batch);
    private long _last;

    private IEnumerable<Entry> Entries => _byNumber.Values.OrderBy(entry => entry.Record.Number);

    public override void OnMessage(ActorId from, object message)
    {
        if (message is InstructionDone step)
            Advance(from, step);
        else if (message is NoticeDrafted draft)
            _notices.Publish(draft);
        else
            Emit((TradeReviewed)message);
    }

    public override bool OnRequest(object request)
    {
        switch (request)
        {
            case Act act:
                Begin(act);
                return true;
            case GetActions query:
                var chosen = Entries.Reverse().Where(entry => (query.Number ?? entry.Record.Number) == entry.Record.Number && (query.Key ?? entry.Record.Key) == entry.Record.Key);
                Reply(new ActionRecords([.. chosen.Take(query.Most).Select(entry => entry.Current)]));
                return true;
            case GetOpenReviews:
                Reply(new OpenReviews([.. _reviews.Values.OrderBy(review => review.Time)]));
                return true;
            case GetNoticesAfter query:
                Reply(_notices.After(query.Number));
                return true;
            default:
                return false;
        }
    }

    public override void Apply(object @event)
    {
        switch (@event)
        {
            case ActionRecord record:
                _byNumber[_last = record.Number] = _byKey[record.Key] = new Entry(record);
                if (_byNumber.Remove(_last - Remembered, out var oldest))
                    _byKey.Remove(oldest.Record.Key);
                break;
            case ActionAdvanced advanced:
                _byNumber[advanced.Step.Action].Advance(advanced);
                break;
            case TradeReviewed { State: ReviewState.UnderReview } review:
                _reviews[review.Trade.Id] = review;
                break;
            case TradeReviewed decided:
                _reviews.Remove(decided.Trade.Id);
                break;
            default:
                _notices.Apply(@event);
                if (@event is WordsSettled { IsPublished: false } settled)
                    _byNumber[settled.Action].Note("No notice was published, since nothing changed that a notice tells of.");
                break;
        }
    }

    public override IEnumerable<object> Snapshot() => [.. Entries.Select(entry => entry.Current), .. _reviews.Values, .. _notices.Snapshot()];

    private void Advance(ActorId by, InstructionDone step)
    {
        Emit(new ActionAdvanced(Now, by, step));
        if (_byNumber[step.Action] is not { Record.Finished: not null } entry)
            return;
        if (_notices.HasWordsFor(step.Action))
            Emit(new WordsSettled(step.Action, IsPublished: false));
        var record = entry.Record;
        Log.Info("Action {0} by {1}, {2}: {3}", record.Number, record.Who, record.What, record.Effects.Refusal ?? "done");
        while (entry.Waiters.TryDequeue(out var waiter))
            Batch.Tell(waiter, record);
    }

    private void Begin(Act act)
    {
        if (_byKey.TryGetValue(act.Key, out var known) && known.Record.What != act.What)
        {
            Reply(new Declined($"The key {act.Key} was used for another action: {known.Record.What}."));
            return;
        }

        if (known is null && _byNumber.GetValueOrDefault(_last + 1 - Remembered) is { Record.Finished: null })
        {
            Reply(new Declined($"An action from {Remembered} actions ago has not finished, so no more are taken."));
            return;
        }

        var entry = known ?? Dispatch(act);
        if (entry.Record.Finished is not null || !act.Wait)
        {
            Reply(entry.Current);
            return;
        }

        if (entry.Waiters.Count == MaxWaiters)
            entry.Waiters.Dequeue();
        entry.Waiters.Enqueue(Batch.Sender);
    }

    private Entry Dispatch(Act act)
    {
        // The time since which trades are broken is checked here, since an outage may hold the action up on its way.
        string? refusal = act.Action is not SetStatus { Since: { } since } ? null
            : since > Now ? "The time since which trades are to be broken is in the future."
            : since < TradingDay.Start(TradingDay.Of(Now)) ? "Only today's trades can be broken, so the time since which must be after 04:00 today."
            : null;

        // These actions end here. A drain is only recorded: the caller then tells the node, which is no durable actor.
        if (refusal is not null || act.Action is DrainNode or PublicNotice)
        {
            if (act.Action is PublicNotice notice)
                _notices.Publish(notice);
            Emit(new ActionRecord(_last + 1, Now, act.Key, act.Who, act.Why, act.What, [], new Effects(Refusal: refusal), Finished: Now));
            return _byNumber[_last];
        }

        var owner = act.Action switch
        {
            SetBar => ActorId.KillSwitch,
            MapShortCodes => ActorId.RecordKeeper,
            ConfirmFiles confirm => ActorId.OwnerOf(confirm.Set),
            PutMember or PutSession or DeleteOrder or ReviewTrade or SetProvider or SetExceptional => ActorId.SessionSupervisor,
            _ => ActorId.InstrumentSupervisor,
        };
        object action = act.Action is SetStatus { Status: TradingStatus.Suspended, Since: null } suspension ? suspension with { Since = Now } : act.Action;
        Emit(new ActionRecord(_last + 1, Now, act.Key, act.Who, act.Why, act.What, [new Awaited(owner, 1)]));
        if (act.Notice is { } words)
            _notices.Keep(_last, words);
        Batch.Send(owner, new Instruction(_last, action));
        return _byNumber[_last];
    }

    private sealed class Entry(ActionRecord record)
    {
        private readonly Dictionary<ActorId, int> _awaited = record.Awaited.ToDictionary(awaited => awaited.Actor, awaited => awaited.Count);

        public ActionRecord Record { get; private set; } = record with { Awaited = [] };

        public ActionRecord Current => Record with { Awaited = [.. _awaited.Select(awaited => new Awaited(awaited.Key, awaited.Value))] };

        public Queue<Recipient> Waiters { get; } = new();

        public void Advance(ActionAdvanced advanced)
        {
            foreach (var actor in advanced.Step.PassedTo)
                Count(actor, 1);
            Count(advanced.By, -1);
            Record = Record with { Effects = Record.Effects.Plus(advanced.Step.Effects), Finished = _awaited.Count == 0 ? advanced.Time : null };
            if (_awaited.Count == 0)
                _awaited.TrimExcess();
        }

        public void Note(string note) => Record = Record with { Effects = Record.Effects with { Note = $"{Record.Effects.Note} {note}".TrimStart() } };

        private void Count(ActorId actor, int more)
        {
            if ((_awaited[actor] = _awaited.GetValueOrDefault(actor) + more) == 0)
                _awaited.Remove(actor);
        }
    }
}
