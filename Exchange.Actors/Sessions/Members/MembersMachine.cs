using Exchange.Actors.Durability;
using Exchange.Actors.Intake;
using Exchange.Actors.Journal;

namespace Exchange.Actors.Sessions;

/// <summary>Owns the members and their sessions, keeps each session told of its settings, and wakes them all when a node may have been lost.</summary>
internal sealed class MembersMachine : StateMachine
{
    private readonly MemberRegister _register;
    private readonly MemberAdmission _admission;
    private readonly FileGate<FileMembers> _files;

    public MembersMachine(Batch batch) : base(batch)
    {
        _register = new(batch);
        _admission = new(batch, _register);
        _files = new(_admission.Review.Findings, _admission.TakeIn, taken => Emit(taken));
    }

    public override void OnRecovered() => WakeSessions();

    public override void OnMessage(ActorId from, object message)
    {
        string? refusal = null;
        switch (message)
        {
            case SelfTradePolicy policy:
                _register.Change(() => Emit(policy));
                break;
            case SetBar bar:
                // A session that is barred already is told again, so that a repeated kill does not finish before the first.
                _register.Change(() => Emit(bar), tellAnyway: session => (bar.IsSession ? session.Name : session.Member) == bar.Name);
                _register.Announce(bar);
                break;
            case ConfirmFiles confirm:
                refusal = _files.Confirm(confirm);
                break;
            case PutMember put:
                refusal = _admission.Put(put);
                break;
            case PutSession put:
                refusal = _admission.Put(put);
                break;
            case SetProvider set:
                refusal = _admission.Put(set);
                break;
            case SymbolsChanged renamed:
                _register.Change(() => _admission.Rename(renamed));
                break;
            case SetExceptional { Member: { } code } when !_register.AllMembers.ContainsKey(code):
                refusal = $"There is no member {code}.";
                break;
            case SetExceptional set:
                Batch.Pass(ActorId.InstrumentSupervisor, new SetExemption(set.Member is null ? null : _register.AllMembers[set.Member].Id, set.IsOn));
                break;
            case DeleteOrder delete when _register.AllSessions.Values.Any(session => session.Id == delete.Id.Session):
                Batch.Pass(ActorId.Of(delete.Id.Session), delete);
                break;
            case DeleteOrder delete:
                refusal = $"There is no order {delete.Id}.";
                break;
            case ReviewTrade { Step: >= ReviewStep.Request } review when !_register.AllMembers.ContainsKey(review.Member ?? ""):
                refusal = $"There is no member {review.Member}.";
                break;
            case ReviewTrade review:
                SessionId[] sessions = [.. _register.AllSessions.Values.Where(session => session.Current.Member == review.Member).Select(session => session.Id)];
                Batch.Pass(ActorId.InstrumentSupervisor, new ReviewForBook(review, sessions));
                break;
            default:
                throw Unexpected(message);
        }

        if (refusal is not null)
            Batch.Refuse(refusal);
    }

    public override bool OnRequest(object request)
    {
        if (request is WakeAll)
            WakeSessions();
        return request is WakeAll || Answer(request switch
        {
            GetLogins query => _register.LoginsAfter(query.HaveVersion),
            GetMembers => _register.States,
            _ => _files.Answer(request),
        });
    }

    public override void Apply(object @event)
    {
        _register.Apply(@event);
        if (@event is FilesTaken taken)
            _files.History.Apply(taken);
    }

    public override IEnumerable<object> Snapshot() => [_files.History.Snapshot(), .. _register.Snapshot()];

    private void WakeSessions()
    {
        foreach (var session in _register.AllSessions.Values)
            Batch.Wake(ActorId.Of(session.Id));
    }
}
