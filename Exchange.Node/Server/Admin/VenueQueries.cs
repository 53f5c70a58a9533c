using Exchange.Actors.Hosting;
using Exchange.Actors.Journal;
using Exchange.Actors.Sessions;
using Exchange.Actors.Supervisors;

namespace Exchange.Node.Server.Admin;

internal static class VenueQueries
{
    public static Task<MemberStates> MembersAsync(this VenueClient venue, CancellationToken stop) =>
        venue.AskAsync<MemberStates>(ActorId.SessionSupervisor, new GetMembers(), stop);

    /// <param name="symbol">Null for every instrument.</param>
    public static async Task<InstrumentStates> InstrumentsAsync(this VenueClient venue, string? symbol, CancellationToken stop)
    {
        var states = await venue.AskAsync<InstrumentStates>(ActorId.InstrumentSupervisor, new GetInstruments(symbol), stop);
        return symbol is not null && states.Instruments.Length == 0 ? throw Request.NotFound("instrument", symbol) : states;
    }
}
