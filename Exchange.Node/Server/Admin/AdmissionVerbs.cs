using System.Net;
using Exchange.Actors.Hosting;
using Exchange.Actors.Matching;
using Exchange.Actors.Supervisors;
using Exchange.Node.VenueFiles;
using static Exchange.Node.Server.Admin.FieldForm;

namespace Exchange.Node.Server.Admin;

/// <summary>Admits and changes instruments, members and sessions, by the columns and checks of the venue files.</summary>
internal sealed class AdmissionVerbs(VenueClient venue, VenueIntake intake, VenueSettings settings)
    : VerbGroup<AdmissionVerbs>
{
    public static Verb[] All { get; } =
    [
        Action("admit-instrument", "Admit an instrument. Without an id, the venue picks one.", [NoticeVerbs.Added],
            (verbs, request) => verbs.AdmitInstrumentAsync(request)) with { Columns = InstrumentRow.Layout.Columns },
        Action("change-instrument", "Change an instrument.", [new("symbol", "The instrument.", Argument), NoticeVerbs.Added],
            (verbs, request) => verbs.ChangeInstrumentAsync(request))
            with { Columns = [.. InstrumentRow.Layout.Columns.Except(["id"])] },
        Action("admit-member", "Admit a member.", [NoticeVerbs.Added],
            (verbs, request) => verbs.AdmitMemberAsync(request)) with { Columns = MemberRow.Layout.Columns },
        Action("change-member", "Change a member's limits and settings.", [new("member", "The member's code.", Argument)],
            (verbs, request) => verbs.ChangeMemberAsync(request))
            with { Columns = [.. MemberRow.Layout.Columns.Except(["member"])] },
        Action("admit-session", "Admit a session.", [],
            (verbs, request) => verbs.AdmitSessionAsync(request)) with { Columns = SessionRow.Layout.Columns },
        Action("change-session", "Change a session's password, limits and settings.",
            [new("session", "The session's name.", Argument)], (verbs, request) => verbs.ChangeSessionAsync(request))
            with { Columns = [.. SessionRow.Layout.Columns.Except(["session", "member", "protocol"])] },
    ];

    // The row parser requires an id, so it gets a placeholder. The id 0 then tells the venue to pick one.
    private async Task<object?> AdmitInstrumentAsync(Request request)
    {
        var row = request.Over([]);
        bool hasId = request["id"] is not null;
        var states = await venue.InstrumentsAsync(null, request.Stop);
        var instrument = ReadInstrument(request, hasId ? row : row.With("id", "1"), states);
        return new PutInstrument(null, hasId ? instrument : instrument with { Id = default });
    }

    private async Task<object?> ChangeInstrumentAsync(Request request)
    {
        var states = await venue.InstrumentsAsync(null, request.Stop);
        string symbol = request.Row["symbol"];
        var state = Array.Find(states.Instruments, each => each.Instrument.Umtf == symbol) ?? throw Request.NotFound("instrument", symbol);

        // The change is compared with the tick table that is due next, so naming today's table cancels that move.
        var before = state.Instrument with { Ticks = state.NextTicks ?? state.Instrument.Ticks };
        var present = InstrumentRow.Cells(before).Where(cell => cell.Key != "tick_name" || !request.Has("adnt"));
        return new PutInstrument(before, ReadInstrument(request, request.Over(present), states));
    }

    private async Task<object?> AdmitMemberAsync(Request request)
    {
        RefuseLookalike(request.Row["member"], (await venue.MembersAsync(request.Stop)).Members
            .Select(state => state.Member.Code));
        return new PutMember(null, await ReadMemberAsync(request, request.Over([])));
    }

    private async Task<object?> ChangeMemberAsync(Request request)
    {
        string code = request.Row["member"];
        var before = Array.Find((await venue.MembersAsync(request.Stop)).Members, state => state.Member.Code == code)?.Member
            ?? throw Request.NotFound("member", code);
        return new PutMember(before, await ReadMemberAsync(request, request.Over(MemberRow.Cells(before))));
    }

    private async Task<object?> AdmitSessionAsync(Request request)
    {
        RefuseLookalike(request.Row["session"], (await venue.MembersAsync(request.Stop)).Sessions
            .Select(state => state.Session.Name));
        return new PutSession(null, SessionRow.Parse(request.Over([]))!);
    }

    private async Task<object?> ChangeSessionAsync(Request request)
    {
        string name = request.Row["session"];
        var before = Array.Find((await venue.MembersAsync(request.Stop)).Sessions, state => state.Session.Name == name)?.Session
            ?? throw Request.NotFound("session", name);
        return new PutSession(before, SessionRow.Parse(request.Over([.. SessionRow.Cells(before), new(Request.Password, before.Password)]))!);
    }

    private Instrument ReadInstrument(Request request, CsvRow row, InstrumentStates states)
    {
        var instrument = InstrumentRow.Parse(row, TablesOf(states, intake.OwnTicks));
        request.Check();
        AdmissionWarnings.Add(request, instrument!, states);
        return instrument!;
    }

    private async Task<Member> ReadMemberAsync(Request request, CsvRow row)
    {
        var member = MemberRow.Parse(row);
        request.Check();
        await AdmissionWarnings.AddAsync(request, member!, venue, settings);
        return member!;
    }

    // The journal holds a custom tick table only if an instrument uses it. Unused ones are in this node's files.
    private static Func<string, TickTable?> TablesOf(InstrumentStates states, TickTable[] filed) => name => TickTables.Find(name)
        ?? states.Instruments.Select(state => state.NextTicks).Concat(states.Instruments.Select(state => state.Instrument.Ticks)).Concat(filed)
            .FirstOrDefault(table => name.Equals(table?.Name, StringComparison.OrdinalIgnoreCase));

    private static void RefuseLookalike(string name, IEnumerable<string> known)
    {
        if (known.FirstOrDefault(other => other != name && other.Equals(name, StringComparison.OrdinalIgnoreCase)) is { } lookalike)
            throw new ApiException(HttpStatusCode.Conflict, $"{name} differs from {lookalike} only in case.");
    }
}
