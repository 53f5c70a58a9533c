using Exchange.Actors.Durability;
using Exchange.Actors.Journal;
using Exchange.Actors.Sessions;

namespace Exchange.Actors.Supervisors;

/// <summary>
/// Decides and records who is killed (§2.5) or suspended (R 2.10). The sessions carry it out: each is blocked durably, cuts its connection
/// and withdraws its orders behind any that are still on their way, so the action finishes only when every book has confirmed.
/// </summary>
internal sealed class KillSwitchMachine(Batch batch) : StateMachine(batch)
{
    private readonly Dictionary<string, RosterEntry> _roster = [];
    private readonly Dictionary<(string Name, bool IsSession), SetBar> _bars = [];

    public override void OnMessage(ActorId from, object message)
    {
        if (message is not SetBar bar)
            Emit((RosterEntry)message);
        else if (Check(bar) is { } refusal)
            Batch.Refuse(refusal);
        else
            Set(bar);
    }

    public override void Apply(object @event)
    {
        if (@event is RosterEntry entry)
            _roster[entry.Member] = entry;
        else if (@event is SetBar bar)
            _bars[(bar.Name, bar.IsSession)] = bar;
    }

    public override IEnumerable<object> Snapshot() => [.. _roster.Values, .. _bars.Values];

    private string? Check(SetBar bar)
    {
        if (MemberOf(bar) is not { } member)
            return $"There is no {(bar.IsSession ? "session" : "member")} {bar.Name}.";
        var own = BarOn(bar.Name, bar.IsSession);
        string[] contacts = member.Contacts?.Split(';', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) ?? [];
        return bar switch
        {
            { Request: { } request } when string.IsNullOrWhiteSpace(request.Reference) => "A member's request needs the reference of its written request (§2.5).",
            { Request: { } request } when !contacts.Contains(request.Contact.Trim(), StringComparer.OrdinalIgnoreCase) =>
                $"'{request.Contact}' is not a registered contact of {member.Member} (§2.5).",
            { Bar: Bar.Suspended } when own == Bar.Killed => $"{bar.Name} is killed, which is graver; reinstate it first.",
            { Bar: Bar.None, IsSession: true } when own == Bar.None && BarOn(member.Member, false) != Bar.None =>
                $"{bar.Name} is not barred by itself but with its member, so reinstate {member.Member}.",
            _ => null,
        };
    }

    private void Set(SetBar bar)
    {
        Emit(bar);
        Batch.Pass(ActorId.SessionSupervisor, bar);
        if (bar.Bar != Bar.None || MemberOf(bar) is not { } member)
            return;
        if (bar.IsSession && BarOn(member.Member, false) != Bar.None)
            Batch.Note($"It cannot trade until its member {member.Member} is reinstated too.");
        else if (!bar.IsSession && member.Sessions.Where(session => BarOn(session, true) != Bar.None).ToArray() is [_, ..] barred)
            Batch.Note($"These of its sessions were barred by themselves and stay so: {string.Join(", ", barred)}.");
    }

    private RosterEntry? MemberOf(SetBar bar) =>
        bar.IsSession ? _roster.Values.FirstOrDefault(member => member.Sessions.Contains(bar.Name)) : _roster.GetValueOrDefault(bar.Name);

    private Bar BarOn(string name, bool isSession) => _bars.GetValueOrDefault((name, isSession))?.Bar ?? Bar.None;
}
