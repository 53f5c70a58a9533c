using System.Net;
using Exchange.Actors.Matching;
using Exchange.Actors.Supervisors;
using Exchange.Node.VenueFiles;

namespace Exchange.Node.Server.Admin;

/// <summary>Admits and changes instruments, members and sessions, by the columns and checks of the venue files.</summary>
internal static class AdmissionVerbs
{
    public static ActionVerb[] All { get; } =
    [
        new("admit-instrument", "Admit an instrument. Without an id, the venue picks one.", [NoticeVerbs.Added], AdmitInstrumentAsync) { Columns = InstrumentRow.Layout.Columns },
        new("change-instrument", "Change an instrument.", [new("symbol", "The instrument.", FieldForm.Argument), NoticeVerbs.Added], ChangeInstrumentAsync)
        {
            Columns = [.. InstrumentRow.Layout.Columns.Except(["id"])],
        },
        new("admit-member", "Admit a member.", [NoticeVerbs.Added], AdmitMemberAsync) { Columns = MemberRow.Layout.Columns },
        new("change-member", "Change a member's limits and settings.", [new("member", "The member's code.", FieldForm.Argument)], ChangeMemberAsync)
        {
            Columns = [.. MemberRow.Layout.Columns.Except(["member"])],
        },
        new("admit-session", "Admit a session.", [], AdmitSessionAsync) { Columns = SessionRow.Layout.Columns },
        new("change-session", "Change a session's password, limits and settings.", [new("session", "The session's name.", FieldForm.Argument)], ChangeSessionAsync)
        {
            Columns = [.. SessionRow.Layout.Columns.Except(["session", "member", "protocol"])],
        },
    ];

    // A row needs an id to be read. The id 0 then has the venue pick one.
    private static async Task<object?> AdmitInstrumentAsync(Request request)
    {
        var row = request.Over([]);
        bool hasId = request["id"] is not null;
        var instrument = ReadInstrument(request, hasId ? row : row.With("id", "1"), await request.InstrumentsAsync());
        return new PutInstrument(null, hasId ? instrument : instrument with { Id = default });
    }

    private static async Task<object?> ChangeInstrumentAsync(Request request)
    {
        var states = await request.InstrumentsAsync();
        string symbol = request.Row["symbol"];
        var state = Array.Find(states.Instruments, each => each.Instrument.Umtf == symbol) ?? throw Request.NotFound("instrument", symbol);

        // Against the table that is due, naming today's table again calls the move off.
        var before = state.Instrument with { Ticks = state.NextTicks ?? state.Instrument.Ticks };
        var present = InstrumentRow.Cells(before).Where(cell => cell.Key != "tick_name" || !request.Has("adnt"));
        return new PutInstrument(before, ReadInstrument(request, request.Over(present), states));
    }

    private static async Task<object?> AdmitMemberAsync(Request request)
    {
        RefuseLookalike(request.Row["member"], (await request.MembersAsync()).Members.Select(state => state.Member.Code));
        return new PutMember(null, await ReadMemberAsync(request, request.Over([])));
    }

    private static async Task<object?> ChangeMemberAsync(Request request)
    {
        string code = request.Row["member"];
        var before = Array.Find((await request.MembersAsync()).Members, state => state.Member.Code == code)?.Member ?? throw Request.NotFound("member", code);
        return new PutMember(before, await ReadMemberAsync(request, request.Over(MemberRow.Cells(before))));
    }

    private static async Task<object?> AdmitSessionAsync(Request request)
    {
        RefuseLookalike(request.Row["session"], (await request.MembersAsync()).Sessions.Select(state => state.Session.Name));
        return new PutSession(null, SessionRow.Parse(request.Over([]))!);
    }

    private static async Task<object?> ChangeSessionAsync(Request request)
    {
        string name = request.Row["session"];
        var before = Array.Find((await request.MembersAsync()).Sessions, state => state.Session.Name == name)?.Session ?? throw Request.NotFound("session", name);
        return new PutSession(before, SessionRow.Parse(request.Over([.. SessionRow.Cells(before), new(Request.Password, before.Password)]))!);
    }

    private static Instrument ReadInstrument(Request request, CsvRow row, InstrumentStates states)
    {
        var instrument = InstrumentRow.Parse(row, TablesOf(states, request.Venue.Intake.OwnTicks));
        request.Check();
        AdmissionWarnings.Add(request, instrument!, states);
        return instrument!;
    }

    private static async Task<Member> ReadMemberAsync(Request request, CsvRow row)
    {
        var member = MemberRow.Parse(row);
        request.Check();
        await AdmissionWarnings.AddAsync(request, member!);
        return member!;
    }

    // The journal knows a table of the venue's own only through the instruments that have it. Others are in this node's files.
    private static Func<string, TickTable?> TablesOf(InstrumentStates states, TickTable[] filed) => name => TickTables.Find(name)
        ?? states.Instruments.Select(state => state.NextTicks).Concat(states.Instruments.Select(state => state.Instrument.Ticks)).Concat(filed)
            .FirstOrDefault(table => name.Equals(table?.Name, StringComparison.OrdinalIgnoreCase));

    private static void RefuseLookalike(string name, IEnumerable<string> known)
    {
        if (known.FirstOrDefault(other => other != name && other.Equals(name, StringComparison.OrdinalIgnoreCase)) is { } lookalike)
            throw new ApiException(HttpStatusCode.Conflict, $"{name} differs from {lookalike} only in case.");
    }
}
