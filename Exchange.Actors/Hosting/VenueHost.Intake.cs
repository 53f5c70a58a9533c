using System.Security.Cryptography;
using System.Text;
using Exchange.Actors.Journal;
using Exchange.Actors.Sessions;
using Exchange.Actors.Supervisors;
using Exchange.Actors.Time;

namespace Exchange.Actors.Hosting;

// How the venue files get into the journal.
internal sealed partial class VenueHost
{
    /// <summary>The tables in the files that this node took in.</summary>
    public TickTable[] OwnTicks { get; private set; } = [];

    /// <summary>Takes the venue files into the journal, and returns once every session and book in use goes by them.</summary>
    /// <param name="ticksFrom">When a changed tick table starts to apply; by default as §9 has it.</param>
    public async Task TakeInAsync(VenueDefinition venue, Timestamp? ticksFrom = null, CancellationToken stop = default)
    {
        OwnTicks = venue.OwnTicks;
        MemberSession[] sessions = [.. venue.Sessions.AsParallel().AsOrdered().Select(session => session with { Password = HashOf(session) })];
        SelfTradePolicy[] policies = [.. venue.Members.Select(member => new SelfTradePolicy(member.Code, member.PreventSelfTrades))];
        await AskAsync<Done>(ActorId.DaySupervisor, new CalendarRecorded(venue.Calendar), stop);
        await AskAsync<Done>(ActorId.RecordKeeper, new SegmentsNamed(Identity.Mic, Identity.AodMic), stop);
        await IdleAsync(ActorId.DaySupervisor, stop);
        await AskAsync<Done>(ActorId.InstrumentSupervisor, new FileInstruments(venue.Instruments, venue.Rates, ticksFrom ?? TradingDay.TickChange(Clock.Now)), stop);
        await AskAsync<Done>(ActorId.SessionSupervisor, new FileMembers(venue.Members, sessions), stop);
        await AskAsync<Done>(ActorId.SelfTradeSupervisor, new FileSelfTradeSettings(policies), stop);
        await IdleAsync(ActorId.SelfTradeSupervisor, stop);

        // A node waits only for what its own roles can do, since the other role may have no node yet.
        if (HasRole(Nodes.BooksRole))
            await IdleAsync(ActorId.InstrumentSupervisor, stop);
        if (HasRole(Nodes.GatewayRole))
            await IdleAsync(ActorId.SessionSupervisor, stop);
        await RefreshDirectoryAsync(stop);
    }

    private async Task IdleAsync(ActorId actor, CancellationToken stop)
    {
        while (!(await AskAsync<Progress>(actor, new GetProgress(Except: ActorId.Feed), stop)).IsIdle)
            await Task.Delay(_witness is null ? 1 : 20, stop);
    }

    // A scenario's session has no socket, and so no password.
    private string HashOf(MemberSession session) => session.Protocol == SessionProtocol.Scenario || Passwords.LooksHashed(session.Password)
        ? session.Password
        : Passwords.Hash(session.Password, HMACSHA256.HashData(_salt, Encoding.UTF8.GetBytes(session.Name))[..16]);
}
