using Exchange.Actors.Hosting;
using Exchange.Actors.Supervisors;
using Exchange.Actors.Time;
using Exchange.Node.VenueFiles;

namespace Exchange.Node.Server.Admin;

/// <summary>Warns of the values in an admission or change that are well formed, but probably mistakes.</summary>
internal static class AdmissionWarnings
{
    public static void Add(Request request, Instrument instrument, InstrumentStates states)
    {
        Instrument[] known = [.. states.Instruments.Select(state => state.Instrument)];
        string mic = instrument.Mic;
        if (request.Has("mic") && !known.Any(other => other.Mic == mic) && !BuiltInCalendar.Entries.Any(entry => entry.Mic == mic))
            request.Warn("mic", $"no other instrument is listed on {mic}, and the built-in calendar does not have that market");
        if (request["group"] is { } group && !known.Any(other => InstrumentRegister.GroupOf(other) == group))
            request.Warn("group", $"no other instrument is in the group {group}");
    }

    public static async Task AddAsync(Request request, Member member, VenueClient venue, VenueSettings settings)
    {
        if (request["ccp"] is { } ccp && MemberRow.UnknownCcp(ccp, [.. settings.AtpCcps]) is { } cause)
            request.Warn("ccp", $"{ccp} {cause}");
        var others = (await venue.MembersAsync(request.Stop)).Members
            .Select(state => state.Member).Where(other => other.Code != member.Code);
        if (request.Has("lei") && others.FirstOrDefault(other => other.Lei == member.Lei) is { } twin)
            request.Warn("lei", $"member {twin.Code} has the same LEI");
        if (request["markets"] is null)
            return;

        var listed = (await venue.InstrumentsAsync(null, request.Stop)).Instruments.Select(state => state.Instrument.Mic);
        if (string.Join(" or ", MemberRow.List(member.Markets).Except(listed)) is { Length: > 0 } unknown)
            request.Warn("markets", $"no instrument has the market {Printable.Short(unknown)}");
    }
}
