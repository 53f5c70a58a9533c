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

    public FileOffers Files => field ??= new FileOffers(this);

    /// <summary>Offers the venue files, and returns once every session and book in use goes by those that were taken.</summary>
    /// <param name="ticksFrom">When a changed tick table starts to apply; by default as §9 has it.</param>
    public async Task TakeInAsync(VenueDefinition venue, Timestamp? ticksFrom = null, CancellationToken stop = default)
    {
        OwnTicks = venue.OwnTicks;
        MemberSession[] sessions = [.. venue.Sessions.AsParallel().AsOrdered().Select(session => session with { Password = HashOf(session) })];
        var (calendar, instruments, members) =
            FileOffers.Of(venue with { Sessions = sessions }, _salt, ticksFrom ?? TradingDay.TickChange(Clock.Now));
        await Files.OfferAsync(calendar, stop);
        await AskAsync<Done>(ActorId.RecordKeeper, new SegmentsNamed(Identity.Mic, Identity.AodMic), stop);
        await IdleAsync(ActorId.DaySupervisor, stop);
        await Files.OfferAsync(instruments, stop);

        // Sessions hold their members' markets against the directory.
        await RefreshDirectoryAsync(stop);
        await Files.OfferAsync(members, stop);

        // A node waits only for what its own roles can do, since the other role may have no node yet.
        if (HasRole(Nodes.BooksRole))
            await IdleAsync(ActorId.InstrumentSupervisor, stop);
        if (HasRole(Nodes.GatewayRole))
        {
            // Self-trade settings reach the sessions by way of their own supervisor.
            await IdleAsync(ActorId.SessionSupervisor, stop);
            await IdleAsync(ActorId.SelfTradeSupervisor, stop);
            await IdleAsync(ActorId.SessionSupervisor, stop);
        }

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
